"""From scored rows of keys to the best places in recordings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.ndimage import uniform_filter1d

from buyofu_studio.archive.library.key_tables import KeyTable, motion_of
from buyofu_studio.numerics.arrays import Floats

_MOST_OVERLAP = 0.25  # of the shorter of two places


class Stretch(NamedTuple):
    id: int
    start: int
    end: int
    score: float


def best(table: KeyTable, scores: Floats, top: int) -> Iterator[Stretch]:
    """The `top` rows, best first, leaving out those scored minus infinity."""
    lowest = np.partition(scores, -top)[-top] if top < len(scores) else -np.inf
    rows = np.flatnonzero((scores >= lowest) & (scores > -np.inf))
    for row in rows[np.argsort(-scores[rows], kind="stable")][:top]:
        start, end = table.frames[row].tolist()
        yield Stretch(int(table.ids[row]), start, end, float(scores[row]))


def best_apart(table: KeyTable, scores: Floats, once_each: bool) -> Iterator[Stretch]:
    return without_repeats(best(table, scores, len(table)), once_each)


def without_repeats(places: Iterable[Stretch], once_each: bool = False) -> Iterator[Stretch]:
    """Those that keep clear of the earlier ones or, with `once_each`, of their recordings."""
    taken: defaultdict[int, list[Stretch]] = defaultdict(list)
    for place in places:
        earlier = taken[motion_of(place.id)]
        if not any(once_each or _overlap(place, other) for other in earlier):
            earlier.append(place)
            yield place


def runs_of(windows: KeyTable, seconds: float, longest: float) -> KeyTable:
    """Runs of windows that last about `seconds`, in the recordings of over `longest` seconds."""
    length = float(np.median(np.diff(windows.frames)[:, 0] / windows.fps))
    count = max(1, round(2 * seconds / length) - 1)  # windows overlap by half
    firsts = np.arange(len(windows) - count + 1)
    motions = windows.motions
    firsts = firsts[(motions[firsts] == motions[firsts + count - 1]) & (windows.seconds[firsts] > longest)]
    middles = firsts + count // 2
    frames = np.column_stack([windows.frames[firsts, 0], windows.frames[firsts + count - 1, 1]])
    keys = uniform_filter1d(windows.keys, count, axis=0) if count > 1 else windows.keys
    return KeyTable(
        windows.ids[middles], frames, windows.fps[middles], windows.seconds[middles], keys[middles]
    )


def _overlap(one: Stretch, other: Stretch) -> bool:
    shared = min(one.end, other.end) - max(one.start, other.start)
    return shared > _MOST_OVERLAP * min(one.end - one.start, other.end - other.start)
