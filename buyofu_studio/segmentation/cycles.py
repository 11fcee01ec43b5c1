"""Finding the cycles that a dance repeats, and the other turns of one that a person has marked."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

import numpy as np

from buyofu_studio.notation.cycles import Cycle, Turn
from buyofu_studio.numerics.arrays import Ints
from buyofu_studio.similarity.likeness import LOOSE_REPEAT, SAME_STEP
from buyofu_studio.similarity.occurrences import occurrences
from buyofu_studio.similarity.traces import RATE, Trace

_MOST_STEPS = 48  # in one turn
_MISMATCH = 1.5  # what a step that differs from the last turn's costs, against one that agrees
_NEARLY_WHOLE = 0.75
_EARSHOT = round(120 * RATE)  # samples beyond a run of turns in which more are looked for
_SNAP = 0.5  # seconds within which a turn's end moves to a cut


def find_cycles(trace: Trace, frames: Sequence[int], groups: Ints) -> tuple[Cycle, ...]:
    """The cycles of a take that is cut at `frames` into steps of these `groups`, in order of appearance.

    Where codes repeat in order, the first turn is looked for in the movement itself, so that a turn with one
    odd cut or code is found too.
    """
    cycles: list[Cycle] = []
    taken: list[Turn] = []
    cuts = set(frames)
    for _, first, period, last in sorted(_runs(groups, np.diff(frames)), key=lambda run: -run[0]):
        low, high = trace.samples(frames[first], frames[last])
        between = max(low - _EARSHOT, 0), high + _EARSHOT
        # A run's first step may be clipped, or begin from standing.
        seeds = [(frames[start], frames[start + period]) for start in (first, first + 1)]
        free = [seed for seed in seeds if not any(start < seed[1] and seed[0] < end for start, end in taken)]
        found = (_turns(trace, seed, frames, SAME_STEP, taken, between) for seed in free)
        turns = max((tuple(filter(cuts.issuperset, some)) for some in found), key=len, default=())
        if len(turns) > 1:
            cycles.append(Cycle(turns))
            taken += turns
    return tuple(sorted(cycles, key=lambda cycle: cycle.turns[0]))


def cycle_from(trace: Trace, turn: Turn, cuts: Sequence[int]) -> Cycle:
    """The cycle of which a person says that `turn` is one. `cuts` are sorted, and end with the take."""
    return Cycle(_turns(trace, turn, cuts, LOOSE_REPEAT, [], None))


def _runs(groups: Ints, lengths: Ints) -> Iterator[tuple[float, int, int, int]]:
    """Stretches in which steps mostly repeat those a period before: (worth, first step, period, end)."""
    for period in range(1, min(len(groups) // 2, _MOST_STEPS) + 1):
        agrees = groups[:-period] == groups[period:]
        gains = np.where(agrees, 1, -_MISMATCH) * lengths[:-period]
        first, last, worth, best = 0, 0, 0.0, 0.0
        for place, gain in enumerate([*gains.tolist(), -np.inf]):
            worth += gain
            if worth > best:
                best, last = worth, place + 1
            elif worth <= 0 or place + 1 - last >= period:  # a whole turn differs
                if best and agrees[first:last].sum() >= max(_NEARLY_WHOLE * period, 2):
                    yield best, first, period, last + period
                first, last, worth, best = place + 1, place + 1, 0.0, 0.0


def _turns(
    trace: Trace,
    turn: Turn,
    cuts: Sequence[int],
    limit: float,
    taken: Sequence[Turn],
    between: tuple[int, int] | None,
) -> tuple[Turn, ...]:
    """`turn` and its occurrences, moved onto nearby `cuts` and kept clear of each other and of `taken`."""
    length = turn[1] - turn[0]
    reach = np.clip(_SNAP * RATE * trace.frames_per_sample, length / 8, length / 3)
    turns = [turn]
    used = [trace.samples(*other) for other in (turn, *taken)]
    for found in occurrences(trace.stretch(*turn), [trace], limit=limit, taken=used, between=between):
        ends = sorted(edge for other in turns for edge in other)
        start, end = (
            _snapped(round(edge * trace.frames_per_sample), reach, ends, cuts) for edge in found[:2]
        )
        for other_start, other_end in (*turns, *taken):
            if other_start <= start < other_end:
                start = other_end
            elif start < other_start < end:
                end = other_start
        if min(end, cuts[-1]) - start > length / 3:
            turns.append((start, min(end, cuts[-1])))
    return tuple(sorted(turns))


def _snapped(frame: int, reach: float, *choices: Sequence[int]) -> int:
    """The nearest frame within `reach`, from the first of the sorted `choices` that has one."""
    for edges in choices:
        place = bisect_left(edges, frame)
        nearest = min(edges[max(place - 1, 0) : place + 1], key=lambda edge: abs(edge - frame))
        if abs(nearest - frame) <= reach:
            return nearest
    return frame
