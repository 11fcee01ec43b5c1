"""Bending the legs of a few frames a little, so that the feet come to given places."""

from dataclasses import dataclass

import numpy as np

from buyofu_studio.motion import SIDES, Motion, Skeleton
from buyofu_studio.motion.body_map import LEG
from buyofu_studio.numerics.arrays import Floats, Ints, lengths, unit
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.synthesis.style.anatomy import lineage

_STIFFNESS = 0.2  # radians: a knee straighter than this gives way less, or it would snap
_DEEPEST_DROP = 0.1  # of a leg's length
_NEXT, _PREVIOUS = np.array([1, 2, 0]), np.array([2, 0, 1])


@dataclass(frozen=True, eq=False)
class Legs:
    """Both legs as a skeleton of their own, which is quicker to pose than the body. Left comes first."""

    skeleton: Skeleton
    joints: Ints  # of the body, that `skeleton` keeps
    slots: Ints  # of the body's sliding joints, likewise
    chain: Ints  # (3, 2) hips, knees and ankles in `skeleton`
    soles: Ints  # (2, points) each ankle and what hangs from it
    hinges: Floats  # (2, 3) the axis about which each knee closes, in its parent's axes
    up: Floats

    def pose(self, translations: Floats, rotations: Floats) -> tuple[Floats, Floats]:
        return self.skeleton.pose(translations[:, self.slots], rotations[:, self.joints])

    def reach(
        self,
        pose: tuple[Floats, Floats],
        rotations: Floats,
        targets: Floats,
        foot_axes: Floats,
        may_drop: bool,
    ) -> Floats:
        """Turns the legs in `rotations`, in place. Returns how far the body must come down in each frame."""
        places, axes = pose
        hip, knee, ankle = places[:, self.chain].swapaxes(0, 1)
        above_hip, above_knee, _ = axes[:, np.array(self.skeleton.parents)[self.chain]].swapaxes(0, 1)
        thigh, shin, wanted = knee - hip, ankle - knee, targets - hip
        drop = self._drop(thigh, shin, wanted) * may_drop
        wanted = wanted + drop[:, None, None] * self.up

        hinge = _times(above_knee, self.hinges)
        bend = _bend(thigh, shin, hinge, lengths(wanted))[..., None]
        bent = quaternions.to_matrices(quaternions.from_rotation_vectors(hinge * bend))
        aims = unit(thigh + _times(bent, shin)), unit(wanted)
        swing = unit(np.concatenate([_cross(*aims), 1.000001 + _dot(*aims)[..., None]], axis=-1))
        carried = quaternions.to_matrices(swing) @ bent @ axes[:, self.chain[2]]

        swing[..., :3] = _times(above_hip.swapaxes(-1, -2), swing[..., :3])
        hips, knees, ankles = self.joints[self.chain]
        before = np.stack(
            [swing, quaternions.from_rotation_vectors(self.hinges * bend), rotations[:, ankles]], 1
        )
        after = np.stack(
            [rotations[:, hips], rotations[:, knees], _turn(carried.swapaxes(-1, -2) @ foot_axes)], 1
        )
        rotations[:, self.joints[self.chain]] = quaternions.multiply(before, after)
        return drop

    def _drop(self, thigh: Floats, shin: Floats, wanted: Floats) -> Floats:
        """A standing leg straightens half of what it could, and the body comes down for the rest."""
        full, span = lengths(thigh) + lengths(shin), lengths(wanted)
        lacking = np.clip(span - (full + lengths(thigh + shin)) / 2, 0, _DEEPEST_DROP * full)
        standing = np.maximum(-(unit(wanted) @ self.up), 0) ** 2
        drop: Floats = (lacking * standing).max(axis=1)
        return drop


def legs_of(motion: Motion) -> Legs | None:
    """None unless the rig has two legs, each a chain of joints."""
    body, whole = motion.body, motion.skeleton
    if not body.has(*(f"{side}_{joint}" for side in SIDES for joint in LEG)):
        return None
    chain = np.array([[body.roles[f"{side}_{joint}"] for side in SIDES] for joint in LEG])
    lines = [lineage(whole, point) for point in range(len(whole.point_parents))]
    is_chain = all(hip in lines[knee][1:-1] and knee in lines[ankle][:-1] for hip, knee, ankle in chain.T)
    if not is_chain or chain.max() >= len(whole):
        return None
    soles = [[point for point, line in enumerate(lines) if ankle in line] for ankle in chain[2]]
    points = np.unique([point for sole in soles for end in sole for point in lines[end]])
    joints, tips = points[points < len(whole)], points[points >= len(whole)]
    numbers = {-1: -1} | {point: number for number, point in enumerate(points.tolist())}
    skeleton = Skeleton(
        tuple(whole.names[joint] for joint in joints),
        tuple(numbers[whole.parents[joint]] for joint in joints),
        whole.offsets[joints],
        tuple(whole.channels[joint] for joint in joints),
        tuple(numbers[whole.point_parents[tip]] for tip in tips),
        whole.tip_offsets[tips - len(whole)],
    )
    return Legs(
        skeleton,
        joints,
        np.flatnonzero(np.isin(whole.sliding, joints)),
        np.searchsorted(points, chain),
        np.searchsorted(points, [np.resize(sole, max(map(len, soles))) for sole in soles]),
        _hinges(motion, chain),
        np.array(body.up, np.float32),
    )


def _hinges(motion: Motion, chain: Ints) -> Floats:
    """As the take bends its knees; one that it never bends closes about the line between the hips."""
    places, axes = motion.pose(np.linspace(0, len(motion) - 1, 200).astype(int))
    hip, knee, ankle = places[:, chain].swapaxes(0, 1)
    normals = _cross(unit(knee - hip), unit(ankle - knee)) + 0.1 * unit(hip[:, :1] - hip[:, 1:])
    above_knee = axes[:, np.array(motion.skeleton.parents)[chain[1]]]
    return unit(_times(above_knee.swapaxes(-1, -2), normals).mean(axis=0))


def _bend(thigh: Floats, shin: Floats, hinge: Floats, span: Floats) -> Floats:
    """By how many radians the knee closes for the leg to measure `span`."""
    cosine = _dot(thigh, shin) - _dot(thigh, hinge) * _dot(shin, hinge)
    sine = _dot(_cross(thigh, shin), hinge)
    size = np.maximum(np.hypot(cosine, sine), 1e-20)
    wanted = cosine + (span**2 - lengths(thigh + shin) ** 2) / 2
    now, then = np.arccos(np.clip(np.stack([cosine, wanted]) / size, -1, 1))
    change: Floats = (then - now) * (1 - _STIFFNESS**2 / (now**2 + then**2 + _STIFFNESS**2))
    # A knee that is bent backwards has to come through straight before it can shorten the leg.
    backwards = now * (sine < 0) * np.maximum(cosine / size, 0)
    change += 2 * backwards * np.clip(change / _STIFFNESS, 0, 1)
    return change


def _turn(matrices: Floats) -> Floats:
    """The quaternions of rotation matrices that are well short of half a turn."""
    axis = matrices[..., _PREVIOUS, _NEXT] - matrices[..., _NEXT, _PREVIOUS]
    return unit(np.concatenate([axis, 1.000001 + np.einsum("...ii", matrices)[..., None]], axis=-1))


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return (matrices @ vectors[..., None])[..., 0]


def _dot(a: Floats, b: Floats) -> Floats:
    products: Floats = np.einsum("...i,...i->...", a, b)
    return products


def _cross(a: Floats, b: Floats) -> Floats:
    """`np.cross` spends longer on its arguments than on a few frames' arithmetic."""
    return a[..., _NEXT] * b[..., _PREVIOUS] - a[..., _PREVIOUS] * b[..., _NEXT]
