import numpy as np
import pytest

from buyofu_studio.segmentation.hand_rest import outings_of
from tests.segmentation.builders import held


def test_outings_are_measured_from_a_rest_that_drifts():
    poses = np.linspace(0, 60, 2400)[:, None]
    for start, frames, size in ((500, 40, 100), (560, 30, 30), (900, 5, 100), (1300, 40, 20), (1800, 40, 14)):
        poses[start : start + frames] += size
    outings = outings_of(poses, 30, 1)
    assert outings.edges.tolist() == [0, 500, 540, 1300, 1340, 2400]
    assert outings.rests.tolist() == [True, False, True, False, True]
    assert outings.offsets[[300, 1100], 0] == pytest.approx(0, abs=0.5)


def edges_of(levels, frames, scale=20, shortest=1):
    return outings_of(held(*levels, frames=frames), scale, shortest).edges.tolist()


@pytest.mark.parametrize(("degrees", "edges"), [(14.5, [0, 420]), (15.5, [0, 200, 220, 420])])
def test_a_movement_goes_over_15_degrees_from_the_rest(degrees, edges):
    assert edges_of([0, degrees, 0], [200, 20, 200]) == edges


@pytest.mark.parametrize(
    ("degrees", "gap", "counts"), [(39, 10, False), (41, 10, True), (39, 30, False), (39, 40, True)]
)
def test_within_two_scales_of_a_large_movement_a_small_one_needs_two_fifths_of_its_size(degrees, gap, counts):
    small = [220 + gap, 230 + gap] if counts else []
    assert edges_of([0, 100, 0, degrees, 0], [200, 20, gap, 10, 200])[1:-1] == [200, 220, *small]


@pytest.mark.parametrize(
    ("frames", "shortest", "counts"), [(5, 1, False), (6, 1, True), (8, 9, False), (9, 9, True)]
)
def test_a_movement_lasts_three_tenths_of_the_scale_and_as_long_as_was_asked(frames, shortest, counts):
    edges = edges_of([0, 50, 0], [200, frames, 200], shortest=shortest)
    assert edges[1:-1] == ([200, 200 + frames] if counts else [])


@pytest.mark.parametrize(
    ("frames", "edges", "rests"),
    [
        ((9, 20, 200, 20, 9), [0, 9, 29, 229, 249, 258], [True, False, True, False, True]),
        ((8, 20, 200, 20, 8), [0, 28, 228, 256], [False, True, False]),
    ],
)
def test_a_rest_at_either_end_of_the_take_is_no_shorter_than_was_asked(frames, edges, rests):
    outings = outings_of(held(0, 50, 0, 50, 0, frames=frames), 20, 9)
    assert (outings.edges.tolist(), outings.rests.tolist()) == (edges, rests)


def test_a_take_may_begin_in_a_movement():
    outings = outings_of(held(50, 0, frames=(20, 200)), 20, 1)
    assert (outings.edges.tolist(), outings.rests.tolist()) == ([0, 20, 220], [False, True])


@pytest.mark.parametrize(("frames", "offset"), [(24 * 12, 50), (25 * 12, 0)])
def test_a_shape_that_is_held_for_over_six_scales_is_the_rest(frames, offset):
    assert outings_of(held(0, 50, 0, frames=(600, frames, 600)), 49, 1).offsets[750, 0] == offset


@pytest.mark.parametrize(("frames", "offset"), [(24, 50), (25, 0)])
def test_however_fine_the_scale_a_rest_lasts_25_frames(frames, offset):
    assert outings_of(held(0, 50, 0, frames=(60, frames, 60)), 1, 1).offsets[70, 0] == offset


def test_each_angle_has_a_rest_of_its_own():
    assert not outings_of(np.tile([10.0, 70, 40], (90, 1)), 20, 1).offsets.any()
