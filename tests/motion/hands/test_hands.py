from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.demo import performances
from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.motions.motion_files import read_motion, write_motion
from buyofu_studio.motion import FINGERS, SIDES
from buyofu_studio.motion.channels import FLEXION, SPREAD, Channels, finger_of, joint_of
from buyofu_studio.motion.hands.conversions import (
    angle_channels,
    hand_channels,
    hand_from,
    hand_motion,
    has_hand,
    lone_hand,
    put_on_hand,
)
from buyofu_studio.motion.hands.limits import intersections, naturalised
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.project.storage.motion_records import chunk_count, chunks_of, description_of, motion_from


def closing(frames=20):
    angles = np.zeros((frames, 5, 3, 3))
    angles[..., FLEXION] = np.linspace(5, 60, frames)[:, None, None]
    angles[:, :, 0, SPREAD] = [5, 10, 0, -6, -12]
    return angle_channels(angles, 30)


def table(names, rows, are_angles):
    return Channels(tuple(names), tuple(map(finger_of, names)), np.array(rows, np.float32), 30, are_angles)


def measured(hand, side):
    return hand_channels(replace(hand, glove=None), side).values.reshape(-1, 5, 3, 3)


@pytest.fixture(scope="module")
def dancer():
    return performances()[0].motion.cut(0, 200)


@pytest.mark.parametrize(
    ("name", "finger", "joint"),
    [
        ("index2", "index", 1),
        ("index2.z", "index", 1),
        ("Little 1", "pinky", 0),
        ("R_ThumbMCP", "thumb", 1),
        ("RING_DIP", "ring", 2),
        ("leftmiddle3", "middle", 2),
        ("薬指２", "ring", 1),
        ("右人差し指", "index", None),
        ("string1", None, None),
        ("g01", None, None),
    ],
)
def test_a_name_tells_finger_and_joint(name, finger, joint):
    assert (finger_of(name), joint_of(name)) == (finger, joint)


def test_matrices_give_back_their_quaternions():
    turns = quaternions.from_rotation_vectors(np.random.default_rng(0).normal(0, 2, (200, 3)))
    again = quaternions.from_matrices(quaternions.to_matrices(turns))
    assert np.abs((turns * again).sum(axis=1)) == pytest.approx(1)


def test_the_standard_hand_is_upright_and_the_left_mirrors_the_right():
    left, right = (hand_from(closing(), side) for side in SIDES)
    thumb, middle = (right.points()[:, right.body.fingers[f"right_{f}"][-1]] for f in ("thumb", "middle"))
    assert middle[0, 1] > 18 and middle[-1, 2] > 5 and thumb[0, 0] > 5
    np.testing.assert_allclose(left.points() * [-1, 1, 1], right.points(), atol=1e-4)


@pytest.mark.parametrize("side", SIDES)
def test_a_nameless_hand_in_a_bvh_gives_back_its_side_and_angles(side, tmp_path):
    hand = hand_from(closing(), side)
    names = tuple(f"bone{n}" for n in range(16))
    write_motion(replace(hand, skeleton=replace(hand.skeleton, names=names)), tmp_path / "hand.bvh")
    again = read_motion(tmp_path / "hand.bvh")
    assert lone_hand(again) == f"{side}_hand"
    np.testing.assert_allclose(hand_channels(again, side).values, closing().values, atol=0.05)


def test_raw_sensors_span_a_bend_and_still_ones_stay_straight():
    rows = [[100, 7, 1], [200, 7, 2]] * 50
    angles = measured(hand_from(table(["index", "ring", "trial"], rows, False), "right"), "right")
    np.testing.assert_allclose(angles[:2, 1, 0, FLEXION], [0, 80], atol=0.1)
    assert np.abs(angles[:, 3, :, FLEXION]).max() < 0.1


def test_a_thumb_base_that_measures_opening_is_read_so():
    names = ["thumb1", "thumb2", "thumb3"]
    for rows in ([[62, 3, 4], [30, 25, 30]], [[8, 3, 4], [40, 25, 30]]):
        angles = measured(hand_from(table(names, rows, True), "right"), "right")
        np.testing.assert_allclose(angles[:, 0, 0, FLEXION], [8, 40], atol=0.1)


@pytest.mark.parametrize("side", SIDES)
def test_putting_on_a_hand_moves_only_its_fingers_in_the_range(dancer, side):
    changed = put_on_hand(dancer, side, closing(), 50, 150)
    fingers = {point for finger in FINGERS for point in dancer.body.fingers[f"{side}_{finger}"]}
    frames, joints = np.nonzero((changed.rotations != dancer.rotations).any(axis=-1))
    assert set(joints) <= fingers and (frames.min(), frames.max()) == (50, 149)
    bends = hand_channels(changed, side).values[:, FLEXION::3]
    np.testing.assert_allclose(bends[100], 5 + 55 * 50 / 99, atol=0.1)
    assert np.abs(np.diff(bends[45:155], axis=0)).max() < 15


def test_a_missing_hand_and_a_wrong_range_are_refused():
    hand = hand_from(closing(), "right")
    with pytest.raises(BuyofuError, match="no left hand"):
        hand_motion(hand, "left")
    with pytest.raises(BuyofuError, match="not a stretch"):
        put_on_hand(hand, "right", closing(), 10, 99)


def test_the_glove_follows_cuts_and_resampling_into_a_project():
    hand = hand_from(closing(), "right").cut(4, 12).at(np.array([0, 0.5, 7]), 60)
    chunks = list(chunks_of(hand))
    again = motion_from(description_of(hand), lambda wanted: (c for name, _, c in chunks if name == wanted))
    assert len(chunks) == chunk_count(hand)
    assert (again.glove.names, again.glove.fps, again.glove.are_angles) == (closing().names, 60, True)
    np.testing.assert_allclose(again.glove.values, closing().at(np.array([4, 4.5, 11]), 60).values, rtol=1e-5)


def test_crossed_fingers_are_parted_smoothly_and_the_rest_is_kept():
    angles = np.zeros((200, 5, 3, 3))
    angles[80:120, 1, 0, SPREAD] = -14 * np.hanning(40)
    angles[80:120, 4, 1, FLEXION] = -40 * np.hanning(40)
    crossed = angle_channels(angles, 30)
    parted = naturalised(crossed)
    assert intersections(crossed) > 0 == intersections(parted)
    assert parted.values[:, parted.names.index("pinky2.z")].min() >= -10
    assert not parted.values[:20].any() and not parted.values[:, :9].any()
    assert np.abs(np.diff(parted.values, 2, axis=0)).max() < 2


def test_natural_angles_and_raw_sensors_are_left_alone():
    open_hand, raw = closing().cut(0, 3), table(["index1"], [[900], [100]], False)
    assert (naturalised(open_hand).values == open_hand.values).all()
    assert naturalised(raw) is raw


def test_real_rigs_bend_their_fingers_towards_the_palm_and_take_a_gesture(data, tmp_path):
    rigs = ["iclone_cc_rig", "mixamo_colon_names", "rokoko_dance", "vicon_mixed_orders_fingers"]
    paths = [*(data / "hands").glob("*.bvh.gz"), *(data / "formats/bvh" / f"{rig}.bvh" for rig in rigs)]
    for path in paths:
        motion = read_motion(path).cut(0, 50)
        sides = [side for side in SIDES if has_hand(motion, side)]
        assert sides, path
        for side in sides:
            bends = measured(motion, side)[:, 1:, :, FLEXION]
            assert bends.mean() > -5 and bends.max() < 120, path
            write_motion(put_on_hand(motion, side, closing(50), 0, 50), tmp_path / "put.bvh")
            played = measured(read_motion(tmp_path / "put.bvh"), side)[-1, ..., FLEXION]
            np.testing.assert_allclose(played, 60, atol=1, err_msg=path.name)
