import pytest

from buyofu_studio.formats.text.encodings import decode


def test_one_stray_byte_does_not_garble_the_rest_of_a_utf8_file():
    assert decode("送り足,".encode() + b"\xe9" + ",手拍子".encode()) == ("送り足,\ufffd,手拍子", "utf-8")


@pytest.mark.parametrize(("text", "encoding"), [("送り足,手拍子", "cp932"), ("Cabeça,Pescoço", "cp1252")])
def test_a_legacy_encoding_is_named(text, encoding):
    assert decode(text.encode(encoding)) == (text, encoding)
