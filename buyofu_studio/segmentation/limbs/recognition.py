"""Recognising known movements from the limbs' symbols.

A movement's table holds how much of its time each limb spends in each symbol, and in each pair of
symbols in a row. The symbols of a new take then vote for the movements in whose tables they stand.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from buyofu_studio.notation import Segment
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.segmentation.limbs.known import KnownTake

_TICK = 0.1  # seconds
_LEAST_VOTE = 0.15  # a stretch whose best movement has less is unknown
_CHANGE_PRICE = 0.35  # seconds of every limb's whole vote

_Entry = tuple[str, tuple[int | None, ...]]
"""A part, and one of its symbols or two in a row."""


class SymbolTables:
    def __init__(self, known: Sequence[KnownTake]) -> None:
        seconds: dict[_Entry, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        totals: dict[int, float] = defaultdict(float)
        for take in known:
            for part, tier in take.symbols.items():
                for stroke, entries in _entries(part, tier.segments):
                    for movement in take.movements.overlapping(stroke.start, stroke.end):
                        if (code := movement.shown_code) is not None:
                            shared = min(stroke.end, movement.end) - max(stroke.start, movement.start)
                            totals[code] += shared / take.motion.fps
                            for entry in entries:
                                seconds[entry][code] += shared / take.motion.fps
        self._codes = [None, *totals]
        columns = {code: column for column, code in enumerate(self._codes)}
        self._votes: dict[_Entry, tuple[list[int], Floats]] = {}
        for entry, spent in seconds.items():
            shares = np.array([time / totals[code] for code, time in spent.items()])
            self._votes[entry] = [columns[code] for code in spent], shares / shares.sum()

    def recognise(
        self, symbols: Mapping[str, Sequence[Segment]], joins: Sequence[int], fps: float, *, table_cuts: bool
    ) -> tuple[Segment, ...]:
        """The take cut at `joins`, each stretch with its movement's code or None.

        Movements can follow each other without an unknown stroke: `table_cuts` cuts at those changes too.
        """
        frame_count = next(iter(symbols.values()))[-1].end
        ticks = np.union1d(np.arange(0, frame_count, max(1, round(_TICK * fps))), [*joins, frame_count])
        votes = np.zeros((len(ticks) - 1, len(self._codes)), np.float32)
        for part, tier in symbols.items():
            for stroke, entries in _entries(part, tier):
                first, last = np.searchsorted(ticks, (stroke.start, stroke.end))
                ballots = [self._votes[entry] for entry in entries if entry in self._votes]
                for columns, shares in ballots:
                    votes[first:last, columns] += shares / (len(ballots) * len(symbols))
        votes[:, 0] = _LEAST_VOTE
        edges = np.searchsorted(ticks, [0, *joins, frame_count]).tolist()
        if table_cuts:
            price = _CHANGE_PRICE / _TICK
            changes = [a + n for a, b in pairwise(edges) for n in _changes(votes[a:b], price)]
            edges = sorted(edges + changes)
        return tuple(
            self._movement(int(ticks[first]), int(ticks[last]), votes[first:last].mean(axis=0))
            for first, last in pairwise(edges)
        )

    def _movement(self, start: int, end: int, votes: Floats) -> Segment:
        code = self._codes[votes.argmax()]
        return Segment(start, end, code, confidence=0 if code is None else round(float(votes.max()), 3))


def _entries(part: str, strokes: Sequence[Segment]) -> Iterator[tuple[Segment, list[_Entry]]]:
    """Each known stroke, with its entries in a table."""
    before = None
    for stroke in strokes:
        if (code := stroke.shown_code) is not None:
            runs = [(code,)] if before is None else [(code,), (before, code)]
            yield stroke, [(part, run) for run in runs]
        before = code


def _changes(votes: Floats, price: float) -> list[int]:
    """The rows at which to change column so as to gather the most votes, when each change has a price."""
    totals, since = np.zeros(votes.shape[1]), np.zeros(votes.shape[1], int)
    last_change = [0]  # of the best way through the first n rows
    for row, cast in enumerate(votes):
        changing = totals.max() - price
        since[totals < changing] = row
        totals = np.maximum(totals, changing) + cast
        last_change.append(int(since[totals.argmax()]))
    changes, row = [], len(votes)
    while row := last_change[row]:
        changes.append(row)
    return changes
