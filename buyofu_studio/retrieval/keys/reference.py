"""The one skeleton on which joint rotations of different rigs are compared."""

from functools import cache

import numpy as np

from buyofu_studio.motion import Motion, Skeleton
from buyofu_studio.motion.body_map import BodyMap
from buyofu_studio.numerics.rotations import quaternions

# Name, parent and offset in body heights. The arms hang, so that usual poses are far from a half turn.
_TRUNK = (
    ("pelvis", "", (0.0, 0.53, 0.0)),
    ("waist", "pelvis", (0.0, 0.1, 0.0)),
    ("chest", "waist", (0.0, 0.14, 0.0)),
    ("head", "chest", (0.0, 0.11, 0.0)),
)
_LEFT_SIDE = (
    ("{}_shoulder", "chest", (0.11, 0.05, 0.0)),
    ("{}_elbow", "{}_shoulder", (0.0, -0.18, 0.0)),
    ("{}_wrist", "{}_elbow", (0.0, -0.15, 0.0)),
    ("{}_hip", "pelvis", (0.055, 0.0, 0.0)),
    ("{}_knee", "{}_hip", (0.0, -0.245, 0.0)),
    ("{}_foot", "{}_knee", (0.0, -0.245, 0.0)),
    ("{}_toe", "{}_foot", (0.0, -0.04, 0.09)),
)


@cache
def reference_figure() -> Motion:
    """One frame of a figure who stands on Y = 0 and faces +Z."""
    joints = list(_TRUNK) + [
        (name.format(side), parent.format(side), (sign * x, y, z))
        for side, sign in (("left", 1), ("right", -1))
        for name, parent, (x, y, z) in _LEFT_SIDE
    ]
    names, parents, offsets = zip(*joints, strict=True)
    numbers = {name: number for number, name in enumerate(names)}
    channels = (("Xposition", "Yposition", "Zposition"), *[()] * (len(names) - 1))
    skeleton = Skeleton(names, tuple(numbers.get(name, -1) for name in parents), np.array(offsets), channels)
    body = BodyMap(numbers, {}, tuple(numbers.values()), up=(0, 1, 0), height=1, floor=0)
    rotations = np.tile(quaternions.IDENTITY, (1, len(names), 1))
    return Motion(skeleton, 1, np.array([offsets[:1]], np.float32), rotations, given_body=body)
