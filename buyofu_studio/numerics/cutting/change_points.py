"""Cutting a `(samples, dimensions)` series into stretches that each stay near their own mean.

A partition is given by its edges: 0, the cuts, and the number of samples.
"""

import heapq
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.jit import fast_kernel
from buyofu_studio.progress import Progress, silent

_BISECTIONS = 14
_BLOCK = 4096
_CANDIDATES = 512  # starts weighed for each end, at most
_FEATURELESS = 1e-9  # a variance that is only rounding


class Series:
    """Running sums, from which the worth of any cut follows at once."""

    def __init__(self, points: Floats) -> None:
        self._sums = np.zeros((len(points) + 1, points.shape[1]))
        mean = points.mean(axis=0, dtype=float)
        for first in range(0, len(points), _BLOCK):  # NumPy holds the GIL through a running sum
            sums = self._sums[first + 1 : first + 1 + _BLOCK]
            np.cumsum(points[first : first + _BLOCK] - mean, axis=0, out=sums)
            sums += self._sums[first]
        self._variance = float(points.var(axis=0, dtype=float).sum())

    def __len__(self) -> int:
        return len(self._sums) - 1

    def gain(self, start: Ints | int, cut: Ints | int, end: Ints | int) -> Floats:
        """How much the squared distance to the means falls when `start` to `end` is cut. Broadcasts."""
        before, after = np.subtract(cut, start), np.subtract(end, cut)
        step = (self._sums[cut] - self._sums[start]) / before[..., None]
        step = step - (self._sums[end] - self._sums[cut]) / after[..., None]
        gain: Floats = (step**2).sum(axis=-1) * before * after / (before + after)
        return gain

    def cut_at_price(self, penalty: float, shortest: int, reach: int) -> Ints:
        """The partition with the least squared distance to its means, plus `penalty` for each cut.

        The search looks back `reach` samples, on a grid that coarsens with it. That keeps it linear
        even where nothing happens; the cuts that it forces into longer stretches are then taken out.
        """
        if len(self) < 2 * shortest:
            return np.array([0, len(self)])
        step = max(1, min(max(reach, 4 * shortest), len(self)) // _CANDIDATES)
        grid = np.append(np.arange(len(self) // step) * step, len(self))
        fewest_steps = -(-shortest // step)
        starts = _best_starts(
            self._sums[grid], grid, float(penalty), fewest_steps, max(reach // step, 4 * fewest_steps)
        )
        edges = [len(grid) - 1]
        while edges[-1]:
            edges.append(starts[edges[-1]])
        return self._merged(grid[edges[::-1]], lambda gain, _: gain < penalty)

    def cut_into(self, count: int, shortest: int, progress: Progress = silent) -> Ints:
        """A partition into exactly `count` stretches. `shortest` gives way where it leaves little choice."""
        if count == 1 or self._variance < _FEATURELESS:
            return np.arange(count + 1) * len(self) // count
        shortest = max(1, min(shortest, len(self) // (2 * count)))
        too_many = np.append(np.arange(len(self) // shortest) * shortest, len(self))
        high = self._variance * len(self) / (count - 1)
        low = 1e-6 * high
        for turn in range(_BISECTIONS):
            progress(turn / _BISECTIONS)
            penalty = (low * high) ** 0.5
            edges = self.cut_at_price(penalty, shortest, 8 * len(self) // count)
            if len(edges) == count + 1:
                return edges
            if len(edges) > count:
                low, too_many = penalty, edges
            else:
                high = penalty
        return self._merged(too_many, lambda _, stretches: stretches > count)

    def without_short(self, edges: Ints, shortest: int) -> Ints:
        """`edges` after each stretch under `shortest` has joined the neighbour that it is more like."""

        def price(start: int, cut: int, end: int) -> float:
            if min(cut - start, end - cut) >= shortest:
                return np.inf
            return float(self.gain(start, cut, end)) * (1 / (cut - start) + 1 / (end - cut))

        return self._merged(edges, lambda value, _: value < np.inf, price)

    def _merged(
        self,
        edges: Ints,
        goes: Callable[[float, int], bool],
        price: Callable[[int, int, int], float] | None = None,
    ) -> Ints:
        """Takes out the cheapest cut for as long as `goes(its price, the number of stretches)`."""
        places: list[int] = edges.tolist()
        after = dict(pairwise(places))
        before = {end: start for start, end in after.items()}

        def offer(cut: int) -> tuple[float, int, int, int]:
            around = before[cut], cut, after[cut]
            return float((price or self.gain)(*around)), *around

        offers = sorted(offer(cut) for cut in places[1:-1])
        while offers:
            value, start, cut, end = heapq.heappop(offers)
            if (before.get(cut), after.get(cut)) != (start, end):
                continue
            if not goes(value, len(after)):
                break
            del before[cut], after[cut]
            after[start], before[end] = end, start
            for neighbour in {start, end} - {0, len(self)}:
                heapq.heappush(offers, offer(neighbour))
        return np.array([*after, len(self)])


@fast_kernel
def _best_starts(sums: Floats, grid: Ints, penalty: float, shortest: int, reach: int) -> Ints:
    """For each point of the grid, where the last stretch of the best partition up to it starts.

    The sum of the samples' squares is the same for every partition, so it is left out of the costs.
    A start that trails the best by a whole penalty can never win again once a cut is allowed (PELT).
    """
    size = len(sums) - 1
    best, starts = np.zeros(size + 1), np.zeros(size + 1, np.int64)
    last_chance = np.full(size + 1, size)
    living, costs = np.zeros(size + 1, np.int64), np.zeros(size + 1)
    alive = 1
    for end in range(shortest, size + 1):
        if end >= 2 * shortest:
            living[alive] = end - shortest
            alive += 1
        least = 1e300
        for index in range(alive):
            start, square = living[index], 0.0
            for axis in range(sums.shape[1]):
                square += (sums[end, axis] - sums[start, axis]) ** 2
            costs[index] = best[start] - square / (grid[end] - grid[start])
            if costs[index] < least:
                least, starts[end] = costs[index], start
        best[end] = least + penalty
        kept = 0
        for index in range(alive):
            start = living[index]
            if costs[index] > best[end]:
                last_chance[start] = min(last_chance[start], end + shortest)
            if end < last_chance[start] and end - start < reach:
                living[kept] = start
                kept += 1
        alive = kept
    return starts
