"""Straight lines between values."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from buyofu_studio.numerics.arrays import Floats, Ints


def lerp(a: NDArray[Any], b: NDArray[Any], share: Floats | float) -> NDArray[Any]:
    """From `a` (0) to `b` (1), and beyond."""
    between: NDArray[Any] = a + (b - a) * share
    return between


def brackets(places: Floats, count: int) -> tuple[Ints, Floats]:
    """For fractional `places` among two or more rows: the row before each, and the share of the way on."""
    before = np.minimum(places.astype(int), count - 2)
    return before, (places - before).astype(np.float32)


def rows_at(rows: NDArray[Any], places: Floats) -> NDArray[Any]:
    """`rows` read at fractional `places`, of any shape."""
    before, share = brackets(places, len(rows))
    return lerp(rows[before], rows[before + 1], share.reshape(share.shape + (1,) * (rows.ndim - 1)))


def cells_at(rows: Floats, places: Floats) -> Floats:
    """`(rows, columns, n)` read at `(..., columns)` places: each column at a place of its own."""
    before, share = brackets(places, len(rows))
    cells, first = rows.reshape(-1, rows.shape[2]), before * rows.shape[1] + np.arange(rows.shape[1])
    return lerp(cells.take(first, axis=0), cells.take(first + rows.shape[1], axis=0), share[..., None])


def smoothstep(share: Floats) -> Floats:
    """From 0 to 1 as `share` is, but starting and ending at rest."""
    eased: Floats = share * share * (3 - 2 * share)
    return eased
