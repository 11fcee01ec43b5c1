"""Keeping a blend's feet under its body, though the two dancers stand apart and face different ways.

Whatever would move a foot for that reason is averaged over each stance, so that it changes only
while the foot steps. Places on the floor are complex numbers here, and a turn is a product.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats, Ints, lengths
from buyofu_studio.numerics.interpolation import brackets, lerp, rows_at
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.synthesis.style.anatomy import lineage, world_turns
from buyofu_studio.synthesis.style.legs import Legs

_PLANTED = 0.1  # body heights a second: a slower foot is not stepping
_STRIDE = 0.06  # body heights that a foot covers to catch up with a change
_OPPOSED = np.radians(60)  # this near to facing opposite ways, two dancers have no halfway facing


@dataclass(frozen=True, eq=False)
class Stances:
    """A foot's way is cut into strides of equal length, so a stance, however long, lies within one."""

    strides: Floats  # (frames of A, feet) which stride the foot is in, as a fractional row of the next two
    moments: Floats  # (strides,) the middle of each, as a place among the keys
    layouts: NDArray[np.complex128]  # (strides, 4) A's pelvis to its foot, B's likewise, A's to B's, B's turn
    across: Floats  # (2, 3) the world directions of 1 and of i

    def held(self, frames_a: Floats, read: Callable[[Floats], Floats]) -> Floats:
        """`(frames, feet, n)`: what `read` gives at places among the keys, held while the foot stands."""
        before, share = brackets(rows_at(self.strides, frames_a), len(self.moments))
        earlier, later = read(self.moments[np.stack([before, before + 1])])
        return lerp(earlier, later, share[..., None])

    def shift(self, frames_a: Floats, of_legs: Floats, of_pelvis: Floats) -> Floats:
        """`(frames, feet, 3)` from a blend of the feet's places to their places under the blended pelvis."""
        layouts = rows_at(self.layouts, rows_at(self.strides, frames_a))
        foot_a, foot_b, apart = layouts[..., 0], layouts[..., 1], layouts[..., 2]
        turn = np.angle(layouts[..., 3])
        turned = np.exp(1j * turn * of_pelvis) * lerp(foot_a, foot_b * np.exp(-1j * turn), of_legs)
        trust = np.minimum((np.pi - np.abs(turn)) / _OPPOSED, 1)
        shift = trust * (turned - lerp(foot_a, foot_b, of_legs)) + (of_pelvis - of_legs) * apart
        places: Floats = np.stack([shift.real, shift.imag], axis=-1) @ self.across
        return places


def stances_of(
    a: Motion, b: Motion, keys: Ints, frames_b: Floats, legs: Legs, places: tuple[Floats, Floats]
) -> Stances:
    """`places` holds, for each take, `(frames, 6, 3)`: both ankles, both hips, and both feet's travel."""
    frames = np.arange(len(a), dtype=float)
    matched = np.stack([places[0], rows_at(places[1], frames_b)], axis=1)
    fastest = moves(matched[:, :, 4:]).max(axis=1) / a.body.height
    covered = np.maximum(fastest - _PLANTED / a.fps, 0).cumsum(axis=0)

    across = a.body.upright[[2, 0]]
    on_floor = matched @ (across[0] + 1j * across[1])
    pelvises = on_floor[..., 2:4].mean(axis=2)
    feet, apart = on_floor[..., :2] - pelvises[..., None], pelvises[:, 1] - pelvises[:, 0]
    turn = _turn_between(a, b, np.rint(frames_b).astype(int), legs)
    moments = np.interp(frames, keys[:, 0], np.arange(len(keys)))
    strides, means = np.empty(covered.shape), np.empty((0, 5), complex)
    for side, way in enumerate(covered.T / _STRIDE):
        rows, own = _by_stride(way, np.column_stack([moments, feet[..., side], apart, turn]))
        strides[:, side], means = len(means) + rows, np.concatenate([means, own])
    return Stances(strides, means[:, 0].real, means[:, 1:], across)


def slip_of(travel: Floats, fps: float) -> Floats:
    """How far a foot has crept from the middle of its stance, given its path in body heights."""
    steps = np.diff(travel, axis=0, prepend=travel[:1]).astype(float)
    standing = np.clip(2 - lengths(steps) * fps / _PLANTED, 0, 1)
    crept = (steps * standing[:, None]).cumsum(axis=0)
    rows, means = _by_stride((lengths(steps) * (1 - standing)).cumsum() / _STRIDE, crept)
    slip: Floats = crept - rows_at(np.concatenate([means, means[-1:]]), rows)
    return slip


def _by_stride(way: Floats, values: NDArray[Any]) -> tuple[Floats, NDArray[Any]]:
    """Each frame's fractional row among the strides of its `way`, and each stride's mean of `values`."""
    numbers, firsts, counts = np.unique(way.astype(int), return_index=True, return_counts=True)
    return np.interp(way, numbers + 0.5, np.arange(len(numbers))), np.add.reduceat(values, firsts) / counts[
        :, None
    ]


def moves(places: Floats) -> Floats:
    """How far each place is from that of the frame before."""
    return lengths(np.diff(places, axis=0, prepend=places[:1]))


def _turn_between(a: Motion, b: Motion, frames_b: Ints, legs: Legs) -> NDArray[np.complex64]:
    """About the vertical, from A's pelvis to B's. Unlike a heading, it holds for dancers who lie down."""
    left, right = (set(lineage(a.skeleton, hip)) for hip in legs.joints[legs.chain[0]])
    pelvis = max(left & right, default=0)
    gap = quaternions.multiply(world_turns(b, pelvis)[frames_b], quaternions.inverse(world_turns(a, pelvis)))
    turn: NDArray[np.complex64] = (gap[:, 3] + 1j * (gap[:, :3] @ legs.up)) ** 2
    return turn
