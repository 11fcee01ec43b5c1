from itertools import permutations

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from buyofu_studio.numerics.rotations import euler

ORDERS = ["".join(axes) for count in (1, 2, 3) for axes in permutations("XYZ", count)]


def turns_of(order, angles):
    return Rotation.from_euler(order, angles, degrees=True).as_quat()


@pytest.mark.parametrize("order", ORDERS)
def test_angles_run_on_past_90_and_180_degrees(order):
    angles = np.linspace([5, 10, -20], [700, 400, -500], 200)[:, : len(order)]
    assert_allclose(euler.angles_about(turns_of(order, angles), order), angles, atol=1e-6)


@pytest.mark.parametrize("order", [order for order in ORDERS if len(order) > 1])
def test_gimbal_lock_keeps_the_rotation(order):
    turns = turns_of(order, np.array([[30, 90, 40], [-120, -90, 10]])[:, : len(order)]).astype(np.float32)
    again = turns_of(order, euler.angles_about(turns, order))
    assert_allclose(np.abs((again * turns).sum(axis=1)), 1, atol=1e-6)


@pytest.mark.parametrize("axes", ["", "X", "XZ", "YY"])
def test_axes_that_cannot_make_the_rotation(axes):
    assert euler.angles_about(turns_of("Y", [[30]]), axes) is None


def test_a_tumble_of_several_turns_stays_smooth_however_its_other_angles_wander():
    time = np.linspace(0, 1, 300)
    angles = np.column_stack([170 * np.sin(9 * time), 10 + 1400 * time, -400 * time])
    assert_allclose(euler.smooth_angles(turns_of("ZXY", angles), "ZXY"), angles, atol=1e-6)


@pytest.mark.filterwarnings("error")
def test_gimbal_lock_is_no_cause_for_a_warning():
    assert euler.smooth_angles(turns_of("ZXY", [[30, 90, 0]]), "ZXY")[0] == pytest.approx([30, 90, 0])


@pytest.mark.parametrize(("stray", "fits"), [(0.0045, True), (0.0055, False)])
def test_no_frame_may_stray_from_the_axes_by_more_than_a_hundredth_of_a_degree_in_all(stray, fits):
    turns = turns_of("XYZ", [[10, 0, 0], [20, stray, -stray]])
    assert (euler.angles_about(turns, "X") is not None) == fits
