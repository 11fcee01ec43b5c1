import numpy as np
import pytest

from buyofu_studio.numerics.interpolation import cells_at, lerp, rows_at, smoothstep


def test_rows_and_cells_are_read_between_their_places():
    rows = np.array([[[0.0], [10]], [[2], [30]], [[6], [20]]])
    assert lerp(rows[0], rows[1], 1.5).tolist() == [[3], [40]]
    assert rows_at(rows, np.array([0.5, 1.25, 2]))[..., 0].tolist() == [[1, 20], [3, 27.5], [6, 20]]
    assert cells_at(rows, np.array([[0.5, 1.5], [2, 0]]))[..., 0].tolist() == [[1, 25], [6, 10]]


def test_smoothstep():
    assert smoothstep(np.array([0, 0.25, 0.5, 1])) == pytest.approx([0, 5 / 32, 0.5, 1])
