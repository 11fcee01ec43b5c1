from pathlib import Path
from xml.etree.ElementTree import fromstring

import pytest

from buyofu_studio.formats.annotations.eaf.timing import spans_of
from tests.formats.annotations.eaf.documents import aligned, document, referring, tag, tier
from tests.formats.text.files import refused

PATH = Path("take.eaf")


def spans(*parts):
    found = spans_of(fromstring(document(*parts)), PATH)
    return {annotation.get("ANNOTATION_ID"): span for annotation, span in found.items()}


@pytest.mark.parametrize(
    ("unit", "start", "end"),
    [("milliseconds", 3000, 6000), ("PAL-frames", 120_000, 240_000), ("NTSC-frames", 100_100, 200_200)],
)
def test_slots_count_in_the_headers_unit(unit, start, end):
    found = spans(tag("HEADER", TIME_UNITS=unit), tier("Steps", aligned("a", "t3", "t6")))
    assert found == {"a": (pytest.approx(start), pytest.approx(end), False)}


def test_an_unknown_unit_and_a_slot_that_is_no_number_are_refused():
    with refused(PATH, 'the time unit "beats"'):
        spans(tag("HEADER", TIME_UNITS="beats"))
    with refused(PATH, 'time slot x is "soon"'):
        spans(tag("TIME_ORDER", tag("TIME_SLOT", TIME_SLOT_ID="x", TIME_VALUE="soon")))


def test_unaligned_slots_divide_the_time_between_their_neighbours_equally():
    assert spans(tier("Steps", aligned("a", "t2", "u"), aligned("b", "u", "v"), aligned("c", "v", "t8"))) == {
        "a": (2000, 4000, True),
        "b": (4000, 6000, True),
        "c": (6000, 8000, True),
    }


def test_a_tier_may_subdivide_one_that_comes_later():
    halves = tier("Halves", aligned("a", "t1", "u"), aligned("b", "u", "t9"))
    found = spans(tier("Quarters", aligned("c", "u", "v"), aligned("d", "v", "t9")), halves)
    assert (found["c"], found["d"]) == ((5000, 7000, True), (7000, 9000, True))


def test_slots_that_lead_nowhere_or_in_a_circle_give_no_time():
    circle = tier("Circle", aligned("a", "t1", "u"), aligned("b", "u", "v"), aligned("c", "v", "u"))
    assert spans(circle, tier("Open", aligned("d", "t1", "w"), referring("e", "e"))) == {}


def test_an_only_child_has_its_parents_time_and_is_as_exact():
    children = tier("Gloss", referring("x", "a"), referring("y", "b")), tier("Words", referring("z", "x"))
    found = spans(
        tier("Steps", aligned("a", "t1", "t2"), aligned("b", "t3", "u"), aligned("c", "u", "t5")), *children
    )
    assert [found[key] for key in "xyz"] == [(1000, 2000, False), (3000, 4000, True), (1000, 2000, False)]


@pytest.mark.parametrize(("before_x", "order"), [("z", "yzx"), ("lost", "xyz")])
def test_siblings_share_their_parent_in_the_order_of_their_links_or_else_of_the_file(before_x, order):
    siblings = (
        referring("x", "a", PREVIOUS_ANNOTATION=before_x),
        referring("y", "a"),
        referring("z", "a", PREVIOUS_ANNOTATION="y"),
    )
    found = spans(tier("Steps", aligned("a", "t2", "t8")), tier("Parts", *siblings))
    assert [found[key] for key in order] == [(2000, 4000, True), (4000, 6000, True), (6000, 8000, True)]


def test_two_siblings_are_already_an_estimate():
    found = spans(
        tier("Steps", aligned("a", "t2", "t8")), tier("Parts", referring("x", "a"), referring("y", "a"))
    )
    assert found["x"] == (2000, 5000, True)
