"""The path along which two whole sequences match, in time and memory linear in their length.

Long sequences are matched at half their rate first, and then only near the path found there.
"""

from dataclasses import dataclass

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.jit import kernel
from buyofu_studio.progress import Progress, silent, within

_MARGIN = 40  # samples searched on each side of the coarser path


@dataclass(frozen=True)
class Warping:
    """A distance is weighted by 1 − α·exp(β·lag²), with the lag as a share of each sequence's length."""

    alpha: float
    beta: float
    detour: float = 0.0  # the price of a step that only one sequence takes, which shares rests out evenly
    whole_table: int = 4_000_000  # cells, beyond which a coarser path is found first


def warp_path(a: Floats, b: Floats, warping: Warping, progress: Progress = silent) -> Ints:
    """`(steps, 2)` matched rows of `a` and `b`, from their first to their last."""
    if len(a) * len(b) <= warping.whole_table or min(len(a), len(b)) <= _MARGIN:
        lows, highs = np.zeros(len(a), np.int64), np.full(len(a), len(b), np.int64)
    else:
        coarse = 2 * warp_path(_halved(a), _halved(b), warping, within(progress, 0, 0.5))
        rows = np.arange(len(a))
        before = np.searchsorted(coarse[:, 0], rows - _MARGIN)
        after = np.searchsorted(coarse[:, 0], rows + _MARGIN, "right") - 1
        lows = np.maximum(coarse[before, 1] - _MARGIN, 0)
        highs = np.minimum(coarse[after, 1] + _MARGIN, len(b))
    progress(0.5)
    a, b = (np.array(rows, np.float32, order="C") for rows in (a, b))
    return _best_path(a, b, lows, highs, float(warping.alpha), float(warping.beta), float(warping.detour))


def _halved(rows: Floats) -> Floats:
    means: Floats = (rows[:-1:2] + rows[1::2]) / 2
    return means


@kernel
def _best_path(
    a: Floats, b: Floats, lows: Ints, highs: Ints, alpha: float, beta: float, detour: float
) -> Ints:
    """Row `i` of the table holds only the columns from `lows[i]` up to `highs[i]`, which never go back."""
    cells = 0
    for i in range(len(a)):
        cells += highs[i] - lows[i]
    moves = np.empty(cells, np.uint8)  # bit 0: from the row above; bit 1: from the column before
    totals = np.empty(len(b) + 1)  # one row, shifted by a column
    for j in range(len(totals)):
        totals[j] = np.inf if j else 0
    cell = 0
    for i in range(len(a)):
        corner, totals[lows[i]] = totals[lows[i]], np.inf
        for j in range(lows[i], highs[i]):
            square = 0.0
            for axis in range(a.shape[1]):
                square += (a[i, axis] - b[j, axis]) ** 2
            lag = i / len(a) - j / len(b)
            cost = (1 - alpha * np.exp(beta * lag * lag)) * np.sqrt(square)
            best, move = corner, 3
            if totals[j + 1] + detour < best:
                best, move = totals[j + 1] + detour, 1
            if totals[j] + detour < best:
                best, move = totals[j] + detour, 2
            corner, totals[j + 1], moves[cell] = totals[j + 1], best + cost, move
            cell += 1
    path = np.empty((len(a) + len(b), 2), np.int64)
    i, j, step = len(a) - 1, len(b) - 1, len(path)
    while i >= 0 and j >= 0:
        step -= 1
        path[step, 0], path[step, 1] = i, j
        taken = moves[cell - highs[i] + j]
        if taken & 1:
            cell -= highs[i] - lows[i]
            i -= 1
        if taken & 2:
            j -= 1
    return path[step:]
