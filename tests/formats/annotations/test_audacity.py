import pytest

from buyofu_studio.formats.annotations.audacity import begins_with_label
from buyofu_studio.formats.annotations.label_columns import TimeUnit
from tests.formats.annotations.small_labels import BOTH, tiers
from tests.formats.text.files import refused


def test_labels_go_to_the_nearest_frame_and_keep_their_lines(labels):
    found = labels("0.96\t2.04\tbow\n\\\t100\t900\n\n# slower\n2,5\t4\tturn\n")
    assert (tiers(found), found.warnings) == ({"": BOTH}, ())
    assert [each.place for each in found.tiers[0].annotations] == ["line 1", "line 5"]


@pytest.mark.parametrize(
    ("rest", "text"), [("", ""), ("\ta\tb", "a\tb"), ('\t"say ""hai"""', 'say "hai"'), ('\t"a', '"a')]
)
def test_the_text_is_all_that_follows_the_times(labels, rest, text):
    assert tiers(labels(f"1.0\t2.0{rest}\n")) == {"": [(10, 20, text)]}


def test_a_title_and_a_guessed_encoding_are_told(labels):
    assert labels("盆踊り\n1.0\t2.0\t礼\n", "cp932").warnings == (
        "the table is not UTF-8, so it was read as cp932; check its text",
        "line 1: left out, as it is not a label",
    )


@pytest.mark.parametrize("line", ["a title", "3.0\tlater\tturn", "soon\t4.0\tturn"])
def test_below_the_first_label_every_line_must_be_one(labels, path, line):
    with refused(path, "a start, an end and a text", 2):
        labels(f"1.0\t2.0\tbow\n{line}\n")


def test_whole_numbers_are_read_as_seconds_with_a_warning(labels):
    (warning,) = labels("1\t2\tbow, slowly.\n").warnings
    assert "read as seconds" in warning
    assert labels("1\t2.5\tbow\n").warnings == ()


def test_a_unit_or_a_column_that_is_said_overrules_audacitys(labels):
    assert tiers(labels("1000\t2000\tbow\tslow\n", unit=TimeUnit.MILLISECONDS)) == {"": BOTH[:1]}
    assert tiers(labels("1.0\t2.0\tslow\tbow\n", labels=(3,))) == {"": BOTH[:1]}


def test_the_first_label_is_looked_for_in_100_lines_and_not_under_a_header():
    assert begins_with_label("title\n" * 99 + "1\t2\n")
    assert not begins_with_label("title\n" * 100 + "1\t2\n")
    assert not begins_with_label("start\tend\n1\t2\n")
