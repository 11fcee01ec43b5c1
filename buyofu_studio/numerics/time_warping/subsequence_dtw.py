"""Fitting a query to any stretch of a target, at between half and twice its speed.

Both are `(samples, dimensions)` with rows of length 1, so that one matrix product gives every cost,
1 − cos. A distance is the mean cost over the query's samples. Under the limit on speed no cell waits
for another in its own row, so a row is filled with SIMD and only the last two need to be kept.
"""

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.jit import fast_kernel
from buyofu_studio.progress import Progress, silent, within

BEND = np.float32(0.1)  # the price of gaining or losing one sample
NO_FIT = 1e3  # a distance above this means that the query does not fit there at any allowed speed
_FAR = np.float32(1e12)
_ROWS = 16  # of costs, held at once
_TILE = 2048  # samples of a target worked on at once, so that they stay in the cache
_LEAD = 2  # rows and columns that come before a table's first, as far back as a move reaches


def fits(query: Floats, target: Floats, progress: Progress = silent) -> tuple[Floats, Ints]:
    """For each sample of `target`, the distance and the first sample of the best fit that ends on it."""
    distances, starts = np.empty(len(target), np.float32), np.empty(len(target), np.int32)
    reach = 2 * len(query)
    size = max(_TILE, 4 * reach)
    for first in range(0, len(target), size):
        last, low = min(first + size, len(target)), max(first - reach, 0)
        step = within(progress, first / len(target), last / len(target))
        tile_distances, tile_starts = _fits(query, target[low:last], np.arange(0), step)
        distances[first:last], starts[first:last] = (
            tile_distances[first - low :],
            low + tile_starts[first - low :],
        )
    return distances, starts


def best_in_each(query: Floats, targets: Floats, starts: Ints) -> Floats:
    """The distance of the best fit within each of several targets, which are joined and begin at `starts`."""
    # Each target's first sample becomes a wall, so that no fit runs on from the one before.
    distances, _ = _fits(query, targets, starts, silent)
    best: Floats = np.minimum.reduceat(distances, starts)
    return best


def align(query: Floats, target: Floats, bend: np.float32 = BEND) -> tuple[float, Floats]:
    """The best fit's distance, and where in `target` each sample of `query` falls. For short sequences."""
    costs, totals, origins = _tables(len(query), len(target))
    costs[_LEAD:, _LEAD:] = 1 - query @ target.T
    _fill(costs, totals, origins, bend)
    row, column = len(totals) - 1, int(totals[-1].argmin())
    distance, places = float(totals[row, column]) / len(query), np.zeros(len(totals))
    while row >= _LEAD and distance < NO_FIT:
        places[row - 1 : row + 1] = column - _LEAD
        even = totals[row - 1, column - 1]
        slower = totals[row - 1, column - 2] + (costs[row, column - 1] - costs[row, column]) / 2 + bend
        faster = totals[row - 2, column - 1] + costs[row - 1, column] + bend
        _, rows, columns = min((even, 1, 1), (slower, 1, 2), (faster, 2, 1))
        row, column = row - rows, column - columns
    return distance, places[_LEAD:]


def _fits(query: Floats, target: Floats, walls: Ints, progress: Progress) -> tuple[Floats, Ints]:
    costs, totals, origins = _tables(min(_ROWS, len(query)), len(target))
    for first in range(0, len(query), _ROWS):
        progress(first / len(query))
        rows = _LEAD + min(_ROWS, len(query) - first)
        block = costs[_LEAD:rows, _LEAD:]
        np.matmul(query[first : first + _ROWS], target.T, out=block)
        np.subtract(1, block, out=block)
        block[:, walls] = _FAR
        _fill(costs[:rows], totals, origins, BEND)
        for table in (costs, totals, origins):
            table[:_LEAD] = table[rows - _LEAD : rows]
    return np.maximum(totals[_LEAD - 1, _LEAD:], 0) / len(query), origins[_LEAD - 1, _LEAD:]


def _tables(rows: int, columns: int) -> tuple[Floats, Floats, Ints]:
    """Costs, totals and first samples, in which a fit may start at any column."""
    costs, totals = np.full((2, _LEAD + rows, _LEAD + columns), _FAR, np.float32)
    origins = np.zeros(costs.shape, np.int32)
    totals[_LEAD - 1], origins[_LEAD - 1] = 0, np.arange(-1, columns + 1)
    return costs, totals, origins


@fast_kernel
def _fill(costs: Floats, totals: Floats, origins: Ints, bend: np.float32) -> None:
    half = np.float32(0.5)
    for row in range(_LEAD, len(costs)):
        cost, cost_above = costs[row], costs[row - 1]
        total, above, two_above = totals[row], totals[row - 1], totals[row - 2]
        origin, origin_above, origin_two_above = origins[row], origins[row - 1], origins[row - 2]
        for back in range(len(cost) - 2):
            here = cost[back + 2]
            even = above[back + 1] + here
            slower = above[back] + half * (cost[back + 1] + here) + bend
            faster = two_above[back + 1] + cost_above[back + 2] + here + bend
            if_even, if_slower, if_faster = (
                origin_above[back + 1],
                origin_above[back],
                origin_two_above[back + 1],
            )
            if_bent = if_slower if slower <= faster else if_faster
            bent = min(slower, faster)
            total[back + 2] = min(even, bent)
            origin[back + 2] = if_even if even <= bent else if_bent
