import numpy as np
import pytest

from buyofu_studio.numerics.markov.trajectory import likeliest, with_deltas


@pytest.mark.parametrize("frames", [1, 2, 3, 4, 5, 60])
def test_the_banded_solve_equals_a_dense_solve_of_the_normal_equations(frames):
    chance = np.random.default_rng(frames)
    means, variances = chance.normal(size=(7, 3, 2)), chance.uniform(0.01, 3, (7, 3, 2))
    states = np.sort(chance.integers(0, 7, frames))
    windows = np.zeros((frames, 3, frames))
    windows[:, 0] = np.eye(frames)
    for frame in range(1, frames - 1):
        windows[frame, 1:, frame - 1 : frame + 2] = [[-0.5, 0, 0.5], [1, -2, 1]]
    w = np.kron(windows.reshape(-1, frames), np.eye(2))
    weighed = w.T @ np.diag(1 / variances[states].ravel())
    dense = np.linalg.solve(weighed @ w, weighed @ means[states].ravel())
    np.testing.assert_allclose(likeliest(means, variances, states).ravel(), dense, atol=1e-10)


def test_a_trajectory_comes_back_from_its_own_features():
    values = np.random.default_rng(0).normal(size=(20, 3))
    features = with_deltas(values)
    np.testing.assert_allclose(likeliest(features, np.ones_like(features), np.arange(20)), values)


def test_the_first_and_last_frames_take_their_neighbours_deltas():
    cubes = np.arange(5.0)[:, None] ** 3
    assert with_deltas(cubes)[..., 0].T.tolist() == [
        [0, 1, 8, 27, 64],
        [4, 4, 13, 28, 28],
        [6, 6, 12, 18, 18],
    ]


def test_deltas_need_three_frames():
    values = np.array([[1.0], [2], [7]])
    assert with_deltas(values)[..., 0].tolist() == [[1, 3, 4], [2, 3, 4], [7, 3, 4]]
    assert with_deltas(values[:2])[..., 0].tolist() == [[1, 0, 0], [2, 0, 0]]
