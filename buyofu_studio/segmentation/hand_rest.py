"""Finding movements that set out from a resting hand and return to it, though the rest itself drifts."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter1d, median_filter

from buyofu_studio.numerics.arrays import Bools, Floats, Ints, lengths
from buyofu_studio.numerics.interpolation import rows_at

# Each of these is multiplied by the scale.
_REST_SPAN, _REACH_SPAN, _SHORTEST = 12, 4, 0.3
_SAMPLES_OF_REST = 49
_AWAY = 0.4  # of the furthest that the hand goes about then
_LEAST_AWAY = 15.0  # degrees


@dataclass(frozen=True, eq=False)
class Outings:
    edges: Ints
    rests: Bools  # of each stretch between the edges; rests and movements take turns
    offsets: Floats  # (frames, angles) from the rest of the moment


def outings_of(poses: Floats, scale_frames: float, shortest: int) -> Outings:
    offsets = poses - _rest(poses, scale_frames)
    distance = lengths(offsets)
    reach = maximum_filter1d(distance, round(_REACH_SPAN * scale_frames) | 1)
    away = distance > np.maximum(_AWAY * reach, _LEAST_AWAY)
    cuts: list[int] = []
    for cut in np.flatnonzero(away[1:] != away[:-1]) + 1:
        if cuts and cut - cuts[-1] < max(shortest, _SHORTEST * scale_frames):
            cuts.pop()
        else:
            cuts.append(int(cut))
    # Too short a stretch at either end of the take joins its one neighbour.
    starts_away = away[0] != any(cut < shortest for cut in cuts)
    edges = [0, *(cut for cut in cuts if shortest <= cut <= len(poses) - shortest), len(poses)]
    return Outings(np.array(edges), np.arange(len(edges) - 1) % 2 == starts_away, offsets)


def _rest(poses: Floats, scale_frames: float) -> Floats:
    """Where the hand mostly is about each frame."""
    step = max(_REST_SPAN * scale_frames / _SAMPLES_OF_REST, 1)
    frames = np.minimum(np.arange(len(poses) // step + 2) * step, len(poses) - 1).astype(int)
    return rows_at(median_filter(poses[frames], (_SAMPLES_OF_REST, 1)), np.arange(len(poses)) / step)
