"""Cutting a hand, mostly on one angle, whose answers can be worked by hand."""

import numpy as np
import pytest

from buyofu_studio.motion.channels import FLEXION, SPREAD, TWIST
from buyofu_studio.motion.hands.conversions import angle_channels, hand_from
from buyofu_studio.segmentation import hand_shapes
from buyofu_studio.segmentation.engine import match_groups
from buyofu_studio.segmentation.hand_rest import Outings
from buyofu_studio.segmentation.proposal import Example, ProposedTier, Span
from buyofu_studio.segmentation.settings import Settings
from tests.segmentation.builders import held
from tests.segmentation.forms import groups_in
from tests.segmentation.proposals import spans_of


def hand(poses, fps=50, angle=FLEXION):
    """A left hand in which each column of `poses` is this angle at the knuckle of another finger."""
    angles = np.zeros((len(poses), 5, 3, 3))
    angles[:, 1 : 1 + poses.shape[1], 0, angle] = poses
    return hand_from(angle_channels(angles, fps), "left")


@pytest.mark.parametrize(("angle", "segments"), [(FLEXION, 2), (SPREAD, 2), (TWIST, 1)])
def test_a_shape_is_the_fingers_flexion_and_spread(angle, segments):
    assert len(spans_of(hand(held(0, 70), angle=angle))) == segments


@pytest.mark.parametrize(("degrees", "groups"), [(59.5, [0, 0, 0]), (60.5, [0, 1, 0])])
def test_shapes_within_60_degrees_get_one_code(degrees, groups):
    assert [span.group for span in spans_of(hand(held(0, degrees, 0, frames=40)))] == groups


@pytest.mark.parametrize(("scale", "frames", "segments"), [(2, 15, 1), (2, 17, 2), (4, 63, 1), (4, 65, 2)])
def test_twice_the_scale_needs_holds_four_times_as_long(scale, frames, segments):
    assert len(spans_of(hand(held(0, 50, frames=frames), fps=100), scale=scale, shortest=0)) == segments


@pytest.mark.parametrize(
    ("frames", "chosen", "segments"),
    [
        ((12, 12), {}, 2),
        ((12, 11), {}, 1),
        ((25, 25), {"shortest": 0.5}, 2),
        ((25, 24), {"shortest": 0.5}, 1),
        ((1, 1), {"shortest": 0}, 2),
    ],
)
def test_a_hold_lasts_about_an_eighth_of_the_scale_or_as_long_as_was_asked(frames, chosen, segments):
    assert len(spans_of(hand(held(0, 170, frames=frames)), **chosen)) == segments


def test_a_count_is_met_though_the_changes_are_slight():
    assert len(spans_of(hand(held(0, 5, 10)), count=3)) == 3


def test_a_sudden_change_begins_two_blurs_before_it():
    """A Gaussian falls to a tenth at 2.15 widths, which at 200 Hz is 13 frames."""
    _, second = spans_of(hand(held(0, 90, frames=200), fps=200))
    assert second.start == pytest.approx(186.5, abs=0.5)


def test_confidence_has_three_decimals():
    assert [span.confidence for span in spans_of(hand(held(0, 90)))] == [round(1 - np.exp(-(1.5**2)), 3)] * 2


def kept(poses, frames=20):
    return hand_shapes._holds(poses, np.arange(0, len(poses) + 1, frames)).tolist()


def test_a_slight_change_is_no_cut_and_the_slighter_of_two_goes_first():
    assert kept(held(0, 44)) == [0, 40]
    assert kept(held(0, 45.5)) == [0, 20, 40]
    assert kept(held(0, 30, 70)) == [0, 40, 60]
    assert kept(held(0, 40, 70)) == [0, 20, 60]


@pytest.mark.parametrize(
    ("middle", "drift", "last", "edges"),
    [
        (80, 22, 200, [0, 40, 60]),
        (120, 22, 200, [0, 20, 60]),
        (80, 19, 200, [0, 20, 40, 60]),  # held, not passing
        (500, 90, 200, [0, 20, 40, 60]),  # not on the way
    ],
)
def test_a_stretch_that_only_leads_to_the_next_shape_joins_the_nearer(middle, drift, last, edges):
    poses = held(0, middle, last)
    poses[20:40, 0] += (np.arange(20) - 9.5) * drift / 10
    assert kept(poses) == edges


def test_a_cut_goes_back_to_where_the_change_begins_or_on_to_where_the_rest_does():
    speed, edges = np.interp(np.arange(60), [24, 30, 38], [0, 12, 0]), np.array([0, 30, 60])
    for rests, shortest, cut in (([0, 0], 1, 24), ([0, 1], 1, 38), ([0, 0], 27, 27), ([0, 1], 25, 35)):
        assert hand_shapes._at_stillness(edges, speed, np.array(rests, bool), shortest).tolist() == [
            0,
            cut,
            60,
        ]
    falling, rising = np.arange(60.0, 0, -1) + 100, np.arange(60.0) + 100
    assert hand_shapes._at_stillness(edges, falling, np.array([False, True]), 1)[1] == 45
    assert hand_shapes._at_stillness(edges, rising, np.array([False, False]), 1)[1] == 15


def test_confidence_falls_with_a_like_neighbour_and_an_unlike_group():
    confidence = hand_shapes._confidence(np.array([[0.0], [120], [60]]), np.array([0, 1, 0]))
    assert confidence == pytest.approx([(1 - np.exp(-4)) / 1.25, 1 - np.exp(-1), (1 - np.exp(-1)) / 1.25])


def test_a_run_of_equally_slight_changes_loses_one_cut_at_a_time():
    assert kept(held(0, 40, 80)) == [0, 40, 60]


@pytest.mark.parametrize(("aside", "edges"), [(80, [0, 40, 60]), (85, [0, 20, 40, 60])])
def test_a_stretch_is_on_the_way_if_it_lengthens_the_way_by_under_three_tenths(aside, edges):
    poses = np.hstack([held(0, 95, 200), held(0, aside, 0)]) + 30
    poses[20:40, 0] += 5 * (np.arange(20) - 9.5)
    assert kept(poses) == edges


@pytest.mark.parametrize(("jump", "is_passing"), [(25, False), (26, True), (35, True), (36, False)])
def test_only_a_drift_in_the_middle_half_of_a_stretch_makes_it_a_passing_one(jump, is_passing):
    poses = held(0, 80, 110, 400, frames=(20, jump - 20, 40 - jump, 20))
    assert kept(poses) == ([0, 40, 60] if is_passing else [0, 20, 40, 60])


def test_each_stretch_is_judged_by_its_own_drift_wherever_the_shapes_lie():
    poses = held(-100, -20, 100, 180, 300, frames=(20, 20, 100, 20, 30))
    poses[140:160, 0] += 3 * (np.arange(20) - 9.5)
    edges = hand_shapes._holds(poses, np.array([0, 20, 40, 140, 160, 190]))
    assert edges.tolist() == [0, 20, 40, 160, 190]


def test_each_cut_keeps_to_its_own_neighbours_as_they_have_moved():
    speed, edges = np.arange(100.0) + 100, np.array([0, 20, 50, 90, 100])
    assert hand_shapes._at_stillness(edges, speed, np.zeros(4, bool), 1).tolist() == [0, 10, 30, 60, 100]


def test_a_cut_stays_where_moving_it_could_only_shorten_a_short_segment():
    speed, edges = 20 - np.abs(np.arange(20.0) - 9), np.array([0, 9, 20])
    for rests in ([False, False], [False, True]):
        assert hand_shapes._at_stillness(edges, speed, np.array(rests), 15).tolist() == [0, 9, 20]


def test_a_change_begins_at_a_tenth_of_its_top_speed():
    speed = np.array([0, 0, 0, 0, 0, 0, 0, 0.9, 1.1, 10, 5, 0])
    assert hand_shapes._at_stillness(np.array([0, 10, 12]), speed, np.zeros(2, bool), 1)[1] == 7


WAYS = {"a": 0, "b": 90, "c": 180, "d": 180 + 53, "e": 180 + 54}  # degrees; 53.5 makes a chord of 0.9


def regrouped(letters, holds=None):
    """Each letter is ten frames of going some way from the rest, and a full stop is ten of rest."""
    turns = np.radians([WAYS.get(letter, 0) for letter in letters])
    rests, edges = np.array([letter == "." for letter in letters]), 10 * np.arange(len(letters) + 1)
    sizes = np.where(rests, 0, 30 + edges[:-1])
    offsets = np.repeat(sizes[:, None] * np.column_stack([np.cos(turns), np.sin(turns)]), 10, axis=0)
    groups = hand_shapes._about_a_rest(
        Outings(edges, rests, offsets), edges if holds is None else np.array(holds)
    )
    return None if groups is None else groups.tolist()


def test_movements_from_a_rest_are_grouped_by_their_direction_whatever_their_size():
    assert regrouped("a.b.c.a.b.d") == groups_in("a.b.c.a.b.c")


@pytest.mark.parametrize("letters", [".a.b.c.a.b.", "a.b.c.a.b.e", "a.b.a.b.a.b"])
def test_fewer_than_three_movements_that_come_again_are_no_exercise_about_a_rest(letters):
    assert regrouped(letters) is None


@pytest.mark.parametrize(
    ("holds", "is_about_a_rest"),
    [
        ([0, 5, *range(10, 111, 10)], True),  # ten of eleven changes are to or from the rest
        ([0, 3, 6, 8, *range(10, 111, 10)], False),  # ten of thirteen
        ([0, 110], False),
        ([0, 10, 20], True),
        ([0, 1, 19], True),  # a hold belongs where its middle is
        ([0, 1, 18], False),
    ],
)
def test_over_four_fifths_of_the_changes_must_be_to_or_from_the_rest(holds, is_about_a_rest):
    assert (regrouped("a.b.c.a.b.c", holds) is not None) == is_about_a_rest


def exercise(first_rest):
    """Three fingers bend in turn, twice each, with rests between."""
    poses = np.zeros((first_rest + 6 * 150, 3))
    for number in range(6):
        poses[first_rest + 150 * number :][:50, number % 3] = 90
    return hand(poses)


def test_movements_about_a_rest_are_no_shorter_than_asked():
    spans = spans_of(exercise(first_rest=10), shortest=0.5)
    assert [span.group for span in spans] == groups_in("a.b.c.a.b.c.")
    assert min(span.end - span.start for span in spans) >= 25


def test_a_movement_about_a_rest_ends_after_its_return_but_a_hold_ends_before_it():
    about_a_rest, counted = (spans_of(exercise(first_rest=100), count=count)[1] for count in (None, 13))
    assert (about_a_rest.end, counted.end) == pytest.approx((153, 146), abs=1)


def matched(spans, examples):
    """The examples are stretches of a take that holds 200° and then 0°."""
    motion, taught = hand(held(50, 69, 52, 69, 190)), hand(held(200, 0))
    proposed = ProposedTier(
        tuple(Span(20 * n, 20 * n + 20, group, 1) for n, group in enumerate(spans)), "left_hand"
    )
    return match_groups(motion, proposed, Settings(), [Example(taught, *example) for example in examples])


def test_a_group_takes_the_nearest_examples_code_if_that_is_within_60_degrees_on_average():
    assert matched([0, 0, 1, 1, 2], [(0, 20, 7), (20, 40, 8)]) == {0: 8, 2: 7}


def test_nothing_is_matched_without_spans_or_without_examples_that_have_frames():
    assert matched([0], [(25, 25, 7), (40, 60, 8)]) == matched([], [(20, 40, 8)]) == {}
