import pytest

from buyofu_studio.formats.annotations.eaf.markup import escaped, read_xml, unescaped
from tests.formats.text.files import refused, saved


@pytest.mark.parametrize(
    ("text", "written"),
    [("a\x1b\r", "a_x001B__x000D_"), ("_x0041_", "_x005F_x0041_"), ("a_b\t\n礼", "a_b\t\n礼")],
)
def test_what_xml_cannot_hold_is_escaped_as_in_office_documents(text, written):
    assert (escaped(text), unescaped(written)) == (written, text)


@pytest.mark.parametrize(
    ("declared", "actual", "guessed"),
    [
        ("Shift_JIS", "cp932", None),
        ("Shift_JIS", "utf-8", None),
        ("UTF-8", "cp932", "cp932"),
        ("none", "cp932", "cp932"),
    ],
)
def test_a_declared_encoding_is_believed_if_the_text_fits_it_and_is_not_utf8(path, declared, actual, guessed):
    root, told = read_xml(
        saved(path, f'\n<?xml version="1.0" encoding="{declared}"?><a>礼儀</a>\x1a'.encode(actual))
    )
    assert (root.text, told) == ("礼儀", guessed)


def test_damage_is_refused_at_its_line_counting_empty_ones_above(path):
    with refused(path, "damaged or cut short", 4):
        read_xml(saved(path, "\n\n<a>\n<b></a>\n\n"))


def test_an_entity_is_refused(path):
    with refused(path, "defines XML entities"):
        read_xml(saved(path, '<!DOCTYPE a [<!ENTITY e "text">]><a>&e;</a>'))
