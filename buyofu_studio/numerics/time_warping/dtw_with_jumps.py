"""Time warping in which a follower may skip, repeat or sit out, so as to keep to all that a leader does.

The table has a row for each sample of the leader and a column for each of the follower. A cell is reached
either *together*, by the steps of ordinary time warping, or *apart*: the follower moves to any other sample
while the leader waits or goes on alone.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from buyofu_studio.numerics.arrays import Bytes, Floats, Ints
from buyofu_studio.numerics.jit import kernel
from buyofu_studio.progress import Progress, silent

ALONE = -1
_BLOCK = 256  # rows whose costs are held at once
_BOTH, _LEADER, _FOLLOWER, _REJOINED = range(4)  # how a cell was reached together: the low two bits
_PARTED, _WAITED, _ONWARDS, _BACK = range(4)  # and apart: the next two


@dataclass(frozen=True, eq=False)
class Prices:
    alone: float  # for each sample of the leader without a partner
    bend: float  # for a step that only one of them takes
    usual: float  # the cost of a good match, which the follower's further samples need not pay
    distance: float  # for each sample that the follower jumps
    leader_breaks: Floats  # (samples + 1,) for parting, or for meeting again, before each sample
    follower_breaks: Floats


def followed(costs_of: Callable[[slice], Floats], prices: Prices, progress: Progress = silent) -> Ints:
    """`(runs, 4)`: the start and end of each run in the leader, which they cover, and then in the follower.

    Where the leader goes on alone, the follower's are `ALONE`. `costs_of` gives rows of the table.
    """
    rows, columns = len(prices.leader_breaks) - 1, len(prices.follower_breaks) - 1
    moves = np.empty((rows + 1, columns + 1), np.uint8)
    together, apart = np.full((2, columns + 1), np.inf)
    # The two begin together, so those who begin apart have met only once, and likewise at the end.
    together[0], apart[:] = 0, prices.distance * np.arange(columns + 1)
    scalars = float(prices.alone), float(prices.bend), float(prices.usual), float(prices.distance)
    breaks = prices.leader_breaks.astype(float), prices.follower_breaks.astype(float)
    for first in range(0, rows, _BLOCK):
        progress(first / rows)
        costs = np.ascontiguousarray(costs_of(slice(first, min(first + _BLOCK, rows))), np.float32)
        _advance(costs, first, *scalars, *breaks, together, apart, moves)
    return _runs(moves, is_together=bool(together[-1] <= apart[-1]))


@kernel
def _advance(
    costs: Floats,
    first: int,
    alone: float,
    bend: float,
    usual: float,
    distance: float,
    leader_breaks: Floats,
    follower_breaks: Floats,
    together: Floats,
    apart: Floats,
    moves: Bytes,
) -> None:
    """Cell `(i, j)` has used up `i` samples of the leader and `j` of the follower."""
    for row in range(len(costs)):
        i = first + row + 1
        corner, together[0] = together[0], np.inf
        for j in range(1, len(together)):
            cost = costs[row, j - 1]
            best, move = corner + cost, _BOTH
            if together[j] + cost + bend < best:
                best, move = together[j] + cost + bend, _LEADER
            passing = together[j - 1] + max(cost - usual, 0.0) + bend
            if passing < best:
                best, move = passing, _FOLLOWER
            meeting = apart[j - 1] + leader_breaks[i - 1] + follower_breaks[j - 1] + cost
            if meeting < best:
                best, move = meeting, _REJOINED
            corner, together[j], moves[i, j] = together[j], best, move
        moves[i, 0] = _BOTH
        for j in range(len(apart)):
            best, move = apart[j] + alone, _WAITED
            if together[j] + leader_breaks[i] + follower_breaks[j] < best:
                best, move = together[j] + leader_breaks[i] + follower_breaks[j], _PARTED
            if j and apart[j - 1] + distance < best:
                best, move = apart[j - 1] + distance, _ONWARDS
            apart[j], moves[i, j] = best, moves[i, j] | move << 2
        for j in range(len(apart) - 2, -1, -1):
            if apart[j + 1] + distance < apart[j]:
                apart[j], moves[i, j] = apart[j + 1] + distance, moves[i, j] & 3 | _BACK << 2


def _runs(moves: Bytes, *, is_together: bool) -> Ints:
    i, j = len(moves) - 1, moves.shape[1] - 1
    runs, end = [], (i, j)
    while i:
        move = moves[i, j] & 3 if is_together else moves[i, j] >> 2
        if is_together:
            i, j = i - int(move != _FOLLOWER), j - int(move != _LEADER)
            if move == _REJOINED or not i:
                runs.append((i, end[0], j, end[1]))
                is_together, end = False, (i, j)
        else:
            i, j = i - int(move == _WAITED), j - int(move == _ONWARDS) + int(move == _BACK)
            if move == _PARTED or not i:
                runs += [(i, end[0], ALONE, ALONE)] * (i < end[0])
                is_together, end = True, (i, j)
    return np.array(runs[::-1])
