from itertools import permutations

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.formats.motions.bvh.channels import fill_gaps
from buyofu_studio.formats.motions.options import Positions
from tests.formats.motions.small_bvh import SLIDES, TURNS, assert_close, chain

NAN = np.nan


@pytest.mark.parametrize("order", ["".join(axes) for axes in permutations("XYZ")])
def test_rotations_multiply_in_channel_order(read, order):
    angles = [20, -70, 135]
    motion = read(chain([" ".join(f"{axis}rotation" for axis in order)], [angles], offset="1 2 3"))
    turned = Rotation.from_euler(order, angles, degrees=True).apply([1, 2, 3])
    assert_close(motion.points()[0, 1], turned + np.array([1, 2, 3]))


def test_rotations_may_come_before_positions(read):
    assert_close(read(chain([f"{TURNS} {SLIDES}"], [[90, 0, 0, 4, 5, 6]])).points(), [[[4, 5, 6], [3, 5, 6]]])


def test_position_channels_replace_offsets_under_a_static_root(read):
    motion = read(chain(["", SLIDES, TURNS, "Xposition"], [[0, 3, 0, 0, 0, 0, 2]]))
    assert_close(motion.positions(), [[[0, 1, 0], [0, 4, 0], [0, 5, 0], [2, 6, 0]]])
    assert motion.warnings == ()


def test_positions_near_zero_are_added_unless_overruled(read):
    text = chain([SLIDES] * 3, [[5, 0, 0, 0, 0.01, 0, 0, 0, 0]])
    assert_close(read(text).positions(), [[[5, 1, 0], [5, 2.01, 0], [5, 3.01, 0]]])
    assert "added" in read(text).warnings[0]
    assert_close(read(text, positions=Positions.REPLACE).positions()[0, :, 1], [0, 0.01, 0.01])
    assert_close(read(chain([SLIDES], [[0, 2, 0]]), positions=Positions.ADD).positions(), [[[0, 3, 0]]])


def test_bones_may_have_no_length(read):
    motion = read(chain([SLIDES, SLIDES, TURNS], [[1, 2, 3, 0, 0, 0, 9, 9, 9]], offset="0 0 0"))
    assert_close(motion.points()[0], [[1, 2, 3]] * 4)
    assert motion.body.height > 0


def test_a_missing_angle_is_filled_the_short_way_round(read):
    assert_close(read(chain(["Zrotation"], [[170], ["NaN"], [-170]])).points()[1, 1], [0, 0, 0])


def test_scale_channels_are_ignored(read):
    motion = read(chain(["Xscale Xposition"], [[2, 3]]))
    assert_close(motion.positions(), [[[3, 1, 0]]])
    assert "Scale" in motion.warnings[0] and motion.skeleton.channels == (("Xposition",),)


def test_any_number_of_turns_multiply_in_every_frame_and_joint(read):
    angles = np.random.default_rng(0).uniform(-170, 170, (2, 7))
    motion = read(chain([f"Yrotation {TURNS} Xrotation Zrotation", "", "Yrotation"], angles))
    first = Rotation.from_euler("YZX", angles[:, :3], degrees=True)
    first *= Rotation.from_euler("YXZ", angles[:, 3:6], degrees=True)
    last = Rotation.from_euler("Y", angles[:, 6:], degrees=True)
    assert_close(motion.rotations, np.stack([first.as_quat(), [[0, 0, 0, 1]] * 2, last.as_quat()], axis=1))


def test_every_frame_of_a_long_take_is_turned(read):
    angles = np.linspace(10, 170, 1030)
    motion = read(chain(["Zrotation"], angles[:, None]))
    assert_close(motion.rotations[:, 0, 3], np.cos(np.radians(angles) / 2))


@pytest.mark.parametrize(
    ("shifts", "adds"),
    [
        ([1.9], True),
        ([2.1], False),
        ([0, 0, 0, 0, 10], True),
        ([0, 0, 0, 10], False),
    ],
)
def test_positions_are_added_if_under_a_fifth_of_the_bone_on_four_fifths_of_the_joints(read, shifts, adds):
    motion = read(chain(["Yposition"] * (len(shifts) + 1), [[50, *shifts]], offset="0 10 0"))
    assert motion.skeleton.adds_positions is adds
    assert_close(motion.translations[0, :, 1], np.add([50, *shifts], 10 if adds else 0))


def test_a_root_near_the_origin_is_no_sign_that_positions_are_added(read):
    assert_close(read(chain([SLIDES, TURNS], [[0] * 6])).positions(), [[[0, 0, 0], [0, 1, 0]]])


@pytest.mark.parametrize(("length", "adds"), [(0, True), (0.0005, True), (0.002, False)])
def test_a_bone_of_next_to_no_length_has_no_say_in_whether_positions_are_added(read, length, adds):
    text = chain(["", "Yposition", "Yposition"], [[1, 0]], offset="0 10 0")
    assert (
        read(text.replace("j1\n{\nOFFSET 0 10", f"j1\n{{\nOFFSET 0 {length}")).skeleton.adds_positions is adds
    )


def test_small_units_do_not_hide_that_positions_are_added(read):
    assert read(chain(["Yposition"] * 2, [[1, 0]], offset="0 0.00001 0")).skeleton.adds_positions


@pytest.mark.parametrize(("shifts", "adds"), [([9, 0, 9, 0, 0], True), ([0, 9, 0, 9, 9], False)])
def test_most_frames_decide_whether_positions_are_added(read, shifts, adds):
    motion = read(chain(["", "Yposition"], np.c_[shifts], offset="0 10 0"))
    assert motion.skeleton.adds_positions is adds


def test_a_channel_with_no_number_at_all_is_zero(read):
    motion = read(chain([SLIDES], [[1, "nan", 3], [2, "nan", "nan"], [3, "nan", 7]]))
    assert_close(motion.positions()[:, 0], [[1, 0, 3], [2, 0, 5], [3, 0, 7]])


def test_a_joint_that_is_never_whole_rests_at_zero(read):
    assert_close(read(chain([SLIDES], [[1, "nan", 3], ["nan", 2, 3]])).positions(), np.zeros((2, 1, 3)))


def test_a_gap_is_bridged_in_a_straight_line_and_held_at_the_ends():
    series = np.array([[NAN, 9, 9], [1, 2, 3], [NAN] * 3, [9, NAN, 9], [-5, -4, -9], [NAN] * 3])[:, None]
    fill_gaps(series, np.zeros(3), are_rotations=False)
    assert_close(series[:, 0], [[1, 2, 3], [1, 2, 3], [-1, 0, -1], [-3, -2, -5], [-5, -4, -9], [-5, -4, -9]])


def test_a_bridged_rotation_is_a_unit_quaternion_on_the_short_way():
    series = np.array([[0, 0, 0, 1], [NAN] * 4, [0, 0, -(0.5**0.5), -(0.5**0.5)]])[:, None]
    fill_gaps(series, np.zeros(4), are_rotations=True)
    assert_close(series[1, 0], Rotation.from_euler("z", 45, degrees=True).as_quat())
