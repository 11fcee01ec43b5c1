"""A dancer's skeleton in centimetres: a T-pose facing +Z, with the toes on the floor."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from buyofu_studio.demo.fingers import HAND
from buyofu_studio.demo.turns import sided
from buyofu_studio.motion import SIDES, Motion, Skeleton
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.rotations import quaternions

STANDARD_HEIGHT = 170  # lengths here and in the choreography are for a dancer this tall
UPPER_ARM, FOREARM, THIGH, SHIN = 29.0, 25.0, 42.0, 41.0
HIP_DROP, ANKLE_HEIGHT = 6.0, 7.0
STANDING = HIP_DROP + THIGH + SHIN + ANKLE_HEIGHT
ANKLE_TO_TOE = np.array([0, -ANKLE_HEIGHT, 13])

_POSITION = ("Xposition", "Yposition", "Zposition")
_ROTATION = ("Zrotation", "Xrotation", "Yrotation")


@dataclass(frozen=True)
class Rig:
    height: float
    shoulder: float  # from the midline to the joint, at the standard height
    hip: float

    def motion(self, fps: float, pelvis: Floats, turns: Mapping[str, Floats]) -> Motion:
        """From the pelvis's places at the standard height and joints' local turns. Other joints rest."""
        rotations = np.tile(quaternions.IDENTITY, (len(pelvis), len(self.skeleton), 1))
        for name, turn in turns.items():
            rotations[:, self.skeleton.names.index(name)] = turn
        return Motion(self.skeleton, fps, (self._scale * pelvis[:, None]).astype(np.float32), rotations)

    @cached_property
    def skeleton(self) -> Skeleton:
        names, parents, offsets = ["Hips"], [-1], [np.zeros(3)]
        tips: dict[int, Floats] = {}
        for parent, joints, (*bones, last) in self._branches():
            for name, offset in zip(joints, bones, strict=True):
                parents.append(names.index(parent))
                names.append(name)
                offsets.append(offset)
                parent = name
            if last.any():
                tips[len(names) - 1] = last
        return Skeleton(
            tuple(names),
            tuple(parents),
            self._scale * np.array(offsets),
            (_POSITION + _ROTATION,) + (_ROTATION,) * (len(names) - 1),
            tuple(tips),
            self._scale * np.array(list(tips.values())),
        )

    @property
    def _scale(self) -> float:
        return self.height / STANDARD_HEIGHT

    def _branches(self) -> Iterator[tuple[str, list[str], Floats]]:
        """Chains of joints, depth first as in a BVH: parent, names, offsets and then the tip's (or zero)."""
        spine = np.outer([9, 12, 13, 14, 8, 18], [0, 1.0, 0])
        arm = np.array([[3, 9, 0], [self.shoulder - 3, 0, 0], [UPPER_ARM, 0, 0], [FOREARM, 0, 0], [0, 0, 0]])
        leg = np.array([[self.hip, -HIP_DROP, 0], [0, -THIGH, 0], [0, -SHIN, 0], ANKLE_TO_TOE, [0, 0, 6]])
        yield "Hips", ["Spine", "Spine1", "Spine2", "Neck", "Head"], spine
        for side in SIDES:
            joints = [joint_name(side, part) for part in ("Shoulder", "Arm", "ForeArm", "Hand")]
            yield "Spine2", joints, sided(arm, side)
            for finger in HAND:
                knuckles = [f"{joints[-1]}{finger.name}{number}" for number in (1, 2, 3)]
                yield joints[-1], knuckles, sided(finger.offsets, side)
        for side in SIDES:
            joints = [joint_name(side, part) for part in ("UpLeg", "Leg", "Foot", "ToeBase")]
            yield "Hips", joints, sided(leg, side)


def joint_name(side: str, part: str) -> str:
    return side.title() + part
