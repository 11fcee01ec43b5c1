"""A synthetic dancer, 1.7 m tall, who stands on Y = 0 facing +Z with the left side along +X."""

from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from buyofu_studio.motion import Motion, Skeleton

FRAMES = 20
TRUNK = [
    ("Hips", None, (0, 0, 0)),
    ("Spine", "Hips", (0, 0.2, 0)),
    ("Chest", "Spine", (0, 0.25, 0)),
    ("Neck", "Chest", (0, 0.08, 0)),
    ("Head", "Neck", (0, 0.09, 0)),
    ("HeadTop", "Head", (0, 0.15, 0)),
]
LEFT_SIDE = [
    ("{}Collar", "Chest", (0, 0, 0)),
    ("{}Arm", "{}Collar", (0.2, 0.02, 0)),
    ("{}ForeArm", "{}Arm", (0.3, 0, 0)),
    ("{}Hand", "{}ForeArm", (0.2, 0, 0.03)),
    ("{}UpLeg", "Hips", (0.1, -0.03, 0)),
    ("{}Leg", "{}UpLeg", (0, -0.42, 0.03)),
    ("{}Foot", "{}Leg", (0, -0.42, -0.03)),
    ("{}Toe", "{}Foot", (0, -0.06, 0.14)),
]
KNUCKLES = {
    "Ring": (0.085, 0, -0.02),
    "Thumb": (0.02, -0.01, 0.04),
    "Pinky": (0.08, 0, -0.04),
    "Index": (0.09, 0, 0.02),
    "Middle": (0.095, 0, 0),
}
LEFT_FINGERS = [
    (f"{{}}{finger}{n}", f"{{}}{finger}{n - 1}" if n else "{}Hand", (0.025, 0, 0) if n else knuckle)
    for finger, knuckle in KNUCKLES.items()
    for n in range(3)
]


def dancer(turn=None, scale=1.0):
    """The dancer gliding forward. `turn` is one rotation of the whole scene."""
    joints = TRUNK + [
        (name.format(side), parent.format(side), (sign * x, y, z))
        for side, sign in (("Right", -1), ("Left", 1))
        for name, parent, (x, y, z) in LEFT_SIDE + LEFT_FINGERS
    ]
    names = tuple(name for name, _, _ in joints)
    skeleton = Skeleton(
        names,
        tuple(names.index(parent) if parent else -1 for _, parent, _ in joints),
        scale * np.array([offset for _, _, offset in joints]),
        (("Xposition", "Yposition", "Zposition"), *[()] * (len(names) - 1)),
    )
    turn = Rotation.identity() if turn is None else turn
    path = turn.apply(scale * np.linspace([0, 0.93, 0], [0.3, 0.93, 1], FRAMES))
    rotations = np.tile(np.float32([0, 0, 0, 1]), (FRAMES, len(names), 1))
    rotations[:, 0] = turn.as_quat()
    return Motion(skeleton, 10, path[:, None].astype(np.float32), rotations)


def unnamed(motion):
    names = tuple(f"j{joint}" for joint in range(len(motion.skeleton)))
    return replace(motion, skeleton=replace(motion.skeleton, names=names))


def as_markers(motion):
    count, channels = len(motion.skeleton), ("Xposition", "Yposition", "Zposition")
    skeleton = Skeleton(motion.skeleton.names, (-1,) * count, np.zeros((count, 3)), (channels,) * count)
    return Motion(skeleton, motion.fps, motion.positions(), None)
