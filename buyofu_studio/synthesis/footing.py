"""Keeping feet from skating where a join changes the stance: one stays planted, and the other steps."""

from dataclasses import replace

import numpy as np
from scipy.ndimage import gaussian_filter1d

from buyofu_studio.motion import SIDES, Motion
from buyofu_studio.numerics.arrays import Floats, Ints, lengths, unit
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.synthesis.placing import Stagehand, turns_of

# Lengths are in body heights.
_PLANTED = 0.005  # a foot this much higher than the other bears far less weight
_HIGHEST_STEP = 0.03
_STEP_SPEED = 0.1  # a second: a foot that is dragged this fast is lifted most of the way
_LEG = 0.48
_SOFT_KNEE = 0.15  # radians: a straight knee would have to snap to shorten the leg
_SETTLING = 0.2  # of the fade: the width over which each correction is spread
_BLOCK = 4096


def span_of(join: int, fade: float, count: int) -> slice:
    reach = int(np.ceil(fade))
    return slice(max(join - reach, 0), min(join + reach, count))


def feet_of(motion: Motion) -> Floats:
    """`(frames, sides, points, 3)` ankles and, where there are any, toes on the stage."""
    body = motion.body
    parts = [part for part in ("foot", "toe") if body.has(*(f"{side}_{part}" for side in SIDES))]
    points = np.array([[body.roles[f"{side}_{part}"] for part in parts] for side in SIDES], int)
    blocks = [motion.points(slice(at, at + _BLOCK))[:, points] for at in range(0, len(motion), _BLOCK)]
    return body.to_stage(np.concatenate(blocks))


def footed(motion: Motion, danced: Floats, joins: Ints, fades: Floats, stagehand: Stagehand) -> Motion:
    """`motion`, less the sliding and sinking that the fades have added to the feet as they were `danced`."""
    if not motion.body.is_human:
        return motion
    faded, heights = feet_of(motion), danced[..., 1]
    # Each frame belongs to the longest fade that reaches it.
    owners = np.full(len(motion), -1)
    for index in np.argsort(fades):
        owners[span_of(joins[index], fades[index], len(motion))] = index

    def spread(values: Floats) -> Floats:
        total = np.zeros_like(values)
        for index, (join, fade) in enumerate(zip(joins, fades, strict=True)):
            span = span_of(join, 2 * fade, len(motion))
            owned = values[span] * (owners[span] == index)[:, None]
            total[span] += gaussian_filter1d(owned, _SETTLING * fade, axis=0)
        return total

    slip = np.diff(faded - danced, axis=0, prepend=(faded - danced)[:1])[..., ::2]
    slip[joins] = slip[joins - 1]
    lowest = heights.min(axis=(1, 2))
    above = heights - lowest[:, None, None]
    drift = np.einsum("fsp,fspi->fi", _weights(above, owners), slip)
    shift = np.zeros((len(motion), 3))
    shift[:, ::2] = -np.cumsum(spread(drift), axis=0)
    shift[:, 1:2] = spread((lowest - faded[..., 1].min(axis=(1, 2)))[:, None])
    dragged = lengths(slip - drift[:, None, None]).min(axis=2) * motion.fps
    room = np.maximum(_HIGHEST_STEP - above.min(axis=2), 0)
    lifts = spread(room * np.tanh(dragged / _STEP_SPEED) ** 2)
    return stagehand.moved(_with_feet_lifted(motion, lifts, stagehand), shift)


def _weights(above: Floats, owners: Ints) -> Floats:
    """The share of weight on each point. While both feet are down, a join keeps to the one used more."""
    lead = np.bincount(owners + 1, above[:, 0].min(axis=1) - above[:, 1].min(axis=1))
    is_free = np.stack([lead > 0, lead <= 0], axis=1)[owners + 1]
    weights: Floats = np.exp(-above / _PLANTED - 3 * is_free[..., None])
    weights /= weights.sum(axis=(1, 2), keepdims=True)
    return weights


def _with_feet_lifted(motion: Motion, lifts: Floats, stagehand: Stagehand) -> Motion:
    """Hip and ankle bend half as far as the knee, which draws the foot straight up and keeps it level."""
    rotations, frames = turns_of(motion).copy(), np.flatnonzero(lifts.any(axis=1))
    places, part_frames = motion.points(frames), stagehand.anatomy.frames
    for side, lift in zip(SIDES, lifts[frames].T, strict=True):
        leg = [motion.body.roles[f"{side}_{joint}"] for joint in ("hip", "knee", "foot")]
        thigh, shin = np.moveaxis(unit(np.diff(places[:, leg], axis=1)), 1, 0)
        bent = np.hypot(lengths(thigh - shin) / 2, _SOFT_KNEE)
        angle = np.sqrt(bent**2 + 2 * lift / _LEG) - bent
        for joint, share in zip(leg, (-1, 2, -1), strict=True):
            if joint in part_frames:
                hinge = quaternions.to_matrices(part_frames[joint])[:, 1]
                bend = quaternions.from_rotation_vectors(share * angle[:, None] * hinge)
                rotations[frames, joint] = quaternions.multiply(rotations[frames, joint], bend)
    return replace(motion, rotations=rotations)
