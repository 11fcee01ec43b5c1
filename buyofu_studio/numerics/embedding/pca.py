"""Principal components of a table whose rows are samples."""

import numpy as np

from buyofu_studio.numerics.arrays import Floats

_BLOCK = 8192  # rows widened to float64 at once


def standardised(table: Floats, least_spread: Floats | float) -> Floats:
    """Columns with mean 0 and variance 1. Those that vary by `least_spread` or less are dropped."""
    centred = table - table.mean(axis=0, dtype=float).astype(table.dtype)
    spread = np.sqrt(np.einsum("ij,ij->j", centred, centred) / len(table))
    varying = spread > least_spread
    scaled: Floats = centred[:, varying] / spread[varying]
    return scaled


def principal_axes(table: Floats) -> tuple[Floats, Floats]:
    """Variances, largest first, and the matrix whose columns are their axes.

    An axis has no direction of its own, so each is turned to make its largest entry positive.
    """
    mean, columns = table.mean(axis=0, dtype=float), table.shape[1]
    covariance = np.zeros((columns, columns))
    for start in range(0, len(table), _BLOCK):
        centred = table[start : start + _BLOCK] - mean
        covariance += centred.T @ centred / len(table)
    variances, axes = np.linalg.eigh(covariance)
    if columns:
        axes *= np.sign(axes[np.abs(axes).argmax(axis=0), np.arange(columns)])
    return np.maximum(variances[::-1], 0), axes[:, ::-1]


def leading_components(table: Floats, count: int) -> Floats:
    """`(samples, count)` float32 scores. Components that the table lacks are zero."""
    scores = np.zeros((len(table), count), np.float32)
    axes = principal_axes(table)[1][:, :count]
    scores[:, : axes.shape[1]] = _scores(table, axes)
    return scores


def components_holding(table: Floats, share: float) -> Floats:
    """Float32 scores on the fewest components that hold this `share` of the variance."""
    variances, axes = principal_axes(table)
    count = int(np.searchsorted(np.cumsum(variances), share * variances.sum())) + 1
    return _scores(table, axes[:, :count])


def _scores(table: Floats, axes: Floats) -> Floats:
    scores: Floats = (table - table.mean(axis=0, dtype=float)).astype(np.float32) @ axes.astype(np.float32)
    return scores
