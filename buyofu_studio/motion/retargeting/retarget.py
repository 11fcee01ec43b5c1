"""Putting a motion on another skeleton."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.spatial.transform import Rotation

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion.body_map import SIDES
from buyofu_studio.motion.recording import Motion
from buyofu_studio.motion.retargeting.anatomy import Anatomy, anatomy_of, world_rotations
from buyofu_studio.motion.skeleton import Skeleton
from buyofu_studio.numerics.arrays import Floats, Ints, lengths, unit
from buyofu_studio.numerics.rotations import quaternions

_BLOCK = 4096
_SAME_BONE = np.cos(np.radians(8))  # builds of one rig have limbs that lie this nearly alike at rest
_PHALANGES = 3


def retarget(motion: Motion, onto: Motion) -> Motion:
    """`motion` at its own rate on the skeleton of `onto`, in its units and axes and on its floor.

    Limbs point as they did and travel is scaled to the legs. Another build of the same rig keeps the
    rotations, and on the very same skeleton nothing changes. Raises `BuyofuError` if no body is shared.
    """
    if is_same_skeleton(motion.skeleton, onto.skeleton):
        return motion
    return Transfer(motion, onto).of(0, len(motion))


def is_same_skeleton(a: Skeleton, b: Skeleton) -> bool:
    return a is b or (
        (a.names, a.point_parents, a.channels) == (b.names, b.point_parents, b.channels)
        and np.array_equal(a.offsets, b.offsets)
        and np.array_equal(a.tip_offsets, b.tip_offsets)
    )


class Transfer:
    """Learns both rigs once from their whole takes, so that stretches carried over one by one agree."""

    def __init__(self, motion: Motion, onto: Motion) -> None:
        if motion.rotations is None or onto.rotations is None:
            raise BuyofuError(tr("A take of markers has no joint rotations to put on another skeleton."))
        self._motion, self._rotations = motion, motion.rotations
        self._source, self._target = source, target = Anatomy(motion), anatomy_of(onto)
        self._is_one_rig = _is_one_rig(source, target)
        if not self._is_one_rig and not (motion.body.is_human and onto.body.is_human):
            raise BuyofuError(tr("The skeletons differ, and two arms and two legs were not found in both."))
        self._axes = onto.body.upright.T @ motion.body.upright
        self._turn = Rotation.from_matrix(self._axes).as_quat().astype(np.float32)
        self._scale = _stride(target) / _stride(source)
        self._lift = np.zeros(3, np.float32)
        places = target.skeleton.pose(*self._posed(source.survey))[0]
        gaps = self._scale * _clearance(source, source.places) - _clearance(target, places)
        self._lift += np.median(gaps) * np.array(onto.body.up)

    def of(self, start: int, end: int) -> Motion:
        """Frames `start` to `end` of the motion, on the other skeleton."""
        blocks = [self._posed(np.arange(at, min(at + _BLOCK, end))) for at in range(start, end, _BLOCK)]
        translations, rotations = (
            np.concatenate(part, dtype=np.float32) for part in zip(*blocks, strict=True)
        )
        target = self._target
        return replace(
            self._motion,
            skeleton=target.skeleton,
            translations=translations,
            rotations=rotations,
            given_body=target.body,
        )

    def _posed(self, frames: Ints) -> tuple[Floats, Floats]:
        source, target = self._source, self._target
        places = self._motion.points(frames) @ self._axes.T
        translations = np.tile(target.usual_translations, (len(frames), 1, 1))
        rotations = self._rotations[frames]
        if not self._is_one_rig:
            world = quaternions.multiply(self._turn, world_rotations(source.skeleton, rotations))
            wanted = dict(self._part_rotations(world, places))
            rotations = self._local(wanted, places)
            # Spines differ in joints and curve, so the trunk is aimed as a whole.
            lean = quaternions.swing(
                target.trunk(target.skeleton.pose(translations, rotations)[0]), source.trunk(places)
            )
            for joint in target.chains["spine"][1:]:
                wanted[joint] = quaternions.multiply(lean, wanted[joint])
            rotations = self._local(wanted, places)
        elif np.array_equal(source.skeleton.sliding, target.skeleton.sliding):
            translations += self._scale * (self._motion.translations[frames] - source.usual_translations)
        if target.mover is not None:
            posed, axes = target.skeleton.pose(translations, rotations)
            shift = self._scale * source.body.centre(places) + self._lift - target.body.centre(posed)
            if (parent := target.skeleton.parents[target.skeleton.sliding[target.mover]]) >= 0:
                shift = np.einsum("fij,fi->fj", axes[:, parent], shift)
            translations[:, target.mover] += shift
        return translations, rotations

    def _part_rotations(self, world: Floats, places: Floats) -> Iterator[tuple[int, Floats]]:
        """The world rotation of each target joint that has a counterpart."""
        source, target = self._source, self._target

        def part(joint: int) -> Floats:
            return quaternions.multiply(world[:, joint], source.frames[joint])

        def given_to(joint: int, turns: Floats) -> tuple[int, Floats]:
            return joint, quaternions.multiply(turns, quaternions.inverse(target.frames[joint]))

        yield from (given_to(joint, part(source.body.roles["pelvis"])) for joint in target.hips)
        for name, chain in target.chains.items():
            if theirs := source.chains.get(name):
                for step, joint in enumerate(chain[1:], 1):
                    index, rest = divmod(step * (len(theirs) - 1), len(chain) - 1)
                    turns = part(theirs[index])
                    if rest:
                        turns = quaternions.slerp(turns, part(theirs[index + 1]), rest / (len(chain) - 1))
                    yield given_to(joint, turns)
        for name in target.bones.keys() & source.bones.keys():
            start, end = source.bones[name]
            turns = part(start)
            aim = quaternions.swing(quaternions.to_matrices(turns)[..., 0], places[:, end] - places[:, start])
            yield given_to(target.bones[name][0], quaternions.multiply(aim, turns))

    def _local(self, wanted: dict[int, Floats], places: Floats) -> Floats:
        """Local rotations that give the `wanted` world ones. Fingers are aimed, and other joints held."""
        target, phalanges = self._target, dict(self._phalanges(places))
        local = np.tile(target.usual_rotations, (len(places), 1, 1))
        world = np.empty_like(local)
        for joint, parent in enumerate(target.skeleton.parents):
            above = world[:, parent] if parent >= 0 else quaternions.IDENTITY
            turns = wanted[joint] if joint in wanted else quaternions.multiply(above, local[:, joint])
            if joint in phalanges:
                bone, direction = phalanges[joint]
                turns = quaternions.multiply(
                    quaternions.swing(quaternions.rotate(turns, bone), direction), turns
                )
            world[:, joint] = turns
            if joint in wanted or joint in phalanges:
                local[:, joint] = quaternions.multiply(quaternions.inverse(above), turns)
        return unit(local)

    def _phalanges(self, places: Floats) -> Iterator[tuple[int, tuple[Floats, Floats]]]:
        """Each finger joint, with its bone in its own axes and the way that the bone is to point."""
        source, target = self._source, self._target
        for finger in target.body.fingers.keys() & source.body.fingers.keys():
            ours, theirs = (pairwise(rig.body.fingers[finger][-_PHALANGES - 1 :]) for rig in (target, source))
            for (joint, tip), (start, end) in zip(ours, theirs, strict=False):
                yield (
                    joint,
                    (target.seen_from(joint, target.line(joint, tip)), places[:, end] - places[:, start]),
                )


def _is_one_rig(a: Anatomy, b: Anatomy) -> bool:
    """The same rotations make the same pose on both, but for the build."""
    if (a.skeleton.names, a.skeleton.parents, a.body.up) != (b.skeleton.names, b.skeleton.parents, b.body.up):
        return False
    if a.bones.get("left_hip") != b.bones.get("left_hip"):
        return False
    joints = [(parent, joint) for joint, parent in enumerate(a.skeleton.parents) if parent in a.body.members]
    bones = [bone for name, bone in a.bones.items() if not name.endswith("foot")] or joints
    starts, ends = np.array(bones, int).reshape(-1, 2).T
    rests = [rig.skeleton.pose(rig.usual_translations[None], None)[0][0] for rig in (a, b)]
    first, second = (unit(rest[ends] - rest[starts]) for rest in rests)
    return bool((lengths(first - second) ** 2 < 2 - 2 * _SAME_BONE).all())


def _stride(rig: Anatomy) -> float:
    """The length by which travel scales: that of the legs, so that planted feet stay planted."""
    if not rig.body.is_human:
        return rig.body.height
    bones = (rig.bones[f"{side}_{joint}"] for side in SIDES for joint in ("hip", "knee"))
    return float(sum(np.median(lengths(rig.line(*bone))) for bone in bones))


def _clearance(rig: Anatomy, places: Floats) -> Floats:
    """How far the lowest point of the body is above the floor."""
    lowest: Floats = (places[:, list(rig.body.members)] @ np.array(rig.body.up)).min(axis=1)
    return lowest - rig.body.floor
