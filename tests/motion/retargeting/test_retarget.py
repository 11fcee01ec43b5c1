from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio import read_motion
from buyofu_studio.errors import BuyofuError
from buyofu_studio.motion.features import bone_directions
from buyofu_studio.motion.retargeting.mirror import mirrored
from buyofu_studio.motion.retargeting.retarget import retarget
from buyofu_studio.motion.track import track_of
from buyofu_studio.numerics.rotations import quaternions
from tests.motion.stick_figure import as_markers, dancer, unnamed
from tests.support import dancers, short_motion

RIGS = [
    "bandai_namco_6ch",
    "blender_cheo_dance_zup",
    "cmu_3dsmax_friendly",
    "iclone_cc_rig",
    "sfu_no_end_site",
]


def limbs(motion):
    return bone_directions(track_of(motion, 10))[:, :8]


def degrees_apart(a, b):
    """The worst limb's mean angle."""
    return np.degrees(np.arccos(np.clip((a * b).sum(axis=-1), -1, 1))).mean(axis=0).max()


def in_a_mirror(directions):
    return np.roll(directions, 4, axis=1) * [-1, 1, 1]


def with_scrambled_axes(motion):
    """The same places, on a rig whose joints have quarter-turned axes and whose rest is no human pose."""
    skeleton = motion.skeleton
    turns = Rotation.create_group("O").as_quat()[np.random.default_rng(0).integers(24, size=len(skeleton))]
    back = quaternions.inverse(np.vstack([turns, quaternions.IDENTITY]))
    parents = back[list(skeleton.parents)]
    rig = replace(
        skeleton,
        offsets=quaternions.rotate(parents, skeleton.offsets),
        tip_offsets=quaternions.rotate(back[list(skeleton.tip_parents)], skeleton.tip_offsets),
    )
    rotations = quaternions.multiply(parents, quaternions.multiply(motion.rotations, turns))
    return replace(motion, skeleton=rig, rotations=rotations.astype(np.float32))


def test_the_very_same_skeleton_changes_nothing():
    motion = short_motion()
    assert retarget(motion, replace(motion.cut(5, 9), skeleton=replace(motion.skeleton))) is motion


def test_another_build_keeps_its_rotations_and_scales_its_travel():
    small, tall = dancer(), dancer(scale=100)
    made = retarget(small, tall)
    assert np.array_equal(made.rotations, small.rotations)
    assert made.points() == pytest.approx(tall.points(), abs=0.01)


@pytest.mark.parametrize(
    "onto",
    [
        lambda: unnamed(dancer(Rotation.from_euler("x", 90, degrees=True), scale=39)),
        lambda: with_scrambled_axes(dancers()[1].motion),
    ],
)
def test_limbs_point_the_same_way_on_another_rig_and_feet_keep_to_its_floor(onto):
    motion, onto = short_motion(600), onto()
    made = retarget(motion, onto)
    assert (made.skeleton, made.fps, len(made)) == (onto.skeleton, motion.fps, len(motion))
    assert degrees_apart(limbs(made), limbs(motion)) < 3
    assert np.median(onto.body.to_stage(made.points())[..., 1].min(axis=1)) == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize("rig", [lambda motion: motion, with_scrambled_axes])
def test_a_mirror_swaps_the_sides_and_a_second_swaps_them_back(rig):
    motion = rig(dancers()[0].motion)
    made = mirrored(motion)
    assert made.skeleton is motion.skeleton
    assert degrees_apart(limbs(made), limbs(motion)) > 10
    assert degrees_apart(limbs(made), in_a_mirror(limbs(motion))) < 1
    assert np.abs(mirrored(made).points() - motion.points()).max() < 0.02 * motion.body.height


def test_markers_are_refused():
    with pytest.raises(BuyofuError, match="markers"):
        retarget(as_markers(dancer()), dancer())
    with pytest.raises(BuyofuError, match="mirrored"):
        mirrored(as_markers(dancer()))


@pytest.mark.parametrize("name", RIGS)
def test_real_rigs_both_ways_and_mirrored(data, name):
    rig = read_motion(data / "formats" / "bvh" / f"{name}.bvh")
    salsa = read_motion(data / "library_other_rig" / "60_01.bvh.gz")
    assert degrees_apart(limbs(retarget(salsa, rig)), limbs(salsa)) < 4
    assert degrees_apart(limbs(retarget(rig, salsa)), limbs(rig)) < 4
    assert degrees_apart(limbs(mirrored(rig)), in_a_mirror(limbs(rig))) < 4
