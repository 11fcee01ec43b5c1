"""From scored rows of keys to the best places in recordings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.ndimage import uniform_filter1d

from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.project.library.shelves import Shelf, motion_of

_MOST_OVERLAP = 0.25  # of the shorter of two places


class Place(NamedTuple):
    id: int
    start: int
    end: int
    score: float


def best(shelf: Shelf, scores: Floats, top: int) -> Iterator[Place]:
    """The `top` rows, best first, leaving out those scored minus infinity."""
    lowest = np.partition(scores, -top)[-top] if top < len(scores) else -np.inf
    rows = np.flatnonzero((scores >= lowest) & (scores > -np.inf))
    for row in rows[np.argsort(-scores[rows], kind="stable")][:top]:
        start, end = shelf.frames[row].tolist()
        yield Place(int(shelf.ids[row]), start, end, float(scores[row]))


def best_apart(shelf: Shelf, scores: Floats, once_each: bool) -> Iterator[Place]:
    return without_repeats(best(shelf, scores, len(shelf)), once_each)


def without_repeats(places: Iterable[Place], once_each: bool = False) -> Iterator[Place]:
    """Those that keep clear of the earlier ones or, with `once_each`, of their recordings."""
    taken: defaultdict[int, list[Place]] = defaultdict(list)
    for place in places:
        earlier = taken[motion_of(place.id)]
        if not any(once_each or _overlap(place, other) for other in earlier):
            earlier.append(place)
            yield place


def runs_of(windows: Shelf, seconds: float, longest: float) -> Shelf:
    """Runs of windows that last about `seconds`, in the recordings of over `longest` seconds."""
    length = float(np.median(np.diff(windows.frames)[:, 0] / windows.fps))
    count = max(1, round(2 * seconds / length) - 1)  # windows overlap by half
    firsts = np.arange(len(windows) - count + 1)
    motions = windows.motions
    firsts = firsts[(motions[firsts] == motions[firsts + count - 1]) & (windows.seconds[firsts] > longest)]
    middles = firsts + count // 2
    frames = np.column_stack([windows.frames[firsts, 0], windows.frames[firsts + count - 1, 1]])
    keys = uniform_filter1d(windows.keys, count, axis=0) if count > 1 else windows.keys
    return Shelf(windows.ids[middles], frames, windows.fps[middles], windows.seconds[middles], keys[middles])


def _overlap(one: Place, other: Place) -> bool:
    shared = min(one.end, other.end) - max(one.start, other.start)
    return shared > _MOST_OVERLAP * min(one.end - one.start, other.end - other.start)
