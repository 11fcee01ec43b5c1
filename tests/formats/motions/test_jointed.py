from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.jointed import (
    Joint,
    jointed_motion,
    parents_first,
    stated_rate,
    turns_about,
)
from tests.formats.motions.small_bvh import assert_close

PATH = Path("take.htr")
STILL = np.tile([0.0, 0, 0, 1], (3, 1))


def joint(name, parent, translations, rotations=STILL, bone=(0, 0, 0)):
    return Joint(name, parent, np.array(translations, float), np.array(rotations, float), np.array(bone))


def test_joints_keep_their_order_except_to_follow_their_parents():
    parents = {"hand": "arm", "leg": "hips", "arm": "hips", "hips": None, "fan": None}
    assert parents_first(PATH, parents) == ["hips", "arm", "hand", "leg", "fan"]


def test_the_joint_whose_parent_is_not_defined_is_named():
    with pytest.raises(FileError, match="'arm' hangs from 'chest', which is not defined"):
        parents_first(PATH, {"thumb": "hand", "hand": "arm", "arm": "chest"})


def test_a_chain_may_be_200_joints_long():
    chain = {"0": None} | {str(n + 1): str(n) for n in range(199)}
    assert parents_first(PATH, chain) == list(chain)
    with pytest.raises(FileError, match=r"'tip' hangs from itself, or .* limit of 200$"):
        parents_first(PATH, chain | {"tip": "199"})


@pytest.mark.parametrize("axes", ["xyz", "zxy", "yx"])
def test_turns_are_about_fixed_axes(axes):
    radians = np.random.default_rng(0).uniform(-3, 3, (5, len(axes)))
    assert_close(turns_about(axes, radians), Rotation.from_euler(axes, radians).as_quat())


def test_no_axes_make_no_turn():
    assert turns_about("", np.zeros((3, 0))).tolist() == STILL.tolist()


@pytest.mark.parametrize(
    ("written", "fps"), [("0,2", 0.2), ("10000", 10_000), ("0.19", 77), ("10001", 77), ("", 77)]
)
def test_a_rate_out_of_range_gives_way_to_the_assumed_one(written, fps):
    warnings = []
    assert stated_rate(written, 77, warnings) == fps
    assert warnings == ["The file states no usable rate; 77 frames a second was assumed."] * (fps == 77)


def test_roots_slide_from_the_origin_and_leaves_get_tips():
    joints = [
        joint("a", None, [[1, 2, 3]], bone=[9, 9, 9]),
        joint("b", "a", [[0, 4, 0]] * 3, bone=[0, 0, 5]),
        joint("c", "a", [[6, 0, 1], [7, 0, 1], [11, 0, 1]], bone=[0, 8, 0]),
    ]
    motion = jointed_motion(joints, 30, ["earlier"])
    skeleton = motion.skeleton
    assert (skeleton.parents, skeleton.sliding.tolist(), motion.warnings) == (
        (-1, 0, 0),
        [0, 2],
        ("earlier",),
    )
    assert skeleton.offsets.tolist() == [[0, 0, 0], [0, 4, 0], [7, 0, 1]]
    assert_close(motion.points()[2], [[1, 2, 3], [1, 6, 3], [12, 2, 4], [1, 6, 8], [12, 10, 4]])


@pytest.mark.parametrize(("wobble", "sliding"), [(5e-5, [0]), (5e-3, [0, 1])])
def test_a_bone_slides_only_by_more_than_the_rounding_of_its_length(wobble, sliding):
    joints = [joint("a", None, [[0, 0, 0]]), joint("b", "a", [[0, 100, 0], [wobble, 100, 0], [0, 100, 0]])]
    assert jointed_motion(joints, 30, []).skeleton.sliding.tolist() == sliding


def test_frames_that_lack_a_place_or_a_turn_are_filled_and_counted():
    turns = [[0, 0, 0, 1], [np.nan] * 4, [0, 0, 1, 0]]
    joints = [joint("a", None, [[2, 0, 0], [4, 0, 0], [9, np.nan, 9]], turns), joint("b", "a", [[0, 1, 0]])]
    motion = jointed_motion(joints, 30, [])
    assert_close(motion.positions()[:, 1], [[2, 1, 0], [3, 0, 0], [4, -1, 0]])
    assert motion.warnings[0].endswith("in 2 frame(s), from frame 1.")


def test_a_joint_that_is_never_seen_lies_unturned_on_its_parent():
    joints = [joint("a", None, [[1, 2, 3]]), joint("b", "a", [[np.nan] * 3], STILL * np.nan, [0, 1, 0])]
    assert_close(jointed_motion(joints, 30, []).points()[0], [[1, 2, 3], [1, 2, 3], [1, 3, 3]])
