import pytest

from buyofu_studio.formats.annotations import CodeEntry
from buyofu_studio.formats.annotations.annotation_files import read_codebook_file
from buyofu_studio.formats.annotations.codebook import write_codebook_table
from buyofu_studio.notation import Code
from tests.formats.text.files import refused, saved


def codes_in(path):
    return read_codebook_file(path, pytest.fail)


def test_a_codebook_comes_back_with_the_identity_of_its_automatic_letters(path):
    named = Code(1, "=送り足", "#56b4e9", "note", True, True, "おくりあし", "slide", "feet")
    write_codebook_table(path, [named, Code(2, "A", "#000000", uid="u2")])
    assert path.read_text("utf-8-sig").startswith("name,colour,note,reading,description,group,automatic\n'=")
    assert codes_in(path) == (
        CodeEntry("=送り足", "#56b4e9", "note", "おくりあし", "slide", "feet"),
        CodeEntry("A", "#000000", automatic="u2"),
    )


def test_a_comment_is_the_note_and_a_description_is_not(path):
    saved(path, "説明,ラベル,メモ\nfor pupils,礼,for me\n")
    assert codes_in(path) == (CodeEntry("礼", note="for me", description="for pupils"),)


@pytest.mark.parametrize(("cell", "colour"), [("56B4E9", "#56b4e9"), ("＃ａ０ｆ", "#aa00ff"), ("", "")])
def test_a_colour_may_be_short_or_lack_its_hash(path, cell, colour):
    assert codes_in(saved(path, f"name,color\nbow,{cell}\n")) == (CodeEntry("bow", colour),)


def test_a_code_may_be_listed_twice_in_the_same_way(path):
    assert codes_in(saved(path, "name,note\nbow,a\nbow,a\n")) == (CodeEntry("bow", note="a"),)


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        ("name,colour\nbow,red\n", 'colour is "red"', 2),
        ("name,note\n,slow\n", "name cannot be empty", 2),
        ("name,note\nbow,a\nｂｏｗ,b\n", "listed twice", 3),
        ("name,note\n", "no codes", None),
        ("<CV_RESOURCE/>", "no codes", None),
        (" \n", "the file is empty", None),
    ],
)
def test_a_refusal_names_its_line_and_cause(path, text, cause, line):
    with refused(path, cause, line):
        codes_in(saved(path, text))
