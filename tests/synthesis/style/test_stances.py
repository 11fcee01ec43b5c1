"""Places on the floor are complex numbers: 1 is forward, along Z, and i is to the left, along X."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.synthesis.style.legs import legs_of
from buyofu_studio.synthesis.style.stances import Stances, slip_of, stances_of
from tests.synthesis.figures import (
    FEET,
    figure,
    hung,
    places,
    shifted,
)

ACROSS = np.array([[0, 0, 1.0], [1, 0, 0]])


def shift(foot_a, foot_b, apart, degrees, of_legs, of_pelvis):
    layouts = np.array([[foot_a, foot_b, apart, np.exp(1j * np.radians(degrees))]] * 2)
    stances = Stances(np.zeros((2, 1)), np.zeros(2), layouts, ACROSS)
    x, y, z = stances.shift(np.zeros(1), np.array([[of_legs]]), np.array([[of_pelvis]]))[0, 0]
    assert y == 0
    return complex(z, x)


def stances_for(a, b, travel_a=0, travel_b=0):
    """B has two frames for each of A's. A `travel` is how far the left foot has gone, in body heights."""

    def read(motion, travel):
        feet = np.zeros((len(motion), 2, 3))
        feet[:, 0, 2] = travel * motion.body.height
        return np.concatenate([places(motion, *FEET, "left_hip", "right_hip"), feet], axis=1)

    keys = np.outer([0, 4, len(a) - 1], [1, 2])
    return stances_of(a, b, keys, 2.0 * np.arange(len(a)), legs_of(a), (read(a, travel_a), read(b, travel_b)))


def test_a_setting_is_held_through_a_stance_and_changes_as_the_foot_steps():
    stances = Stances(np.array([[0, 2], [0, 2], [0.25, 2], [1, 2]]), np.array([1.0, 5, 3]), None, ACROSS)
    held = stances.held(np.arange(4.0), lambda moments: moments[..., None] ** 2)
    assert held[..., 0].tolist() == [[1, 9], [1, 9], [7, 9], [25, 9]]


def test_a_leg_nearer_to_one_dancer_than_the_pelvis_is_brought_back_under_it():
    assert shift(1j, 2j, 4 + 2j, 0, 0.75, 0.25) == pytest.approx(-2 - 1j)


def test_a_foot_goes_round_the_pelvis_instead_of_cutting_the_corner():
    """B faces a quarter turn round, with the foot twice as far out."""
    wanted = 1.5 * np.exp(1j * np.radians(30))
    assert shift(1, 2j, 0, 90, 0.5, 1 / 3) == pytest.approx(wanted - (0.5 + 1j))


@pytest.mark.parametrize(("degrees", "share"), [(120, 1), (150, 0.5), (-150, 0.5), (180, 0)])
def test_dancers_who_face_opposite_ways_have_no_way_round(degrees, share):
    half = np.radians(degrees) / 2
    arc_less_chord = np.exp(1j * half) * (1 - np.cos(half))
    assert shift(1, np.exp(2j * half), 0, degrees, 0.5, 0.5) == pytest.approx(share * arc_less_chord)


@pytest.mark.parametrize("rig", [lambda motion: motion, hung])
def test_feet_that_never_step_have_one_layout_each(rig):
    """It holds each dancer's foot as seen from the pelvis, then the way and the turn from A to B."""
    a, b = shifted(figure(9, Hips=[0, -0.2, 0]), [1, 0, 1]), shifted(figure(17, Hips=[0, 0.5, 0]), [3, 0, 4])
    stances = stances_for(rig(a), rig(b))
    left = [0.1j * np.exp(-0.2j), 0.1j * np.exp(0.5j)]
    wanted = [[*left, 3 + 2j, np.exp(0.7j)], [*np.negative(left), 3 + 2j, np.exp(0.7j)]]
    assert stances.layouts == pytest.approx(np.array(wanted), abs=1e-5)
    assert (stances.strides.tolist(), stances.moments.tolist()) == ([[0, 1]] * 9, [1, 1])


def test_the_turn_between_dancers_who_lie_down_is_still_about_the_vertical():
    lying = Rotation.from_rotvec([np.pi / 2, 0, 0])
    a, b = (
        figure(9, Hips=lying.as_rotvec()),
        figure(17, Hips=(Rotation.from_euler("y", 1) * lying).as_rotvec(), LeftUpLeg=[0, 0, 1]),
    )
    assert np.angle(stances_for(a, b).layouts[:, 3]) == pytest.approx(1)


@pytest.mark.parametrize("stepping", ["travel_a", "travel_b"])
def test_a_foot_changes_stance_when_either_dancer_steps(stepping):
    """Beyond the 0.1 a second that a planted foot may creep, it covers 0.045 a frame: ¾ of a stride."""
    way = np.cumsum([0, 0.003, 0.003, *[0.045 + 0.1 / 30] * 3, 0, 0, 0])
    way = way if stepping == "travel_a" else np.repeat(way, 2)[:-1]
    stances = stances_for(figure(9), figure(17), **{stepping: way})
    assert stances.strides[:, 0] == pytest.approx([0, 0, 0, 0.25, 1, 1.75, 1.75, 1.75, 1.75])
    assert stances.strides[:, 1] == pytest.approx(3)
    assert stances.moments == pytest.approx(np.array([1.5, 4, 6.5, 4]) / 4)


def test_a_slip_is_measured_from_the_middle_of_its_stance():
    way = np.interp(np.arange(70), [0, 29, 40, 69], [0, 0.029, 0.5, 0.5])[:, None] * [1, 0, 0]
    slip = slip_of(way, 30)[:, 0]
    assert np.diff(slip[:30]) == pytest.approx(0.001)
    assert (slip[15], *slip[41:]) == pytest.approx([0] * 30, abs=1e-3)


@pytest.mark.parametrize(("speed", "share"), [(0.05, 1), (0.1, 1), (0.15, 0.5), (0.2, 0), (0.5, 0)])
def test_a_foot_slips_up_to_a_tenth_of_a_height_a_second_and_steps_from_twice_that(speed, share):
    way = np.outer(np.arange(-2, 3), [0.6, 0, 0.8]) * speed / 30
    assert slip_of(way, 30) == pytest.approx(share * way, abs=1e-9)


def test_each_stance_has_its_own_middle():
    way = np.outer([0, 0.001, 0.002, 0.15, 0.152, 0.154], [1, 0, 0])
    assert slip_of(way, 30)[:, 0] == pytest.approx([-0.001, 0, 0.001, -0.002, 0, 0.002], abs=1e-4)
