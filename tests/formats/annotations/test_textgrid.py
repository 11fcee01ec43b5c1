import pytest

from tests.formats.annotations.small_labels import BOTH, TEXTGRID, tiers
from tests.formats.text.files import refused


def test_intervals_are_read_with_their_lines_and_points_are_left_out(labels):
    found = labels(TEXTGRID)
    assert tiers(found) == {"Steps": BOTH}
    assert [each.place for each in found.tiers[0].annotations] == ["line 18", "line 26"]
    assert found.warnings == ("the tier “Claps” was left out, as it marks instants and not stretches",)


def test_a_label_may_hold_quotes_numbers_and_line_ends(labels):
    found = labels(TEXTGRID.replace('"bow"', '"say ""礼"" 2\n! times"'), "cp932")
    assert tiers(found)["Steps"][0] == (10, 20, 'say "礼" 2\n! times')
    assert "cp932" in found.warnings[0]


def test_a_grid_may_have_no_tiers(labels):
    assert labels('"ooTextFile"\n"TextGrid"\n0 8 <absent>\n').tiers == ()


def test_another_praat_object_is_refused(labels, path):
    with refused(path, "not a TextGrid"):
        labels(TEXTGRID.replace('"TextGrid"', '"Pitch"'))


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (TEXTGRID.replace("xmax = 2.5", "xmax = 2.5x"), 21),
        (TEXTGRID.replace('"bow"', "7"), 18),
        (TEXTGRID.partition("intervals [3]")[0], 22),
    ],
    ids=["a spoilt number", "a number for a text", "cut short"],
)
def test_damage_is_refused_at_its_line(labels, path, text, line):
    with refused(path, "damaged or cut short", line):
        labels(text)
