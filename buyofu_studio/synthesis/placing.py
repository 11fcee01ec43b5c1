"""Moving a dancer about the stage."""

from dataclasses import replace

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.retargeting.anatomy import anatomy_of
from buyofu_studio.motion.track import turned_about_y
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.rotations import quaternions


def turns_of(motion: Motion) -> Floats:
    assert motion.rotations is not None
    return motion.rotations


class Stagehand:
    """Moves motions of one rig by the joint that carries its dancer, so that a static root stays put."""

    def __init__(self, motion: Motion) -> None:
        self.anatomy = anatomy = anatomy_of(motion)
        self._body, self._slot = motion.body, anatomy.mover
        carrier = motion.body.roles["pelvis"] if self._slot is None else motion.skeleton.sliding[self._slot]
        *self._above, self._joint = anatomy.path(int(carrier))

    def following(self, earlier: Motion, later: Motion) -> Motion:
        """`later`, starting in the place and facing to which `earlier` was heading."""
        end, end_heading = self._edge(earlier, len(earlier) - 1, max(len(earlier) - 2, 0))
        start, start_heading = self._edge(later, 0, min(1, len(later) - 1))
        turn = end_heading - start_heading
        return self.moved(later, (end - turned_about_y(start, np.array(turn))) * [1, 0, 1], turn)

    def moved(self, motion: Motion, shift: Floats, turn: float = 0) -> Motion:
        """Turned by `turn` radians about the stage's origin, then shifted: once, or frame by frame.

        `shift` is in the axes and units of `BodyMap.to_stage`.
        """
        translations, rotations = motion.translations.copy(), turns_of(motion).copy()
        origin, axes = self._parent_pose(motion)
        yaw = quaternions.from_rotation_vectors(np.array(self._body.up) * turn)
        local_yaw = quaternions.multiply(quaternions.inverse(axes), quaternions.multiply(yaw, axes))
        rotations[:, self._joint] = quaternions.multiply(local_yaw, rotations[:, self._joint])
        if self._slot is not None:
            place = quaternions.rotate(yaw, origin + quaternions.rotate(axes, translations[:, self._slot]))
            place += shift @ self._body.upright * self._body.height
            translations[:, self._slot] = quaternions.rotate(quaternions.inverse(axes), place - origin)
        return replace(motion, translations=translations, rotations=rotations)

    def _parent_pose(self, motion: Motion) -> tuple[Floats, Floats]:
        """The world place and rotation, in each frame, of what the carrying joint hangs from."""
        skeleton, origin = motion.skeleton, np.zeros((len(motion), 3))
        axes: Floats = np.tile(quaternions.IDENTITY, (len(motion), 1))
        for joint in self._above:
            slots = np.flatnonzero(skeleton.sliding == joint)
            offset = motion.translations[:, slots[0]] if len(slots) else skeleton.offsets[joint]
            origin += quaternions.rotate(axes, offset)
            axes = quaternions.multiply(axes, turns_of(motion)[:, joint])
        return origin, axes

    def _edge(self, motion: Motion, outer: int, inner: int) -> tuple[Floats, float]:
        """Place and heading half a frame beyond the `outer` frame, which is where two steps meet."""
        staged = self._body.to_stage(motion.points(np.array([outer, inner])))
        beyond = np.array([1.5, -0.5])
        return beyond @ self._body.centre(staged), float(beyond @ self._body.heading(staged))
