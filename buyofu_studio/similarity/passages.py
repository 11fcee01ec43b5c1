"""The distance between two stretches whose ends are known.

A step is warped whole onto the other stretch. A phrase is broken into probes of a second, and each finds its
own best fit: three strides of a walk then match ten, but a phrase with a part that the other lacks does not.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.numerics.time_warping import subsequence_dtw
from buyofu_studio.progress import Progress, nth_of, silent
from buyofu_studio.similarity.likeness import UNRELATED
from buyofu_studio.similarity.traces import RATE, Trace, usual_costs

_LONGEST_STEP, _PROBE = round(3.5 * RATE), round(RATE)  # samples
_MOST_PROBES, _MOST_PIECES = 6, 12
_MARGIN = 3  # samples more on each side, so that a boundary may be a little out
_FREEDOM = 2.0  # probes that may each fit anywhere fit this much better than a whole step does
_FARTHEST = 1.5 * UNRELATED


@dataclass(frozen=True, eq=False)
class Passage:
    """A stretch of movement, ready to be compared. Its size is bounded, however long the stretch."""

    probes: list[Floats]  # which are fitted to other passages
    rows: Floats  # to which their probes are fitted
    mean: Floats
    take_mean: Floats
    outline: Floats  # the mean of each third: a quick guide to which passages are worth comparing


def passage_of(trace: Trace, start: float, end: float) -> Passage:
    """Frames `start` to `end`."""
    first, last = trace.samples(start, end)
    own = trace.rows[first:last]
    if len(own) <= _LONGEST_STEP:
        probes, rows = [own], trace.rows[max(first - _MARGIN, 0) : last + _MARGIN]
    else:
        pieces = np.array_split(own, round(len(own) / _PROBE))
        probes = [pieces[index] for index in spread_indices(len(pieces), _MOST_PROBES)]
        rows = np.concatenate([pieces[index] for index in spread_indices(len(pieces), _MOST_PIECES)])
    # Its first and last poses are held, so that a step is still itself after a pause, and any probe fits.
    held = max(_MARGIN, (_LONGEST_STEP // 2 - len(rows)) // 2 + 2)
    rows = rows.take(np.arange(-held, len(rows) + held), axis=0, mode="clip")
    thirds = np.array_split(own if len(own) >= 3 else own.repeat(3, axis=0), 3)
    outline = np.concatenate([third.mean(axis=0) for third in thirds])
    return Passage(probes, rows, own.mean(axis=0), trace.mean, outline)


def distances(these: Sequence[Passage], those: Sequence[Passage], progress: Progress = silent) -> Floats:
    """`(these, those)`, the same whichever way round a pair is given."""
    there = _one_way(these, those, nth_of(progress, 0, 2))
    back = there if these is those else _one_way(those, these, nth_of(progress, 1, 2))
    apart: Floats = (there + back.T) / 2
    return apart


def likeliest(these: Sequence[Passage], those: Sequence[Passage], most: int) -> list[int]:
    """Up to `most` of `those`, in their order, among which each of `these` probably has its nearest."""
    if len(those) <= most:
        return list(range(len(those)))
    own, theirs = (np.stack([passage.outline for passage in listed]) for listed in (these, those))
    ranks = ((theirs**2).sum(axis=1) - 2 * own @ theirs.T).argsort(axis=1, kind="stable").argsort(axis=1)
    return sorted(ranks.min(axis=0).argsort(kind="stable")[:most].tolist())


def _one_way(these: Sequence[Passage], those: Sequence[Passage], progress: Progress) -> Floats:
    targets = np.concatenate([passage.rows for passage in those])
    starts = np.cumsum([0, *(len(passage.rows) for passage in those[:-1])])
    costs = np.empty((len(these), len(those)))
    for index, passage in enumerate(these):
        progress(index / len(these))
        fits = [subsequence_dtw.best_in_each(probe, targets, starts) for probe in passage.probes]
        costs[index] = np.mean(fits, axis=0) * (_FREEDOM if len(fits) > 1 else 1)
    usual = usual_costs(np.stack([one.mean for one in these]), np.stack([one.take_mean for one in those]))
    return np.minimum(costs / usual, _FARTHEST)
