"""A take as base motion × style: steady turns from one key pose to the next, and what the dancer adds."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.interpolation import brackets
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import Progress, silent

_BLOCK = 2048
RAMP = 0.2  # of the time between two keys
_WIDEST_TURN = np.radians(160)  # beyond half a turn, a slerp goes the other way round


@dataclass(frozen=True, eq=False)
class Decomposition:
    keys: Ints  # the frames between which the base motion runs
    ramp: float  # see `base_share`
    poses: Motion  # one frame for each key
    turns: Floats  # (frames, joints, 3) the style, as rotation vectors
    shifts: Floats  # (frames, sliding joints, 3) the style, as departures from a straight path


def base_share(share: Floats, ramp: float) -> Floats:
    """How far the base motion has come, a `share` of the way between two keys.

    Its speed is constant but for a `ramp` at each end. Were it to turn a corner at the key, the style
    would hold the opposite corner, and the two would no longer cancel once mixed in different ratios.
    """
    if not ramp:
        return share
    starting, stopping = np.maximum(ramp - share, 0), np.maximum(share - (1 - ramp), 0)
    come: Floats = (share - ramp / 2 + (starting**2 - stopping**2) / (2 * ramp)) / (1 - ramp)
    return np.clip(come, 0, 1)


def rotations_of(motion: Motion) -> Floats:
    if motion.rotations is None:
        raise BuyofuError(tr("Blending needs joint rotations, and a marker recording has only positions."))
    return motion.rotations


def decompose(
    motion: Motion, keys: Ints, places: Floats, ramp: float, progress: Progress = silent
) -> Decomposition:
    """`places` says of each frame how far it has come, counted in keys."""
    rotations = rotations_of(motion)
    poses = motion.at(keys.astype(float), motion.fps)
    turns, shifts = np.empty((*rotations.shape[:2], 3), np.float32), np.empty_like(motion.translations)
    before, share = brackets(places, len(keys))
    places = before + base_share(share, ramp)
    for start in range(0, len(motion), _BLOCK):
        progress(start / len(motion))
        block = slice(start, start + _BLOCK)
        base = poses.at(places[block], motion.fps)
        style = quaternions.multiply(quaternions.inverse(rotations_of(base)), rotations[block])
        turns[block] = quaternions.to_rotation_vectors(style)
        shifts[block] = motion.translations[block] - base.translations
    return Decomposition(keys, ramp, poses, turns, shifts)


def keys_between(a: Motion, b: Motion, anchors: Ints, course: Floats) -> Ints:
    """`(keys, 2)`: the anchors, and more along the `course` wherever a joint turns too far between two."""
    if max(a.first_danced_frame, b.first_danced_frame) and anchors[1].min() > 1:
        anchors = np.insert(anchors, 1, 1, axis=0)  # the leap out of a calibration pose is not stretched
    keys, spans = [anchors[0]], list(pairwise(anchors))[::-1]
    while spans:
        start, end = spans.pop()
        if (end - start).min() >= 2 and any(map(_turns_far, (a, b), start, end)):
            halfway = (start[0] + end[0]) // 2
            middle = np.array([halfway, np.clip(round(course[halfway]), start[1] + 1, end[1] - 1)])
            spans += [(middle, end), (start, middle)]
        else:
            keys.append(end)
    return np.array(keys)


def _turns_far(motion: Motion, start: int, end: int) -> bool:
    turns = rotations_of(motion)[start : end + 1]
    nearness = np.abs(np.einsum("fji,eji->efj", turns, turns[[0, -1]]))
    return bool(nearness.min() < np.cos(_WIDEST_TURN / 2))
