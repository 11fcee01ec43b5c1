"""Which moments of one take resemble which."""

import numpy as np
from scipy.ndimage import minimum_filter1d

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.similarity.likeness import SAME_STEP
from buyofu_studio.similarity.traces import RATE, Trace, usual_costs

_SURROUNDINGS = np.arange(-12, 13, 3)  # samples around a moment, by which it is known
_EARSHOT, _BLOCK = round(60 * RATE), 512  # a moment's repeats are looked for only so far away
_MOST_REPEATS = 6
_FADED = 0.8 * SAME_STEP  # the distance at which a repeat counts for 1/e
_ITSELF, _SMEAR = 8, 3  # samples


def moment_distances(trace: Trace, these: Ints, those: Ints) -> Floats:
    """`(these, those)`: how far apart the movement around each two samples is, at its own tempo."""
    own, theirs = (trace.rows.take(at[:, None] + _SURROUNDINGS, axis=0, mode="clip") for at in (these, those))
    products = own.reshape(len(these), -1) @ theirs.reshape(len(those), -1).T
    apart: Floats = (1 - products / len(_SURROUNDINGS)) / usual_costs(own.mean(axis=1), trace.mean)[:, None]
    return apart


def over_repeats(trace: Trace, values: Floats) -> Floats:
    """`values`, one for each sample, averaged over the times that each moment is danced."""
    count, shifts = len(values), np.arange(-_SMEAR, _SMEAR + 1)
    totals, weights = values.astype(float), np.ones(count)
    for first in range(0, count, _BLOCK):
        these = np.arange(first, min(first + _BLOCK, count))
        those = np.arange(max(0, first - _EARSHOT), min(count, these[-1] + _EARSHOT))
        apart = moment_distances(trace, these, those)
        # Only a dip is a repeat: the slopes beside it, and beside the moment itself, merely resemble it.
        is_dip = (apart <= minimum_filter1d(apart, _ITSELF + 1)) & (abs(these[:, None] - those) >= _ITSELF)
        apart[~is_dip] = np.inf
        nearest = apart.argpartition(min(_MOST_REPEATS, len(those) - 1))[:, :_MOST_REPEATS]
        likeness = np.exp(-((np.take_along_axis(apart, nearest, 1) / _FADED) ** 2)) / len(shifts)
        for shift in shifts:
            here, there = (these + shift).clip(0, count - 1), (those[nearest] + shift).clip(0, count - 1)
            np.add.at(totals, here, (likeness * values[there]).sum(axis=1))
            np.add.at(weights, here, likeness.sum(axis=1))
    means: Floats = totals / weights
    return means


def map_of(trace: Trace, most: int) -> Floats:
    """The distances between up to `most` evenly spread moments, the same either way round."""
    moments = spread_indices(len(trace.rows), most)
    apart = moment_distances(trace, moments, moments)
    return (apart + apart.T) / 2
