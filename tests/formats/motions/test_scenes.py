from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.options import ReadOptions, SeveralAnimationsError
from buyofu_studio.formats.motions.scenes import Node, chosen_animation, scene_motion
from buyofu_studio.progress import silent
from tests.formats.motions.small_bvh import assert_close

PATH = Path("take.fbx")
NAMES, SECONDS = ["3", "Walk", "Bow"], [1, 9.04, 2]


def node(name, parent, shift=(0, 10, 0), turn=(0, 0, 0), scale=(1, 1, 1), *, is_joint=True, alias=""):
    """`shift` and the rotation vector `turn` may have a row for each frame."""
    turns = Rotation.from_rotvec(np.atleast_2d(turn)).as_quat()
    return Node(name, parent, is_joint, np.atleast_2d(shift).astype(float), 3 * turns, np.array(scale), alias)


def motion_of(*nodes, frames=1):
    return scene_motion(PATH, nodes, frames, 30, [], silent)


@pytest.mark.parametrize(("wanted", "chosen"), [(0, 0), (2, 2), ("Bow", 2), ("1", 0), ("2", 1), ("3", 0)])
def test_an_animation_is_chosen_by_index_by_name_or_else_by_its_number_from_one(wanted, chosen):
    warnings = []
    assert (
        chosen_animation(PATH, NAMES, SECONDS, ReadOptions(animation=wanted, asks=True), warnings) == chosen
    )
    assert warnings == []


@pytest.mark.parametrize("wanted", [-1, 3, "0", "4", "Jump"])
def test_a_wrong_choice_lists_the_animations(wanted):
    with pytest.raises(FileError, match=rf"no animation “{wanted}”; there are 1\. 3 \(1\.0 s\), 2\. Walk"):
        chosen_animation(PATH, NAMES, SECONDS, ReadOptions(animation=wanted), [])


def test_of_several_animations_the_longest_is_read_or_the_user_is_asked():
    warnings = []
    assert chosen_animation(PATH, NAMES[:2], SECONDS[:2], ReadOptions(), warnings) == 1
    assert warnings == [
        "The file holds 2 animations: 1. 3 (1.0 s), 2. Walk (9.0 s). Unless you choose, “Walk” is read."
    ]
    with pytest.raises(SeveralAnimationsError) as caught:
        chosen_animation(PATH, NAMES[:2], SECONDS[:2], ReadOptions(asks=True), [])
    assert (caught.value.titles, caught.value.longest) == (["1. 3 (1.0 s)", "2. Walk (9.0 s)"], 1)


def test_one_animation_needs_no_question():
    warnings = []
    assert (chosen_animation(PATH, ["Bow"], [2], ReadOptions(asks=True), warnings), warnings) == (0, [])


@pytest.mark.parametrize("scale", [(2, 2, 2), (0.5, 0.5, 0.5), (2, -2, 2), (-0.5, 0.5, -0.5), (-2, -2, -2)])
def test_groups_and_scales_are_folded_in_without_moving_any_joint(scale):
    shifts, turns = np.random.default_rng(0).uniform(-2, 2, (2, 5, 3))
    scales = [scale, (3, 3, 3), *[(1, 1, 1)] * 3]
    nodes = [node(f"n{n}", n - 1, shifts[n], turns[n], scales[n], is_joint=n in (2, 4)) for n in range(5)]
    motion = motion_of(*nodes, node("mesh", 2, is_joint=False))
    world, places = np.eye(4), []
    for shift, turn, stretch in zip(shifts, turns, scales, strict=True):
        world = world @ np.vstack(
            [np.c_[Rotation.from_rotvec(turn).as_matrix() * stretch, shift], [0, 0, 0, 1]]
        )
        places.append(world[:3, 3])
    assert (motion.skeleton.names, motion.skeleton.parents) == (("n2", "n3", "n4"), (-1, 0, 1))
    assert_close(motion.positions()[0], places[2:])


def test_nodes_that_hang_from_no_joint_are_markers():
    nodes = node("set", -1, is_joint=False), node("a", 0, [[1, 2, 3], [4, 5, 6]]), node("b", -1)
    motion = motion_of(*nodes, frames=2)
    assert (motion.skeleton.names, motion.rotations) == (("a", "b"), None)
    assert motion.positions().tolist() == [[[1, 12, 3], [0, 10, 0]], [[4, 15, 6], [0, 10, 0]]]


def test_a_scene_without_joints_is_refused():
    with pytest.raises(FileError, match="moves no bones or markers"):
        motion_of(node("camera", -1, is_joint=False))


def test_a_devices_mark_for_none_is_a_gap():
    motion = motion_of(node("a", -1, [[1, 0, 0], [1e12, 0, 0], [3, 0, 0]]), node("b", 0), frames=3)
    assert motion.positions()[:, 0, 0].tolist() == [1, 2, 3]


@pytest.mark.parametrize("name", ["Head_end", "HeadEnd", "Bip01 HeadNub", "End Site", "head.end_end_2"])
def test_a_last_bone_named_as_an_end_becomes_a_tip(name):
    skeleton = motion_of(node("Head", -1), node(name, 0, (1, 2, 3))).skeleton
    assert (skeleton.names, skeleton.tip_offsets.tolist()) == (("Head",), [[1, 2, 3]])


@pytest.mark.parametrize(
    "nodes",
    [
        [node("a", -1), node("Bend", 0)],
        [node("a", -1), node("a_end", 0), node("b", 1)],
        [node("a", -1), node("a_end", 0), node("b", 0)],
    ],
    ids=["no end", "carries another", "has a sibling"],
)
def test_any_other_bone_stays_a_joint(nodes):
    assert motion_of(*nodes).skeleton.names == tuple(each.name for each in nodes)


def test_a_last_bone_goes_on_as_the_one_before_unless_it_is_a_foot_or_a_root():
    last = node("Hand", 0, [[0, 10, 0], [9, 9, 9]], [[0.5, 1, 2], [0, 0, 0]])
    motion = motion_of(node("Hips", -1), last, node("LeftFoot", 0), node("Fan", -1), frames=2)
    assert_close(motion.points()[0, 4:], [[0, 24, 0], [0, 20, 0], [0, 10, 0]])


def test_a_standard_name_gives_the_role_and_stands_in_for_a_missing_name():
    motion = motion_of(node("", -1, alias="hips"), node("x", 0), node("y", 1, alias="leftFoot"))
    assert motion.skeleton.names == ("hips", "x", "y") and not motion.skeleton.tip_offsets.any()
    assert motion.body.roles["left_foot"] == 2
