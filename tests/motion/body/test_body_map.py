from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.motion import FINGERS, SIDES, Motion, Skeleton
from buyofu_studio.motion.body.joint_names import Meaning, meaning_of
from tests.motion.stick_figure import as_markers, dancer, unnamed

LIMBS = {
    "shoulder": "Arm",
    "elbow": "ForeArm",
    "wrist": "Hand",
    "hip": "UpLeg",
    "knee": "Leg",
    "foot": "Foot",
}
ROLES = {"pelvis": "Hips", "chest": "Chest", "head": "Head"} | {
    f"{side}_{role}": side.title() + name for side in SIDES for role, name in (LIMBS | {"toe": "Toe"}).items()
}
Z_UP = Rotation.from_euler("x", 90, degrees=True)


@pytest.mark.parametrize(
    ("name", "side", "part"),
    [
        ("mixamorig:LeftForeArm", "left", "elbow"),
        ("Bip01 R Calf", "right", "knee"),
        ("wrist.L", "left", "wrist"),
        ("rtibia", "right", "knee"),
        ("RIGHT_FOOT", "right", "foot"),
        ("LeftHandIndex1", "left", "index"),
        ("RightForeArmRoll", "right", "other"),
        ("左手首", "left", "wrist"),
        ("右人指１", "right", "index"),
        ("lowerback", None, None),
        ("Hips", None, "pelvis"),
    ],
)
def test_meaning_of_a_name(name, side, part):
    assert meaning_of(name) == Meaning(side, part)


@pytest.mark.parametrize("strip", [lambda motion: motion, unnamed], ids=["named", "unnamed"])
@pytest.mark.parametrize("scale", [1, 1000])
@pytest.mark.parametrize("angles", [(0, 0, 0), (0, 130, 0), (90, 0, 0), (0, 0, -90), (180, 0, 0)])
def test_roles_in_any_units_and_axes(strip, scale, angles):
    turn = Rotation.from_euler("xyz", angles, degrees=True)
    motion = dancer(turn, scale)
    body, names = strip(motion).body, motion.skeleton.names
    assert {role: names[point] for role, point in body.roles.items()} == ROLES
    assert {finger: [names[point] for point in chain] for finger, chain in body.fingers.items()} == {
        f"{side}_{finger}": [f"{side.title()}{finger.title()}{n}" for n in range(3)]
        for side in SIDES
        for finger in FINGERS
    }
    assert body.up == pytest.approx(turn.apply([0, 1, 0]))
    assert body.height == pytest.approx(1.7 * scale, rel=0.05)
    heights = body.to_stage(motion.points())[..., 1]
    assert (heights.min(), heights.max()) == pytest.approx((0, 1), abs=0.05)
    assert np.linalg.det(body.upright) == pytest.approx(1)


def test_heading():
    motion = dancer(Rotation.from_euler("y", 1))
    assert motion.body.heading(motion.body.to_stage(motion.points())) == pytest.approx(1)


def test_a_dancer_who_mostly_lies_down_keeps_the_up_axis():
    motion = dancer()
    rotations, path = motion.rotations.copy(), motion.translations.copy()
    rotations[4:, 0], path[4:, 0, 1] = Z_UP.inv().as_quat(), 0.03
    assert replace(motion, rotations=rotations, translations=path).body.up == (0, 1, 0)


@pytest.mark.parametrize(("turn", "up"), [(None, (0, 1, 0)), (Z_UP, (0, 0, 1))])
def test_markers(turn, up):
    markers = as_markers(dancer(turn))
    assert (markers.body.up, unnamed(markers).body.up) == (up, up)
    assert markers.skeleton.names[markers.body.roles["left_wrist"]] == "LeftHand"
    assert len(markers.body.members) == len(markers.skeleton)
    limbs = {role: ROLES[role] for role in ROLES if role.partition("_")[2] in LIMBS}
    assert limbs == {role: markers.skeleton.names[markers.body.roles[role]] for role in limbs}


@settings(max_examples=300)
@given(st.integers(0, 2**32), st.integers(1, 40))
def test_any_tree_under_any_names_has_a_usable_map(seed, count):
    random = np.random.default_rng(seed)
    skeleton = Skeleton(
        tuple(random.choice([*ROLES.values(), "j", "LeftThumb", "LeftIndex"], count)),
        tuple(max(joint - int(random.geometric(0.7)), -1) for joint in range(count)),
        random.normal(size=(count, 3)) * (random.random((count, 1)) < 0.8),
        ((),) * count,
    )
    rotations = Rotation.random(3 * count, rng=random).as_quat().reshape(3, count, 4).astype(np.float32)
    motion = Motion(skeleton, 30, np.zeros((3, 0, 3), np.float32), rotations)
    assert motion.body.roles["pelvis"] in motion.body.members
    assert np.isfinite(motion.body.to_stage(motion.points())).all()


@pytest.mark.parametrize("folder", ["style", "library", "library_other_rig", "dances"])
def test_real_dancers_stand_up_and_have_the_same_limbs_without_names(data, folder):
    paths = sorted((data / folder).glob("*.bvh.gz"))
    assert paths
    for path in paths[:: len(paths) // 50 + 1]:
        motion = read_motion(path)
        named, shaped = motion.body, unnamed(motion).body
        assert named.up == shaped.up == (0, 1, 0), path
        for role in (f"{side}_{joint}" for side in SIDES for joint in LIMBS):
            assert shaped.roles[role] == named.roles[role], (path, role)


def test_real_files_with_z_up_and_a_lone_hand(data):
    for name in ("blender_cheo_dance_zup", "makehuman_walk", "vicon_mixed_orders_fingers"):
        motion = read_motion(data / "formats" / "bvh" / f"{name}.bvh")
        assert motion.body.up == unnamed(motion).body.up == (0, 0, 1), name
    assert not unnamed(read_motion(data / "hands" / "manipnet_mug3_leftHand.bvh.gz")).body.is_human
