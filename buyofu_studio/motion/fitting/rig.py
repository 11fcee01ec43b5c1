"""A skeleton that is built joint by joint, each posed in every frame before its children are aimed."""

from dataclasses import dataclass

import numpy as np

from buyofu_studio.motion.fitting.turning import steadied
from buyofu_studio.motion.recording import Motion
from buyofu_studio.motion.skeleton import SLIDES, TURNS, Skeleton
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.rotations import quaternions


@dataclass(frozen=True, eq=False)
class Posed:
    """A joint's number, and its world place and rotation in every frame."""

    number: int
    places: Floats
    turns: Floats

    def carry(self, offset: Floats) -> Floats:
        return self.places + quaternions.rotate(self.turns, offset)


class Rig:
    """At rest it stands in a T, Y up and facing +Z, with the palms down."""

    def __init__(self, name: str, places: Floats, turns: Floats, fps: float) -> None:
        self.fps, self.root = fps, Posed(0, places, steadied(turns, fps))
        self.roles = {"pelvis": 0}
        self._names, self._parents, self._offsets = [name], [-1], [np.zeros(3, np.float32)]
        self._rotations = [self.root.turns]
        self._tips: dict[int, Floats] = {}

    def add(
        self, name: str, parent: Posed, offset: Floats, turns: Floats, role: str = "", doubt: float = 0
    ) -> Posed:
        """A joint whose world rotation is `turns`, as nearly as a body could follow them."""
        local = steadied(quaternions.multiply(quaternions.inverse(parent.turns), turns), self.fps, doubt)
        if role:
            self.roles[role] = len(self._names)
        self._names.append(name)
        self._parents.append(parent.number)
        self._offsets.append(offset)
        self._rotations.append(local)
        return Posed(len(self._names) - 1, parent.carry(offset), quaternions.multiply(parent.turns, local))

    def end(self, joint: Posed, offset: Floats) -> None:
        self._tips[joint.number] = offset

    def motion(self, axes: Floats, height: float, origin: Floats) -> Motion:
        """In the file's axes and units. The rows of `axes` are our X, Y and Z there."""
        skeleton = Skeleton(
            tuple(self._names),
            tuple(self._parents),
            np.array(self._offsets, float) @ axes * height,
            (SLIDES + TURNS, *[TURNS] * (len(self._names) - 1)),
            tuple(self._tips),
            np.array(list(self._tips.values()), float) @ axes * height,
        )
        rotations = np.stack(self._rotations, axis=1, dtype=np.float32)
        rotations[..., :3] = rotations[..., :3] @ axes
        path = (self.root.places @ axes * height + origin).astype(np.float32)
        return Motion(skeleton, self.fps, path[:, None], rotations)


def vector(leftward: float = 0, upward: float = 0, forward: float = 0) -> Floats:
    return np.array([leftward, upward, forward], np.float32)


def usual(values: Floats) -> Floats:
    """The median over a spread of the frames."""
    middle: Floats = np.median(values[:: 1 + len(values) // 4096], axis=0)
    return middle
