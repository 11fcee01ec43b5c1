import pytest

from buyofu_studio.formats.text.encodings import decode


def test_utf8_is_no_guess():
    assert decode("送り足".encode()) == ("送り足", None)


def test_one_stray_byte_does_not_garble_the_rest_of_a_utf8_file():
    assert decode("送り足,".encode() + b"\xe9" + ",手拍子".encode()) == ("送り足,\ufffd,手拍子", "utf-8")


@pytest.mark.parametrize(("sound", "is_utf8"), [("送り足,手拍子", True), ("送り足,手拍", False)])
def test_damaged_utf8_needs_three_sound_letters_for_each_stray_byte(sound, is_utf8):
    _, encoding = decode(sound.encode() + b",\xe9,\xe9,")
    assert (encoding == "utf-8") is is_utf8


@pytest.mark.parametrize(
    "text",
    [
        "送り足,手拍子",
        "a、b",  # the first lead byte of everyday letters
        "L腕",  # and the last
        "踊,颯,饅",  # a third of the letters is enough
        "ﾋﾀﾞﾘｱｼ",
        "ﾋﾀﾞﾘｱｼ,踊",
        "X値",
    ],
)
def test_a_few_letters_tell_shift_jis(text):
    assert decode(text.encode("cp932")) == (text, "cp932")


@pytest.mark.parametrize(
    "text",
    [
        "Cabeça,Pescoço",
        "café",
        "Œuvre, fête, élan, début",  # each pair is also a kanji, but only one of four an everyday one
        "Move™x",
        "Ä,Ö",  # too short for a word in half-width kana
        "Fuß, Hüfte, Größe",
        "the dancer’s bow, which we don’t count",
    ],
)
def test_a_few_letters_tell_western_text(text):
    assert decode(text.encode("cp1252")) == (text, "cp1252")


@pytest.mark.parametrize("text", ["おどり", "送り足,ステップ", "み,ぎ,て"])
def test_kana_tell_euc_jp(text):
    assert decode(text.encode("euc_jp")) == (text, "euc_jp")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Танцор делает шаг вправо, затем поднимает левую руку и кланяется зрителям", "cp1251"),
        ("무용수가 오른쪽으로 한 걸음 내딛고 왼손을 들어 관객에게 인사를 합니다", "cp949"),
        ("舞者向右走一步，然后举起左手，向观众行礼，这是我们的第一个动作", "gb18030"),
    ],
)
def test_other_scripts_are_told_by_their_statistics_however_many_numbers_follow(text, encoding):
    text += "\n" + "1.5,2.5\n" * 300
    assert decode(text.encode(encoding)) == (text, encoding)
