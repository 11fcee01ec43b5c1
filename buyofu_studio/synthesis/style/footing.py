"""Where a blend's feet belong. Blended joint angles alone would let them slide and sink.

The ankles' places are blended on the floor, as base and style like everything else. Their base advances
with the distance that the foot has covered, not with time, so a planted foot stands still in both.
What a planted foot slips is kept apart: it is no part of a style, and fades away from its own dancer.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats, Ints, lengths, unit
from buyofu_studio.numerics.interpolation import lerp, rows_at
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import Progress, nth_of
from buyofu_studio.synthesis.style.anatomy import world_turns
from buyofu_studio.synthesis.style.decomposition import rotations_of
from buyofu_studio.synthesis.style.legs import Legs, legs_of
from buyofu_studio.synthesis.style.stances import Stances, moves, slip_of, stances_of

_BLOCK = 4096
_UNLIKE, _ALIKE = np.cos(np.radians([150, 110]) / 2)  # feet further apart than this have no average
_FADE = 0.2  # seconds
_BASE, _STYLE, _SLIP, _TURN, _LOWEST = slice(0, 3), slice(3, 6), slice(6, 9), slice(9, 13), 13  # columns


@dataclass(frozen=True, eq=False)
class Footing:
    legs: Legs
    feet: tuple[Floats, Floats]  # of A and of B, each (frames, 2, columns)
    trust: Floats  # (frames of A, 2) from 0 to 1: how far these places overrule the blended joint angles
    stances: Stances
    floor: float
    common_slip: float  # from 0 to 1: how far the two slip alike, which then belongs to the dance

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
        targets += a[..., _SLIP] * self._slip_left(of_pose) + b[..., _SLIP] * self._slip_left(1 - of_pose)
        likeness = np.einsum("...i,...i->...", a[..., _TURN], b[..., _TURN])[..., None]
        turns = unit(lerp(a[..., _TURN], b[..., _TURN] * np.copysign(1, likeness), of_pose))

        ankles, up = self.legs.chain[2], self.legs.up
        own_places, own_axes = pose[0][:, ankles], pose[1][:, ankles]
        trust = rows_at(self.trust, sources[0])[..., None]
        targets = lerp(own_places, targets, trust)
        axes = lerp(own_axes, quaternions.to_matrices(turns), trust[..., None])

        soles = (pose[0][:, self.legs.soles] - own_places[:, :, None]) @ own_axes @ axes.swapaxes(-1, -2)
        lowest = targets @ up + (soles @ up).min(axis=2)
        floor = np.minimum(np.minimum(a[..., _LOWEST], b[..., _LOWEST]), self.floor)
        return targets + np.maximum(floor - lowest, 0)[..., None] * up, axes

    def _slip_left(self, departure: Floats) -> Floats:
        """The share of a dancer's slip that stays, at a ratio this far from that dancer."""
        share: Floats = lerp(
            np.maximum(1 - np.abs(departure), 0) ** 2, np.clip(1 - departure, 0, 1), self.common_slip
        )
        return share


def footing_of(a: Motion, b: Motion, keys: Ints, course: Floats, progress: Progress) -> Footing | None:
    legs = legs_of(a)
    if legs is None:
        return None
    feet_a, places_a = _feet(a, legs, keys[:, 0], nth_of(progress, 0, 2))
    feet_b, places_b = _feet(b, legs, keys[:, 1], nth_of(progress, 1, 2))
    matched = rows_at(feet_b[..., _TURN], course)
    trust = _trust(np.einsum("...i,...i->...", feet_a[..., _TURN], matched), round(_FADE * a.fps))
    stances = stances_of(a, b, keys, course, legs, (places_a, places_b))
    slips = [np.diff(slip, axis=0) for slip in (feet_a[..., _SLIP], rows_at(feet_b[..., _SLIP], course))]
    common = max(2 * (slips[0] * slips[1]).sum() / (np.square(slips).sum() + 1e-20), 0)
    return Footing(legs, (feet_a, feet_b), trust, stances, a.body.floor, float(common))


def _trust(likeness: Floats, reach: int) -> Floats:
    """Fades to 0 wherever the feet point opposite ways, which is where `likeness` changes its sign."""

    def around(values: Floats) -> Floats:
        return sliding_window_view(np.pad(values, ((reach, reach), (0, 0)), "edge"), 2 * reach + 1, axis=0)

    least = np.maximum(around(likeness).min(axis=-1), -around(likeness).max(axis=-1))
    trust: Floats = around(np.interp(least, (_UNLIKE, _ALIKE), (0, 1))).mean(axis=-1)
    return trust


def _feet(motion: Motion, legs: Legs, keys: Ints, progress: Progress) -> tuple[Floats, Floats]:
    """The feet's columns, and the places that `stances_of` asks for."""
    feet = np.empty((len(motion), 2, _LOWEST + 1), np.float32)
    places = np.empty((len(motion), 6, 3), np.float32)
    soles = np.empty((len(motion), *legs.soles.shape, 3), np.float32)
    for start in range(0, len(motion), _BLOCK):
        progress(start / len(motion))
        block = slice(start, start + _BLOCK)
        posed = legs.pose(motion.translations[block], rotations_of(motion)[block])[0]
        places[block, :4], soles[block] = posed[:, legs.chain[[2, 0]].ravel()], posed[:, legs.soles]
    feet[..., _LOWEST] = (soles @ legs.up).min(axis=2)
    places[:, 4:] = _travel(soles / motion.body.height) * motion.body.height
    for side, ankle in enumerate(legs.joints[legs.chain[2]]):
        foot = feet[:, side]
        foot[:, _SLIP] = slip_of(places[:, 4 + side] / motion.body.height, motion.fps) * motion.body.height
        travel = places[:, 4 + side] - foot[:, _SLIP]
        covered = (moves(travel).astype(float) + 1e-9 * motion.body.height).cumsum()
        straight = rows_at(travel[keys], np.interp(covered, covered[keys], np.arange(len(keys))))
        foot[:, _STYLE] = travel - straight
        foot[:, _BASE] = places[:, side] - foot[:, _STYLE] - foot[:, _SLIP]
        foot[:, _TURN] = quaternions.continuous(world_turns(motion, ankle))
    return feet, places


def _travel(soles: Floats) -> Floats:
    """Each foot's path by its stillest point, so that rolling on the heel or the toes is no travel."""
    steps = np.diff(soles, axis=0, prepend=soles[:1]).astype(float)
    weights = (lengths(steps)[..., None] + 1e-6) ** -4
    travel: Floats = ((steps * weights).sum(axis=2) / weights.sum(axis=2)).cumsum(axis=0)
    return travel
