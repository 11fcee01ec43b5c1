"""The slow half of a blend: everything about two takes that no slider changes."""

from dataclasses import dataclass, replace

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.retargeting.retarget import retarget
from buyofu_studio.numerics import quaternions
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.synthesis.style.aligning import align
from buyofu_studio.synthesis.style.anatomy import Carrier, carrier_of, parts_of_joints
from buyofu_studio.synthesis.style.decomposition import (
    RAMP,
    Decomposition,
    decompose,
    keys_between,
    rotations_of,
)
from buyofu_studio.synthesis.style.footing import Footing, footing_of
from buyofu_studio.synthesis.style.mix import Alignment, Method

_USUAL = Method()


@dataclass(frozen=True, eq=False)
class Pair:
    a: Motion
    b: Motion  # on A's skeleton, at A's rate, starting at A's place and facing
    method: Method
    alignment: Alignment
    anchors: Ints  # the alignment's, kept as an array
    split: tuple[Decomposition, Decomposition]
    gaps: Floats  # (keys, joints, 3) rotation vectors from A's key poses to B's
    apart: Floats  # (keys, 3) from A's path to B's, along the floor, in the carrier's axes
    parts: Ints  # of each joint
    carrier: Carrier | None
    footing: Footing | None  # the paper has none, nor has a rig without two legs

    def realigned(self, alignment: Alignment, progress: Progress = silent) -> "Pair":
        return _paired(self.a, self.b, self.method, alignment, progress)


def pair_up(a: Motion, b: Motion, method: Method = _USUAL, progress: Progress = silent) -> Pair:
    """Raises `BuyofuError` for marker recordings, single frames and rigs that cannot be matched."""
    for motion in (a, b):
        rotations_of(motion)
        if len(motion) < 2:
            raise BuyofuError(tr("Blending needs at least two frames of each take."))
    progress(0)
    b = _placed(_at_rate(_on_rig(b, a), a.fps), a)
    return _paired(a, b, method, align(a, b, method, within(progress, 0.1, 0.6)), within(progress, 0.6, 1))


def _paired(a: Motion, b: Motion, method: Method, alignment: Alignment, progress: Progress) -> Pair:
    ramp = 0 if method.as_published else RAMP
    keys = keys_between(a, b, alignment.anchors)
    split = (
        decompose(a, keys[:, 0], ramp, within(progress, 0, 0.35)),
        decompose(b, keys[:, 1], ramp, within(progress, 0.35, 0.7)),
    )
    poses_a, poses_b = (rotations_of(half.poses) for half in split)
    gaps = quaternions.to_rotation_vectors(quaternions.multiply(quaternions.inverse(poses_a), poses_b))
    footing = None if method.as_published else footing_of(a, b, keys, within(progress, 0.7, 1))
    carrier, apart = carrier_of(a), np.zeros((len(keys), 3))
    if carrier:
        apart += b.translations[keys[:, 1], carrier.slot] - a.translations[keys[:, 0], carrier.slot]
        apart -= np.outer(apart @ carrier.up, carrier.up)
    return Pair(
        a, b, method, alignment, alignment.anchors, split, gaps, apart, parts_of_joints(a), carrier, footing
    )


def _on_rig(motion: Motion, onto: Motion) -> Motion:
    own, other = motion.skeleton, onto.skeleton
    if (own.names, own.parents) == (other.names, other.parents) and np.array_equal(
        own.sliding, other.sliding
    ):
        fixed = np.array(own.parents) >= 0
        if (
            np.allclose(own.offsets[fixed], other.offsets[fixed], atol=1e-4 * onto.body.height)
            and motion.body.up == onto.body.up
        ):
            return replace(motion, skeleton=other, given_body=onto.body)
    return replace(retarget(motion, onto), given_body=onto.body)


def _at_rate(motion: Motion, fps: float) -> Motion:
    count = max(2, round((len(motion) - 1) * fps / motion.fps) + 1)
    if count == len(motion):
        return replace(motion, fps=fps)
    frames = np.linspace(0, len(motion) - 1, count)
    frames[1:] = np.maximum(frames[1:], motion.first_danced_frame)
    return motion.at(frames, fps)


def _placed(motion: Motion, like: Motion) -> Motion:
    """`motion` moved over the floor and turned, to start where `like` does."""
    (place, heading), (wanted_place, wanted_heading) = _start(motion), _start(like)
    up, carrier = np.array(like.body.up), carrier_of(motion)
    joint, own_up = (carrier.joint, carrier.up) if carrier else (0, up)
    turn = quaternions.from_rotation_vectors(own_up * (wanted_heading - heading))
    rotations, translations = rotations_of(motion).copy(), motion.translations.copy()
    rotations[:, joint] = quaternions.multiply(turn, rotations[:, joint])
    if carrier:
        wanted_place = wanted_place + up * ((place - wanted_place) @ up)
        pivot, goal = (np.array([place, wanted_place]) - carrier.origin) @ carrier.axes
        translations[:, carrier.slot] = goal + quaternions.rotate(turn, translations[:, carrier.slot] - pivot)
    return replace(motion, translations=translations, rotations=rotations)


def _start(motion: Motion) -> tuple[Floats, float]:
    points = motion.points(np.array([motion.first_danced_frame]))
    return points[0, motion.body.roles["pelvis"]], float(motion.body.heading(motion.body.to_stage(points))[0])
