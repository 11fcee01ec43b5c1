"""The demo's dancers move as bodies can."""

import numpy as np
import pytest

from buyofu_studio.numerics.arrays import lengths, unit
from buyofu_studio.numerics.rotations import quaternions
from tests.demo.measures import axes, place, posed, seen_from, speed, stops

each_side = pytest.mark.parametrize("side", ["Left", "Right"])


def bone(motion, start, end):
    """Places along a bone, `(frames, 8, 3)`."""
    return np.linspace(place(motion, start), place(motion, end), 8, axis=1)


def gap(first, second):
    return lengths(first[:, :, None] - second[:, None]).min()


def hand(motion, side):
    return posed(motion)[0][:, [name.startswith(f"{side}Hand") for name in motion.skeleton.point_names]]


@each_side
def test_a_foot_on_the_floor_does_not_slide(performance, side):
    for name in (f"{side}ToeBase", f"{side}ToeBase (tip)"):
        toe = place(performance.motion, name)
        down = toe[:, 1] < 0.001
        assert 0.55 < down.mean() < 0.9
        assert lengths(np.diff(toe, axis=0))[down[1:] & down[:-1]].max() < 0.005


def test_a_foot_is_always_on_the_floor_and_nothing_is_below_it(performance):
    assert np.abs(posed(performance.motion)[0][..., 1].min(axis=1)).max() < 0.001


def test_nothing_pops(performance):
    motion = performance.motion
    turns = quaternions.multiply(quaternions.inverse(motion.rotations[:-1]), motion.rotations[1:])
    degrees = np.degrees(quaternions.to_rotation_vectors(turns))
    assert lengths(degrees).max() < 15
    assert lengths(np.diff(degrees, axis=0)).max() < 4
    assert lengths(np.diff(posed(motion)[0], 2, axis=0)).max() < 2


@each_side
def test_joints_bend_the_natural_way(performance, side):
    motion = performance.motion
    _, down, forward = unit(seen_from(motion, f"{side}UpLeg", f"{side}Foot")).T
    assert (down < 0).all()
    assert forward.max() < -0.05
    assert unit(seen_from(motion, f"{side}Arm", f"{side}Hand"))[:, 2].min() > 0.05
    limits = {"ForeArm": 150, "Hand": 85, "Leg": 100, "Foot": 45}
    for joint, limit in limits.items():
        turns = motion.rotations[:, motion.skeleton.names.index(side + joint)]
        assert np.degrees(lengths(quaternions.to_rotation_vectors(turns))).max() < limit, joint


@each_side
def test_arms_stay_clear_of_the_trunk_and_head(performance, side):
    motion = performance.motion
    arm = np.hstack([bone(motion, f"{side}ForeArm", f"{side}Hand"), hand(motion, side)])
    skull = (place(motion, "Head") + place(motion, "Head (tip)"))[:, None] / 2
    assert gap(arm, bone(motion, "Hips", "Neck")) > 16
    assert gap(arm, skull) > 12
    assert gap(arm, bone(motion, f"{side}UpLeg", f"{side}Leg")) > 9


def test_legs_pass_each_other(performance):
    motion = performance.motion
    for start, end, room in (("Leg", "Foot", 10), ("Foot", "ToeBase (tip)", 7)):
        assert gap(*(bone(motion, side + start, side + end) for side in ("Left", "Right"))) > room


def test_hands_meet_in_a_clap_and_never_pass_through_each_other(performance):
    motion = performance.motion
    claps = stops(performance)[5::6]
    knuckles = place(motion, "LeftHandMiddle1") - place(motion, "RightHandMiddle1")
    palms = [axes(motion, f"{side}Hand")[claps, :, 1] for side in ("Left", "Right")]
    assert lengths(knuckles[claps]).max() < 4
    assert np.vecdot(*palms).max() < -0.99
    assert gap(hand(motion, "Left"), hand(motion, "Right")) > 1.2


def test_every_step_ends_in_a_stop(performance):
    wrist = speed(performance.motion, place(performance.motion, "RightHand"))
    assert wrist[stops(performance) - 1].max() < 0.05 * wrist.mean()


def test_hands_close_to_dig_and_open_to_clap(performance):
    reach = lengths(seen_from(performance.motion, "RightHand", "RightHandMiddle3 (tip)"))[stops(performance)]
    assert reach[0::6].max() < 0.6 * reach[5::6].min()


def test_the_dancer_goes_round_a_ring(performance):
    motion = performance.motion
    heading = np.degrees(motion.body.heading(posed(motion)[0]))[stops(performance)[5::6]]
    assert (np.diff(heading, prepend=0) > 10).all()
    assert lengths(np.diff(place(motion, "Hips")[stops(performance)[5::6]], axis=0)).min() > 50
