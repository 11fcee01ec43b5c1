"""The parts of cutting a hand, on one angle whose answers can be worked by hand."""

import numpy as np
import pytest

from buyofu_studio.segmentation import hand_shapes
from buyofu_studio.segmentation.hand_rest import outings_of


def held(*levels, frames=20):
    return np.repeat(np.array(levels, float), frames)[:, None]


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


def test_outings_are_measured_from_a_rest_that_drifts():
    poses = np.linspace(0, 60, 2400)[:, None]
    for start, frames, size in ((500, 40, 100), (560, 30, 30), (900, 5, 100), (1300, 40, 20), (1800, 40, 14)):
        poses[start : start + frames] += size
    outings = outings_of(poses, 30, 1)
    assert outings.edges.tolist() == [0, 500, 540, 1300, 1340, 2400]
    assert outings.rests.tolist() == [True, False, True, False, True]
    assert outings.offsets[[300, 1100], 0] == pytest.approx(0, abs=0.5)
