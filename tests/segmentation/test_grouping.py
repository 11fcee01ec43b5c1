from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.progress import silent
from buyofu_studio.segmentation import grouping
from buyofu_studio.segmentation.grouping import group_repeats, members_by_group, nearest_known
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.similarity.passages import passage_of
from buyofu_studio.similarity.traces import Trace


def pose(distance, samples=2):
    """A held pose at this distance from `pose(0)`. All poses lie on one circle, and -1 is opposite to 1."""
    angle = np.copysign(np.arccos(1 - abs(distance)), distance)
    rows = np.tile(np.float32([np.cos(angle), np.sin(angle)]), (samples, 1))
    return replace(passage_of(Trace(rows, 1), 0, samples), take_mean=np.zeros(2))


def groups_of(passages, variety=0):
    return group_repeats(passages, variety).groups.tolist()


def test_groups_are_numbered_as_they_appear():
    assert groups_of([pose(far) for far in (1, -1, 1, 0, -1)]) == [0, 1, 0, 2, 1]


def test_a_step_alone_is_credited_with_less_than_a_phrase_alone():
    found = [group_repeats([pose(0, samples)]) for samples in (30, 90)]
    assert [(*one.groups, *one.silhouettes) for one in found] == [(0, 0.2), (0, 0.4)]


@pytest.mark.parametrize(
    ("distance", "variety", "groups"),
    [
        (0.69, 0, [0, 0]),
        (0.71, 0, [0, 1]),
        # The limit lies midway between 0.4 and 0.7, and two notches bring it down to 0.38.
        (0.4, 1, [0, 0]),
        (0.4, 2, [0, 1]),
        # The limit lies midway between 0.2 and 0.7, and four notches bring it up to 0.93.
        (0.8, -3, [0, 1]),
        (0.8, -4, [0, 0]),
    ],
)
def test_two_steps_are_one_up_to_a_limit_that_each_notch_moves_by_a_fifth(distance, variety, groups):
    assert groups_of([pose(0), pose(distance)], variety) == groups


def test_the_control_starts_in_the_middle():
    steps = [pose(0), pose(0.69)]
    assert group_repeats(steps).groups.tolist() == groups_of(steps, Settings().variety) == [0, 0]


def on_a_line(*places):
    return np.abs(np.subtract.outer(places, places))


@pytest.mark.parametrize(
    ("places", "groups"),
    [
        ((0, 0, 0.19, 0.19), [0, 0, 0, 0]),
        ((0, 0, 0.21, 0.21), [0, 0, 1, 1]),  # exact repeats make a small difference stand out
        ((0, 0.25, 0.65, 0.9), [0, 0, 1, 1]),  # and rough ones are allowed as much
    ],
)
def test_joining_stops_where_the_groups_stand_out_best(places, groups):
    assert grouping._clustered(on_a_line(*places), np.full(4, 0.2), 0).tolist() == groups


def test_silhouettes_are_rousseeuws_but_no_rival_is_farther_than_unrelated():
    apart = on_a_line(0, 0.1, 0.3, 0.5, 0.9, 5, 5.2, 9)
    silhouettes = grouping._silhouettes(apart, np.array([4, 4, 4, 2, 2, 7, 7, 1]), np.full(8, 0.33))
    wanted = [
        1 - 0.2 / 0.7,
        1 - 0.15 / 0.6,
        1 - 0.25 / 0.4,
        1.1 / 3 / 0.4 - 1,
        1 - 0.4 / (2.3 / 3),
        0.8,
        0.8,
        0.33,
    ]
    assert silhouettes == pytest.approx(wanted)


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
def test_steps_that_follow_or_lead_to_like_steps_count_as_nearer(order):
    apart = np.ones((5, 5))
    apart[[0, 3], [3, 0]], apart[[1, 4], [4, 1]] = 0.1, 0.6
    wanted = apart - np.eye(5)
    wanted[[1, 4], [4, 1]] = 0.45
    assert grouping._in_context(apart[order, order]) == pytest.approx(wanted[order, order])


def test_eight_evenly_spread_members_stand_for_a_group():
    members = members_by_group([(5, n) for n in range(16)] + [(2, 99)])
    assert members == {5: [1, 3, 5, 7, 9, 11, 13, 15], 2: [99]}


def test_a_group_is_as_far_from_a_code_as_its_members_are_on_average_from_their_nearest_examples():
    groups, known = (
        {3: [pose(0), pose(1), pose(1)], 4: [pose(-1)]},
        {7: [pose(0.3), pose(1)], 8: [pose(-1), pose(0)]},
    )
    nearest = nearest_known(groups, known, silent)
    assert nearest == {3: (7, pytest.approx(0.1, abs=1e-5)), 4: (8, pytest.approx(0, abs=1e-5))}
    assert nearest_known(groups, {}, silent) == {}


@pytest.mark.parametrize(
    ("earlier", "distance", "variety", "last"),
    [
        (48, 0.49, 0, 1),  # all are compared at once, and stand out as two groups
        (49, 0.49, 0, 0),
        (49, 0.51, 0, 1),
        (49, 0.49, 1, 1),
    ],
)
def test_beyond_96_steps_a_later_group_takes_an_earlier_code_if_it_is_the_same_step(
    earlier, distance, variety, last
):
    steps = [pose(0)] * earlier + [pose(distance)] * 48
    assert groups_of(steps, variety)[-48:] == [last] * 48


@pytest.mark.parametrize(("first", "last"), [(7, 0), (8, 2)])
def test_a_code_learns_from_later_pieces_until_it_has_eight_members(first, last):
    """The third piece is like the second, and the second like the first, but the third is not."""
    steps = [pose(-0.4)] * first + [pose(2)] * (65 - first) + [pose(0)] * 65 + [pose(0.4)] * 65
    assert groups_of(steps)[65::65] == [0, last]
