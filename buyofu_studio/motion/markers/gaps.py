"""Filling the frames in which a marker was hidden."""

import numpy as np

from buyofu_studio.numerics.arrays import Bools, Floats, Ints, lengths
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.progress import Progress, silent

_BRIEF = 0.04  # seconds: a straight line serves for a gap as short as this
_SURVEY = 240  # frames
_CARRIERS, _CANDIDATES = 3, 8
_LEAP = 5  # times a marker's quickest ordinary step


def gaps_of(hidden: Bools) -> tuple[Ints, Ints, Ints]:
    """The marker, first frame and end frame (exclusive) of each gap in `(frames, markers)`."""
    changes = np.diff(hidden.T.astype(np.int8), axis=1, prepend=np.int8(0), append=np.int8(0))
    markers, starts = np.nonzero(changes > 0)
    return markers, starts, np.nonzero(changes < 0)[1]


def zeros_for_gaps(places: Floats, hidden: Bools) -> Bools:
    """Where a marker is written as 0, 0, 0 because it was hidden: it leaps there, unlike one that passes."""
    zeros: Bools = np.all(places == 0, axis=2)
    for marker in np.flatnonzero(zeros.any(axis=0)):
        seen = ~hidden[:, marker]
        steps, at_zero = lengths(np.diff(places[seen, marker], axis=0)), zeros[seen, marker]
        leaps, ordinary = steps[at_zero[1:] != at_zero[:-1]], steps[~at_zero[1:] & ~at_zero[:-1]]
        quick = np.percentile(ordinary, 95) if len(ordinary) else 0
        if not len(leaps) or not 0 < _LEAP * quick < np.median(leaps):
            zeros[:, marker] = False
    return zeros


def filled(places: Floats, hidden: Bools, fps: float, progress: Progress = silent) -> Floats:
    """A hidden marker is carried by the markers that keep their distance to it best and are in view.

    It is carried forwards from before the gap and backwards from after it, and the two are blended.
    """
    places = np.ascontiguousarray(np.where(hidden[..., None], 0, places), np.float32)
    markers, starts, ends = gaps_of(hidden)
    for marker in np.unique(markers):
        unseen, seen = np.flatnonzero(hidden[:, marker]), np.flatnonzero(~hidden[:, marker])
        for axis in range(3):
            places[unseen, marker, axis] = np.interp(unseen, seen, places[seen, marker, axis])
        neighbours = _neighbours(places, hidden, marker, seen[spread_indices(len(seen), _SURVEY)])
        for gap in np.flatnonzero((markers == marker) & (ends - starts > _BRIEF * fps)):
            progress(gap / len(markers))
            start, end = starts[gap], ends[gap]
            carriers = neighbours[~hidden[max(start - 1, 0) : end + 1, neighbours].any(axis=0)][:_CARRIERS]
            if len(carriers):
                edges = [edge for edge in (start - 1, end) if 0 <= edge < len(places)]
                guesses = [
                    _carried(places[edge, marker], places[edge, carriers], places[start:end, carriers])
                    for edge in edges
                ]
                share = np.linspace(0, 1, end - start + 2)[1:-1, None]
                places[start:end, marker] = (1 - share) * guesses[0] + share * guesses[-1]
    return places


def _neighbours(places: Floats, hidden: Bools, marker: int, frames: Ints) -> Ints:
    """The few markers that are nearest and steadiest in their distance, the best first."""
    together = ~hidden[frames] & (np.arange(hidden.shape[1]) != marker)
    others = np.flatnonzero(together.any(axis=0))
    distances = lengths((places[frames][:, others] - places[frames, marker, None]).astype(float))
    seen = together[:, others]
    looseness = distances.std(axis=0, where=seen) + 0.05 * distances.mean(axis=0, where=seen)
    return others[np.argsort(looseness)[:_CANDIDATES]]


def _carried(place: Floats, carriers: Floats, later: Floats) -> Floats:
    """`place` moved as `carriers` move to `(frames, carriers, 3)`. Fewer than three cannot turn it."""
    centre, centres = carriers.mean(axis=0), later.mean(axis=1)
    offset: Floats = place - centre
    if len(carriers) == _CARRIERS:
        left, _, right = np.linalg.svd(
            (later - centres[:, None]).swapaxes(1, 2) @ (carriers - centre).astype(float)
        )
        left[..., 2] *= np.linalg.det(left @ right)[:, None]
        offset = left @ right @ offset
    moved: Floats = centres + offset
    return moved
