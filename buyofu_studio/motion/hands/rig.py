"""Reading the standard hand's angles from any rig's fingers, and turning its fingers to such angles."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.motion.channels import FLEXION, SPREAD, TWIST
from buyofu_studio.motion.hands.standard_hand import REST_AXES, bone_axes, turns_of
from buyofu_studio.motion.recording import Motion
from buyofu_studio.numerics.arrays import Floats, Ints, lengths, unit
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.numerics.sampling import spread_indices

_SURVEY = 240  # frames
_NO_LENGTH = 0.05  # of the bone before
_FOLDED_BACK = -0.7  # the cosine of a bend that no finger can make
_END_NAME = re.compile(r"(4|end|nub|tip)([\W_]+[lr])?$", re.IGNORECASE)


@dataclass(frozen=True)
class Bone:
    finger: int
    number: int  # 0 is nearest the wrist
    joint: int
    end: int | None  # the point that it leads to; None where the rig has no usable fingertip
    is_reversed: bool = False  # some exporters turn the last joint half round, so that the tip points back


def finger_joints(motion: Motion, side: str, finger: str) -> list[int]:
    """Up to three joints that bend the finger: neither a bone of the palm nor one that marks the tip."""
    names = motion.skeleton.names
    joints = [point for point in motion.body.fingers.get(f"{side}_{finger}", ()) if point < len(names)]
    if len(joints) > 3 and (motion.rotations is None or _END_NAME.search(names[joints[-1]])):
        joints.pop()
    return joints[-3:]


class HandRig:
    """Flexion and spread come from where the bones point, so they owe nothing to the rig's axes or rest pose.

    A bone's twist does not show in where it points. It is measured from its usual twist in the take.
    """

    def __init__(self, motion: Motion, side: str) -> None:
        self._motion, self._side = motion, side
        first = motion.first_danced_frame
        places, axes = motion.pose(first + spread_indices(len(motion) - first, _SURVEY))
        self.bones = list(self._find_bones(places[0]))
        self._across: dict[Bone, Floats] = {}  # the usual hinge, in the joint's own axes
        if motion.rotations is not None:
            for bone, _, untwisted in self._measure(places, axes):
                self._across[bone] = np.einsum("fji,fj->i", axes[:, bone.joint], untwisted[..., 0])

    def angles(self, frames: Ints) -> Floats:
        angles = np.zeros((len(frames), len(FINGERS), 3, 3), np.float32)
        for bone, own, _ in self._measure(*self._motion.pose(frames)):
            angles[:, bone.finger, bone.number] = own
        return angles

    def rotations(self, frames: Ints, angles: Floats) -> Floats:
        """`(frames, bones, 4)` local rotations that give the joints of `bones` these angles."""
        places, axes = self._motion.pose(frames)
        wanted, turned, rotations = self._palm(places)[:, None, None] @ bone_axes(angles), {}, []
        for bone, _, now in self._measure(places, axes):
            joint, parent = bone.joint, self._motion.skeleton.parents[bone.joint]
            turned[joint] = wanted[:, bone.finger, bone.number] @ now.swapaxes(1, 2) @ axes[:, joint]
            rotations.append(turned.get(parent, axes[:, parent]).swapaxes(1, 2) @ turned[joint])
        return quaternions.from_matrices(np.stack(rotations, axis=1))

    def _find_bones(self, places: Floats) -> Iterator[Bone]:
        for finger, name in enumerate(FINGERS):
            chain, joints = self._motion.body.fingers[f"{self._side}_{name}"], self._joints(name)
            last, beyond = joints[-1], chain[chain.index(joints[-1]) + 1 :]
            before = places[last] - places[joints[-2]]
            least = _NO_LENGTH * lengths(before)
            tip = next((point for point in beyond if lengths(places[point] - places[last]) > least), None)
            for number, (joint, end) in enumerate(pairwise(joints)):
                yield Bone(finger, number, joint, end)
            is_reversed = tip is not None and unit(places[tip] - places[last]) @ unit(before) < _FOLDED_BACK
            yield Bone(finger, len(joints) - 1, last, tip, bool(is_reversed))

    def _joints(self, finger: str) -> list[int]:
        return finger_joints(self._motion, self._side, finger)

    def _palm(self, places: Floats) -> Floats:
        """The standard hand's axes in the world. For a left hand they are left-handed."""
        index, middle, pinky = (places[:, self._joints(name)[0]] for name in ("index", "middle", "pinky"))
        along = unit(middle - places[:, self._motion.body.roles[f"{self._side}_wrist"]])
        normal = unit(np.cross(index - pinky, along))
        return np.stack(
            [np.cross(along, normal), along, -normal if self._side == "left" else normal], axis=-1
        )

    def _measure(self, places: Floats, axes: Floats) -> Iterator[tuple[Bone, Floats, Floats]]:
        """Each bone's angles and its axes in the world. A bone whose hinge is not yet known has no twist."""
        palm = before = self._palm(places)
        for bone in self.bones:
            if bone.number == 0:
                before = palm @ REST_AXES[bone.finger]
            x, y, z = np.einsum("fji,fj->if", before, self._direction(bone, places, axes))
            angles = np.zeros((len(places), 3), np.float32)
            # A finger bends much further forward than back, so the seam of the circle is put behind it.
            angles[:, FLEXION] = (np.degrees(np.arctan2(z, y)) + 135) % 360 - 135
            angles[:, SPREAD] = np.degrees(np.arctan2(x, np.hypot(y, z)))
            if bone in self._across:
                untwisted = before @ quaternions.to_matrices(turns_of(angles))
                x, _, z = np.einsum("fji,fj->if", untwisted, axes[:, bone.joint] @ self._across[bone])
                angles[:, TWIST] = np.degrees(np.arctan2(-z, x))
            before = before @ quaternions.to_matrices(turns_of(angles))
            yield bone, angles, before

    def _direction(self, bone: Bone, places: Floats, axes: Floats) -> Floats:
        if bone.end is None:
            return self._onward(bone.joint, places, axes)
        direction: Floats = places[:, bone.end] - places[:, bone.joint]
        return -direction if bone.is_reversed else direction

    def _onward(self, joint: int, places: Floats, axes: Floats) -> Floats:
        """Where a bone from `joint` points if, at rest, it continues the bone before it."""
        parent = self._motion.skeleton.parents[joint]
        before = places[:, joint] - places[:, parent]
        onward: Floats = np.einsum("fij,fkj,fk->fi", axes[:, joint], axes[:, parent], before)
        return onward
