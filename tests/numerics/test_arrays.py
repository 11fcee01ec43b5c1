import numpy as np
import pytest

from buyofu_studio.numerics.arrays import lengths, unit


def test_lengths_are_taken_along_the_last_axis():
    vectors = np.random.default_rng(0).normal(size=(2, 4, 3))
    assert lengths(vectors) == pytest.approx(np.linalg.norm(vectors, axis=2))


def test_unit_leaves_zero_vectors():
    assert unit(np.array([[3.0, 4], [0, 0]])) == pytest.approx(np.array([[0.6, 0.8], [0, 0]]))
