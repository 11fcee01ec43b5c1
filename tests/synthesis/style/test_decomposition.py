import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

from buyofu_studio.synthesis.style import decomposition
from buyofu_studio.synthesis.style.decomposition import base_share, decompose, keys_between
from tests.synthesis.figures import (
    calibrated,
    figure,
    rod,
)


def twisting(*degrees, frames=None):
    """The spine passes evenly through these angles."""
    along = np.linspace(0, len(degrees) - 1, frames or len(degrees))
    return figure(
        len(along), Spine=np.outer(np.interp(along, range(len(degrees)), np.radians(degrees)), [0, 1, 0])
    )


def keys(a, b, course=None):
    anchors = np.array([(0, 0), (len(a) - 1, len(b) - 1)])
    return keys_between(
        a, b, anchors, np.linspace(0, len(b) - 1, len(a)) if course is None else course
    ).tolist()


@pytest.mark.parametrize("ramp", [0.1, 0.4])
def test_the_base_covers_the_area_under_a_trapezium_of_speed(ramp):
    share = np.linspace(0, 1, 21)
    covered = cumulative_trapezoid(np.interp(share, [0, ramp, 1 - ramp, 1], [0, 1, 1, 0]), initial=0)
    assert base_share(share, ramp) == pytest.approx(covered / covered[-1])


def test_without_a_ramp_the_base_keeps_one_speed():
    assert base_share(np.array([0, 0.1, 1]), 0).tolist() == [0, 0.1, 1]


def test_the_style_is_what_departs_from_the_base_between_keys(monkeypatch):
    """With ramps that meet in the middle, the base has come an eighth of the way in a quarter of the time."""
    monkeypatch.setattr(decomposition, "_BLOCK", 4)
    way = np.array([0, 3, 8, 9, 10, 13, 16]) / 10
    split = decompose(rod(np.outer(way, [1, 0, 2]), way), np.array([0, 2, 6]), np.r_[0, 0.5, 1:2.1:0.25], 0.5)
    style = np.array([0, -1, 0, 0, -2, -2, 0]) / 10
    assert split.poses.translations[:, 0, 0] == pytest.approx([0, 0.8, 1.6])
    assert split.shifts[:, 0] == pytest.approx(np.outer(style, [1, 0, 2]), abs=1e-6)
    assert split.turns[:, 0] == pytest.approx(np.outer(style, [0, 1, 0]), abs=1e-6)


def test_a_joint_that_turns_over_160_degrees_gets_a_key_halfway():
    def keys(degrees):
        turning = figure(41, Spine=np.linspace(0, np.radians(degrees), 41)[:, None] * [0, 1, 0])
        return keys_between(figure(21), turning, np.array([(0, 0), (20, 40)]), 2.0 * np.arange(21)).tolist()

    assert keys(159.5) == [[0, 0], [20, 40]]
    assert keys(160.5) == [[0, 0], [10, 20], [20, 40]]


def test_a_spin_is_halved_until_every_part_of_it_is_short_enough():
    assert keys(twisting(0, 400, frames=41), figure(81)) == [[10 * n, 20 * n] for n in range(5)]


@pytest.mark.parametrize("degrees", [(0, 100, 170, 100, 30), (30, 100, 170, 100, 0), (0, 0, 0, 0, 170)])
def test_a_turn_counts_from_either_key_even_if_it_comes_back(degrees):
    assert [2, 2] in keys(twisting(*degrees), figure(5))


@pytest.mark.parametrize(("moment", "frame"), [(0.2, 1), (4.6, 5), (7.9, 7)])
def test_an_extra_key_follows_the_course_but_keeps_clear_of_its_neighbours(moment, frame):
    assert keys(twisting(0, 85, 170), figure(9), np.array([0, moment, 8])) == [[0, 0], [1, frame], [2, 8]]


def test_there_is_no_room_for_a_key_between_neighbouring_frames_of_either_take():
    assert keys(twisting(0, 85, 170), figure(2)) == [[0, 0], [2, 1]]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("stop", "extra"), [((2, 2), [[1, 1]]), ((1, 3), [])])
def test_the_leap_out_of_a_calibration_pose_has_a_key_of_its_own(order, stop, extra):
    takes, anchors = [calibrated(figure(6)), figure(6)][::order], np.array([(0, 0), stop, (5, 5)])
    assert keys_between(*takes, anchors, np.arange(6.0)).tolist() == [[0, 0], *extra, [*stop], [5, 5]]
