"""Which points of a skeleton are which parts of a dancer."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from buyofu_studio.numerics.arrays import Floats

SIDES = ("left", "right")
FINGERS = ("thumb", "index", "middle", "ring", "pinky")
ARM = ("shoulder", "elbow", "wrist")
LEG = ("hip", "knee", "foot")  # the foot's point is the ankle


@dataclass(frozen=True)
class BodyMap:
    """Lets a method read any rig the same way. Every index is a point of the skeleton.

    `roles` always has "pelvis". Where the rig has them it also has "chest", "head" and, after
    "left_" or "right_", "shoulder", "elbow", "wrist", "hip", "knee", "foot" and "toe".
    """

    roles: Mapping[str, int]
    fingers: Mapping[str, tuple[int, ...]]  # "left_index" and so on, from the palm to the tip
    members: tuple[int, ...]  # the dancer's points, without props or other dancers
    up: tuple[float, float, float]  # an axis of the file
    height: float  # standing height, in the file's units
    floor: float  # where the floor crosses `up`

    def has(self, *roles: str) -> bool:
        return all(role in self.roles for role in roles)

    @cached_property
    def is_human(self) -> bool:
        """Both arms and both legs were found."""
        return self.has(*(f"{side}_{joint}" for side in SIDES for joint in ARM + LEG))

    @cached_property
    def upright(self) -> Floats:
        """The rotation matrix from the file's axes to ones where Y is up."""
        up = np.array(self.up)
        across = np.array([1.0, 0, 0]) if abs(up[0]) < 0.5 else np.array([0, 0, 1.0])
        return np.array([across, up, np.cross(across, up)], np.float32)

    def to_stage(self, points: Floats) -> Floats:
        """World `points` with Y up, the floor at 0 and the dancer's height as the unit."""
        floor = np.array([0, self.floor, 0], np.float32)
        staged: Floats = (points @ self.upright.T - floor) / self.height
        return staged

    def centre(self, points: Floats) -> Floats:
        """The middle of the hips in `(frames, points, 3)`: unlike the root, it is the same on every rig."""
        roles = ["left_hip", "right_hip"] if self.has("left_hip", "right_hip") else ["pelvis"]
        middle: Floats = points[:, [self.roles[role] for role in roles]].mean(axis=1)
        return middle

    def heading(self, staged: Floats) -> Floats:
        """Which way the dancer faces in each frame of `to_stage` points: radians about Y, 0 along +Z."""
        leftward = np.zeros((len(staged), 3), np.float32)
        for joint in ("hip", "shoulder"):
            if self.has(f"left_{joint}", f"right_{joint}"):
                leftward += staged[:, self.roles[f"left_{joint}"]] - staged[:, self.roles[f"right_{joint}"]]
        angles: Floats = np.unwrap(np.arctan2(-leftward[:, 2].astype(float), leftward[:, 0]))
        return angles
