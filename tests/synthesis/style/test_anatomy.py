import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.synthesis.style.anatomy import (
    carrier_of,
    lineage,
    parts_of_joints,
    world_turns,
)
from buyofu_studio.synthesis.style.mix import BLEND_PARTS
from tests.synthesis.figures import (
    figure,
    hung,
    lone_joint,
    shifted,
    walking_to,
    wandering,
    without_roles,
    z_up,
)


def named_parts(motion, *joints):
    parts, names = parts_of_joints(motion), [*BLEND_PARTS, "pelvis"]
    return [names[parts[motion.skeleton.names.index(joint)]] for joint in joints]


def test_a_lineage_runs_from_the_root_down():
    skeleton = figure(1).skeleton
    line = lineage(skeleton, skeleton.names.index("Neck"))
    assert [skeleton.names[joint] for joint in line] == ["Hips", "Spine", "Chest", "Neck"]


def test_a_joints_turn_in_the_world_is_that_of_forward_kinematics():
    motion = hung(wandering(3, 1))
    hand = motion.body.roles["left_wrist"]
    found = Rotation.from_quat(world_turns(motion, hand)).as_matrix()
    assert found == pytest.approx(motion.pose(slice(None))[1][:, hand], abs=1e-5)


@pytest.mark.parametrize(
    ("part", "joints"),
    [
        ("pelvis", ["Root52", "Hips"]),
        ("trunk", ["Spine", "Chest"]),
        ("head", ["Neck", "HeadTop"]),
        ("left_arm", ["LeftCollar", "LeftIndex2"]),
        ("right_arm", ["RightCollar", "RightHand"]),
        ("left_leg", ["LeftUpLeg", "LeftToe"]),
        ("right_leg", ["RightUpLeg", "RightToe"]),
    ],
)
def test_a_part_begins_where_it_branches_off_and_has_all_that_hangs_from_it(part, joints):
    assert named_parts(hung(figure(1)), *joints) == [part, part]


def test_what_was_not_recognised_is_trunk_and_one_leg_makes_no_pelvis():
    motion = without_roles(figure(1), "right_hip", "head")
    assert named_parts(motion, "Hips", "Head", "RightLeg", "LeftLeg") == ["trunk"] * 3 + ["left_leg"]


def test_a_root_that_travels_is_the_carrier_in_the_worlds_own_axes():
    carrier = carrier_of(z_up(walking_to([1, 0, 0], 3)))
    assert (carrier.joint, carrier.slot) == (0, 0)
    assert np.array_equal([carrier.origin, carrier.up, *carrier.axes], [(0, 0, 0), (0, 0, 1), *np.eye(3)])


@pytest.mark.parametrize(("slides", "slot"), [(True, 1), (False, 0)])
def test_under_a_root_that_stays_put_the_hips_carry_the_dancer(slides, slot):
    """The root is rolled a quarter turn, so its X points up."""
    carrier = carrier_of(hung(walking_to([0, 0, 1], 3), (1, 2, 3), (0, 0, np.pi / 2), slides))
    assert (carrier.joint, carrier.slot) == (1, slot)
    assert carrier.origin == pytest.approx([1, 2, 3])
    assert carrier.axes == pytest.approx(np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]]), abs=1e-6)
    assert carrier.up == pytest.approx([1, 0, 0], abs=1e-6)


@pytest.mark.parametrize(("heights", "joint"), [(0.9e-4, 1), (1.1e-4, 0)])
def test_a_root_that_only_trembles_carries_nobody(heights, joint):
    motion = hung(walking_to([0, 0, 1], 3))
    assert (
        carrier_of(shifted(motion, np.outer([0, 1, 0], [heights * motion.body.height, 0, 0]))).joint == joint
    )


def test_a_rig_that_cannot_slide_has_no_carrier():
    assert carrier_of(lone_joint()) is None
