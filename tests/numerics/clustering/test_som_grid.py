import numpy as np
import pytest

from buyofu_studio.numerics.clustering.som_grid import train_grid
from buyofu_studio.numerics.embedding.pca import principal_axes


def by_the_formulas(inputs, rows, columns, steps):
    axes, midpoint = principal_axes(inputs)[1], (inputs.min(axis=0) + inputs.max(axis=0)) / 2
    weights, places = np.zeros((rows * columns, inputs.shape[1])), np.argwhere(np.ones((rows, columns)))
    for step, row in enumerate(np.resize(np.random.default_rng(0).permutation(len(inputs)), steps)):
        errors = (inputs[row] - midpoint) @ axes - weights
        squares = (places - places[(errors**2).sum(axis=1).argmin()]) ** 2
        squares = np.column_stack([squares, *[squares.sum(axis=1)] * (inputs.shape[1] - 2)])
        sigma = np.hypot(rows - 1, columns - 1) * np.exp(-4 * step / steps)
        weights += 0.5 * np.exp(-2 * step / steps) * np.exp(-squares / (2 * sigma**2)) * errors
    return (weights @ axes.T + midpoint).reshape(rows, columns, -1)


@pytest.mark.parametrize("dimensions", [2, 5])
def test_it_follows_the_papers_formulas(dimensions):
    inputs = np.random.default_rng(1).normal(size=(50, dimensions))
    assert train_grid(inputs, 4, 6, 200) == pytest.approx(by_the_formulas(inputs, 4, 6, 200), abs=1e-4)


def test_a_rectangle_is_covered_without_a_fold():
    grid = train_grid(np.random.default_rng(1).random((500, 2)) * [3, 1], 6, 6, 3000)
    assert abs(np.sign(np.diff(grid[..., 0], axis=0)).mean()) == 1
    assert abs(np.sign(np.diff(grid[..., 1], axis=1)).mean()) == 1
    assert np.ptp(grid[..., 0]) > 2


def test_the_units_start_at_the_middle_of_the_inputs_range_and_the_first_wins_the_tie():
    inputs = np.random.default_rng(2).normal(5, 1, (6, 3))
    assert train_grid(inputs, 2, 3, 2) == pytest.approx(by_the_formulas(inputs, 2, 3, 2), abs=1e-4)
