"""Paths through places in a row, where every hop has a score.

`scores[end, back]` is that of the hop to place `end` from place `end - back - 1`, and minus infinity
where that hop is forbidden. A path leads from the first place to the last, and there must be one.
"""

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.jit import kernel

_BISECTIONS = 24


def hop_starts(places: int, reach: int) -> Ints:
    """`(places, reach)`: where each hop starts. It is negative for hops from before the first place."""
    return np.arange(places)[:, None] - np.arange(reach) - 1


def best_path(scores: Floats) -> Ints:
    """The places on the path with the highest total."""
    starts, path = _best_starts(np.ascontiguousarray(scores, float))[0], [len(scores) - 1]
    while path[-1]:
        path.append(starts[path[-1]])
    return np.array(path[::-1])


def best_total(scores: Floats) -> float:
    """The total of the best path; minus infinity if there is none."""
    return float(_best_starts(np.ascontiguousarray(scores, float))[1])


def path_of_length(scores: Floats, hops: int) -> Ints | None:
    """A good path of exactly so many hops, or None if the search finds none.

    A toll on every hop is bisected. Where that skips over the number, as among equal hops, the start
    of the path with too many is joined to the end of the one with too few.
    """
    high = 4 * float(np.abs(scores[np.isfinite(scores)]).max()) + 1
    low = -high
    many, few = best_path(scores - low), best_path(scores - high)
    if not len(few) <= hops + 1 <= len(many):
        return None
    for _ in range(_BISECTIONS):
        toll = (low + high) / 2
        path = best_path(scores - toll)
        if len(path) == hops + 1:
            return path
        if len(path) > hops:
            low, many = toll, path
        else:
            high, few = toll, path
    return _joined(scores - low, many, few, hops)


def _joined(scores: Floats, many: Ints, few: Ints, hops: int) -> Ints | None:
    """The best path of so many hops that follows `many`, takes one hop across, and follows `few`."""

    def score(starts: Ints, ends: Ints) -> Floats:
        back = ends - starts - 1
        allowed = (back >= 0) & (back < scores.shape[1])
        return np.where(allowed, scores[ends, back * allowed], -np.inf)

    before, after = (np.append(0, np.cumsum(score(path[:-1], path[1:]))) for path in (many, few))
    joins = np.arange(1, len(few))
    leaves = joins + hops - len(few)
    totals = before[leaves] + score(many[leaves], few[joins]) - after[joins]
    best = totals.argmax()
    return np.append(many[: leaves[best] + 1], few[joins[best] :]) if np.isfinite(totals[best]) else None


def hop_chances(scores: Floats) -> Floats:
    """The chance of each hop, if a path is as likely as the exponential of its total."""
    return _hop_chances(np.ascontiguousarray(scores, float))


@kernel
def _best_starts(scores: Floats) -> tuple[Ints, float]:
    totals, starts = np.full(len(scores), -np.inf), np.zeros(len(scores), np.int64)
    totals[0] = 0
    for end in range(1, len(scores)):
        best, best_back = -np.inf, end - 1
        for back in range(min(end, scores.shape[1])):
            total = totals[end - back - 1] + scores[end, back]
            if total > best:
                best, best_back = total, back
        totals[end], starts[end] = best, end - best_back - 1
    return starts, totals[-1]


@kernel
def _hop_chances(scores: Floats) -> Floats:
    """Forwards, the share of the paths into a place that take each hop; backwards, those shares spent."""
    size, reach = scores.shape
    totals, chances = np.zeros(size), np.zeros((size, reach))
    for end in range(1, size):
        hops, top, mass = min(end, reach), -np.inf, 0.0
        for back in range(hops):
            top = max(top, totals[end - back - 1] + scores[end, back])
        totals[end] = top
        if top > -np.inf:
            for back in range(hops):
                chances[end, back] = np.exp(totals[end - back - 1] + scores[end, back] - top)
                mass += chances[end, back]
            for back in range(hops):
                chances[end, back] /= mass
            totals[end] += np.log(mass)
    visits = np.zeros(size)
    visits[-1] = 1
    for end in range(size - 1, 0, -1):
        for back in range(min(end, reach)):
            chances[end, back] *= visits[end]
            visits[end - back - 1] += chances[end, back]
    return chances
