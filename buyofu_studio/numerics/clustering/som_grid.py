"""The topology-enhanced two-dimensional self-organising map of Li et al. (2010).

The paper lets the first of two input coordinates learn by distance along the grid's first axis, and the
second by distance along its second. Here those two are the inputs' leading principal components, and any
further component learns by the usual distance across the grid.
"""

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.embedding.pca import principal_axes
from buyofu_studio.numerics.jit import fast_kernel

_FAINTEST = -20.0  # a lower exponent would lead to subnormal numbers, which are slow


def train_grid(inputs: Floats, rows: int, columns: int, steps: int) -> Floats:
    """`(rows, columns, dimensions)` weights for `(samples, dimensions)` inputs, shown in a seeded order."""
    axes = principal_axes(inputs)[1].astype(np.float32)
    midpoint = (inputs.min(axis=0) + inputs.max(axis=0)) / 2
    components = np.ascontiguousarray((inputs - midpoint) @ axes, np.float32)
    order = np.resize(np.random.default_rng(0).permutation(len(inputs)), steps)
    weights = np.zeros((inputs.shape[1], rows * columns), np.float32)
    _learn(components, order, weights, rows, columns)
    grid: Floats = (weights.T @ axes.T + midpoint).reshape(rows, columns, -1)
    return grid


@fast_kernel
def _learn(inputs: Floats, order: Ints, weights: Floats, rows: int, columns: int) -> None:
    """Units are the last axis of `weights`, so that the inner loops are long and use SIMD."""
    dimensions, units = weights.shape
    diagonal = np.hypot(rows - 1, columns - 1)
    apart = np.zeros(units, np.float32)
    bell = np.empty(max(rows, columns), np.float32)
    pulls = np.empty((3, units), np.float32)
    for step in range(len(order)):
        sample, following = order[step], order[min(step + 1, len(order) - 1)]
        winner = 0
        for unit in range(units):
            if apart[unit] < apart[winner]:
                winner = unit
        rate = np.float32(0.5 * np.exp(-2 * step / len(order)))
        width = diagonal * np.exp(-4 * step / len(order))
        for distance in range(len(bell)):
            bell[distance] = np.exp(max(-0.5 * (distance / width) ** 2, _FAINTEST))
        won_row, won_column = divmod(winner, columns)
        for row in range(rows):
            down = rate * bell[abs(row - won_row)]
            for column in range(columns):
                unit, across = row * columns + column, bell[abs(column - won_column)]
                pulls[0, unit], pulls[1, unit], pulls[2, unit] = down, rate * across, down * across
                apart[unit] = 0
        # One pass over the weights both moves them and measures their distance to the next sample.
        for axis in range(dimensions):
            now, then, kind = inputs[sample, axis], inputs[following, axis], min(axis, 2)
            for unit in range(units):
                moved = weights[axis, unit] + pulls[kind, unit] * (now - weights[axis, unit])
                weights[axis, unit] = moved
                apart[unit] += (then - moved) * (then - moved)
