"""The standard hand, in centimetres: a right hand with its fingers along +Y, palm to +Z and thumb to +X.

Its *angles* are `(frames, 5 fingers, 3 joints, 3)` degrees, and mean the same on a left hand, which is the
mirror image. A joint flexes towards the palm, then spreads towards the thumb's side, then twists.
"""

from functools import cache

import numpy as np

from buyofu_studio.motion.body_map import FINGERS, BodyMap
from buyofu_studio.motion.channels import FLEXION, SPREAD, TWIST
from buyofu_studio.motion.skeleton import Skeleton
from buyofu_studio.numerics.arrays import Floats, unit
from buyofu_studio.numerics.rotations import quaternions

X, Y, Z = np.eye(3, dtype=np.float32)
KNUCKLES = np.array([[2.0, 2.4, 0.9], [2.1, 8.9, 0], [0, 9.2, 0], [-2.0, 8.7, 0], [-3.8, 7.8, 0]], np.float32)
BONES = np.array(
    [[4.3, 3.2, 2.6], [4.0, 2.4, 2.1], [4.5, 2.8, 2.2], [4.2, 2.7, 2.2], [3.3, 1.9, 2.0]], np.float32
)
_THUMB_POINTS, _THUMB_BENDS = np.array([0.72, 0.68, 0.14]), np.array([-0.62, 0.5, 0.6])
_ROTATIONS = ("Xrotation", "Zrotation", "Yrotation")
_POSITIONS = ("Xposition", "Yposition", "Zposition")


def _rest_axes() -> Floats:
    across = unit(np.cross(_THUMB_POINTS, _THUMB_BENDS))
    along = unit(_THUMB_POINTS)
    return np.array([np.column_stack([across, along, np.cross(across, along)]), *[np.eye(3)] * 4], np.float32)


REST_AXES = _rest_axes()  # (5, 3, 3): each straight finger lies along its Y and bends towards its Z


def turns_of(angles: Floats) -> Floats:
    """The quaternions of `(..., 3)` angles, each in the axes of the bone before it."""
    radians = np.radians(angles, dtype=np.float32)[..., None]
    flexion, spread, twist = (
        quaternions.from_rotation_vectors(radians[..., angle, :] * axis)
        for angle, axis in ((FLEXION, X), (SPREAD, -Z), (TWIST, Y))
    )
    return quaternions.multiply(quaternions.multiply(flexion, spread), twist)


def bone_axes(angles: Floats) -> Floats:
    """`(frames, 5, 3, 3, 3)` axes of every bone, as columns, seen from the palm."""
    axes = quaternions.to_matrices(turns_of(angles))
    for joint in range(3):
        axes[:, :, joint] = (axes[:, :, joint - 1] if joint else REST_AXES) @ axes[:, :, joint]
    return axes


def finger_points(axes: Floats) -> Floats:
    """`(frames, 5, 4, 3)` places of each finger's joints and tip, from `bone_axes`."""
    reach = np.cumsum(axes[..., 1] * BONES[..., None], axis=2)
    points: Floats = KNUCKLES[:, None] + np.pad(reach, [(0, 0), (0, 0), (1, 0), (0, 0)])
    return points


def local_rotations(angles: Floats, side: str) -> Floats:
    """`(frames, 16, 4)` rotations that put `hand_skeleton(side)` in these angles."""
    turns = turns_of(angles)
    # The skeleton's axes are the palm's, so a turn's axis is carried there from the finger's own.
    turns[..., :3] = np.einsum("dij,fdkj->fdki", REST_AXES, turns[..., :3]) * _mirror(side) * _mirror(side)[0]
    wrist = np.broadcast_to(quaternions.IDENTITY, (len(angles), 1, 4))
    return np.concatenate([wrist, turns.reshape(len(angles), -1, 4)], axis=1)


@cache
def hand_skeleton(side: str) -> Skeleton:
    bones = BONES[..., None] * REST_AXES[:, None, :, 1]
    offsets = np.concatenate([KNUCKLES[:, None], bones[:, :2]], axis=1).reshape(-1, 3)
    wrist = f"{side.title()}Hand"
    return Skeleton(
        names=(wrist, *(f"{wrist}{finger.title()}{joint}" for finger in FINGERS for joint in "123")),
        parents=(-1, *(joint if joint % 3 else 0 for joint in range(15))),
        offsets=np.vstack([np.zeros(3), offsets * _mirror(side)]).round(4),
        channels=(_POSITIONS + _ROTATIONS, *[_ROTATIONS] * 15),
        tip_parents=(3, 6, 9, 12, 15),
        tip_offsets=(bones[:, 2] * _mirror(side)).astype(float).round(4),
    )


@cache
def hand_body(side: str) -> BodyMap:
    fingers = {
        f"{side}_{finger}": (3 * n + 1, 3 * n + 2, 3 * n + 3, 16 + n) for n, finger in enumerate(FINGERS)
    }
    length = float(KNUCKLES[2, 1] + BONES[2].sum())
    return BodyMap({"pelvis": 0, f"{side}_wrist": 0}, fingers, tuple(range(21)), (0.0, 1.0, 0.0), length, 0.0)


def _mirror(side: str) -> Floats:
    return np.array([-1 if side == "left" else 1, 1, 1], np.float32)
