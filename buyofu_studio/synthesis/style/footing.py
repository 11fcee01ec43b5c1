"""Where a blend's feet belong. Blended joint angles alone would let them slide and sink.

The ankles' places are blended on the floor, as base and style like everything else. Their base advances
with the distance that the foot has covered, not with time, so a planted foot is still in both.
"""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.numerics import quaternions
from buyofu_studio.numerics.arrays import Floats, Ints, lengths, unit
from buyofu_studio.numerics.interpolation import lerp, rows_at
from buyofu_studio.progress import Progress, nth_of
from buyofu_studio.synthesis.style.anatomy import lineage
from buyofu_studio.synthesis.style.decomposition import rotations_of
from buyofu_studio.synthesis.style.legs import Legs, legs_of

_BLOCK = 4096
_PLANTED = 0.1  # body heights a second: a slower foot is not stepping
_STRIDE = 0.1  # body heights that a foot covers to catch up with a change of ratio
_ALIKE = 0.5  # the cosine of half the angle beyond which two feet point too differently to be averaged
_BASE, _STYLE, _TURN, _LOWEST = slice(0, 3), slice(3, 6), slice(6, 10), 10  # the columns of a foot


@dataclass(frozen=True, eq=False)
class Footing:
    legs: Legs
    feet: tuple[Floats, Floats]  # of A and of B, each (frames, 2, columns)
    clocks: Floats  # (frames of A, 2) a place among the keys that stands still while the foot is planted
    floor: float

    def aims(
        self,
        pose: tuple[Floats, Floats],
        sources: tuple[Floats, ...],
        ratios: Floats,
        strength: float,
        shift: Floats,
    ) -> tuple[Floats, Floats]:
        """World places and axes for the ankles of the blended `pose`.

        `ratios` is `(frames, 2, 2)`: for each foot, those of pose and style. `shift` is added to the places.
        """
        a, b = map(rows_at, self.feet, sources)
        of_pose, of_style = ratios[..., :1], ratios[..., 1:]
        targets: Floats = lerp(a[..., _BASE], b[..., _BASE], of_pose) + shift
        targets += strength * lerp(a[..., _STYLE], b[..., _STYLE], of_style)
        likeness = np.einsum("...i,...i->...", a[..., _TURN], b[..., _TURN])[..., None]
        turns = unit(lerp(a[..., _TURN], b[..., _TURN] * np.copysign(1, likeness), of_pose))

        ankles, up = self.legs.chain[2], self.legs.up
        own_places, own_axes = pose[0][:, ankles], pose[1][:, ankles]
        trust = np.minimum(np.abs(likeness) / _ALIKE, 1)
        targets = lerp(own_places, targets, trust)
        axes = lerp(own_axes, quaternions.to_matrices(turns), trust[..., None])

        soles = (pose[0][:, self.legs.soles] - own_places[:, :, None]) @ own_axes @ axes.swapaxes(-1, -2)
        lowest = targets @ up + (soles @ up).min(axis=2)
        floor = np.minimum(np.minimum(a[..., _LOWEST], b[..., _LOWEST]), self.floor)
        return targets + np.maximum(floor - lowest, 0)[..., None] * up, axes


def footing_of(a: Motion, b: Motion, keys: Ints, progress: Progress) -> Footing | None:
    legs = legs_of(a)
    if legs is None:
        return None
    feet = (
        _feet(a, legs, keys[:, 0], nth_of(progress, 0, 2)),
        _feet(b, legs, keys[:, 1], nth_of(progress, 1, 2)),
    )
    frames = np.arange(len(a), dtype=float)
    matched = feet[0], rows_at(feet[1], np.interp(frames, keys[:, 0], keys[:, 1]))
    moves = np.maximum(*(_moves(foot[..., _BASE] + foot[..., _STYLE]) for foot in matched)) / a.body.height
    covered = np.maximum(moves - _PLANTED / a.fps, 0).cumsum(axis=0)
    places = np.interp(frames, keys[:, 0], np.arange(len(keys)))
    return Footing(legs, feet, np.column_stack([_clock(foot, places) for foot in covered.T]), a.body.floor)


def _feet(motion: Motion, legs: Legs, keys: Ints, progress: Progress) -> Floats:
    rotations, feet = rotations_of(motion), np.empty((len(motion), 2, _LOWEST + 1), np.float32)
    for start in range(0, len(motion), _BLOCK):
        progress(start / len(motion))
        block = slice(start, start + _BLOCK)
        places = legs.pose(motion.translations[block], rotations[block])[0]
        feet[block, :, _STYLE] = places[:, legs.chain[2]]
        feet[block, :, _LOWEST] = (places[:, legs.soles] @ legs.up).min(axis=2)
    for foot, ankle in zip(feet.swapaxes(0, 1), legs.joints[legs.chain[2]], strict=True):
        turns = reduce(
            quaternions.multiply, (rotations[:, joint] for joint in lineage(motion.skeleton, ankle))
        )
        foot[:, _TURN] = quaternions.continuous(turns)
        covered = (_moves(foot[:, _STYLE]).astype(float) + 1e-9 * motion.body.height).cumsum()
        foot[:, _BASE] = rows_at(foot[keys, _STYLE], np.interp(covered, covered[keys], np.arange(len(keys))))
        foot[:, _STYLE] -= foot[:, _BASE]
    return feet


def _moves(places: Floats) -> Floats:
    return lengths(np.diff(places, axis=0, prepend=places[:1]))


def _clock(covered: Floats, places: Floats) -> Floats:
    """`places` averaged over each stride, and then read by the distance `covered`."""
    numbers, strides, counts = np.unique(covered // _STRIDE, return_inverse=True, return_counts=True)
    return np.interp(covered, (numbers + 0.5) * _STRIDE, np.bincount(strides, places) / counts)
