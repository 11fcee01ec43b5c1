import numpy as np
import pytest

from buyofu_studio.segmentation.steps.swells import Swells, swells_of


def test_swells_are_counted_against_all_peaks():
    one, two = [0, 0.5, 1, 0.5], [0, 1, 0.8, 1]
    assert swells_of(np.array([*one * 8, 0])) == Swells(1, 4)
    assert swells_of(np.array([*two * 8, 0])) == Swells(0, 4)
    assert swells_of(np.array([*one * 3, *two * 6, 0])).clearness == pytest.approx((9 / 15 - 0.5) / 0.18)
    assert swells_of(np.array([*one * 5, 0])).clearness == swells_of(0.5 * np.array(one * 9)).clearness == 0


def test_six_swells_are_the_fewest_that_show_anything():
    assert swells_of(np.array([0, 1] * 5 + [0])) == Swells(0, 0)
    assert swells_of(np.array([0, 1] * 6 + [0])) == Swells(1, 2)


@pytest.mark.parametrize(("depth", "clearness"), [(0.59, 0), (0.61, 1)])
def test_a_stop_is_a_fall_of_six_tenths_in_the_logarithm_of_speed(depth, clearness):
    assert swells_of(np.array([0, depth] * 8 + [0]) - 3).clearness == clearness


@pytest.mark.parametrize(("dent", "clearness"), [(0.07, 1), (0.09, 0)])
def test_a_slight_dent_does_not_make_two_peaks_of_one(dent, clearness):
    assert swells_of(np.array([0, 1, 1 - dent, 1] * 8 + [0])).clearness == clearness


def test_swells_are_timed_by_their_highest_points():
    early, late = [0, 2, 1.7, 1.8, 1], [0, 1, 0.9, 2, 1]
    assert swells_of(np.array([*early, *late] * 3 + [0])).samples == 7


def test_a_take_that_begins_at_speed_begins_with_no_swell():
    assert swells_of(np.array([1, 1.1, *[0, 1] * 5, 0])) == Swells(0, 0)
    assert swells_of(np.array([2, *[0, 1] * 6, 0])) == Swells(1, 2)
