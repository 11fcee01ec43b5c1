import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.numerics.time_warping import dtw_path
from buyofu_studio.numerics.time_warping.dtw_path import Warping, warp_path

USUAL = Warping(0.5, -8, 0.05)


def curve(times):
    return np.sin(times[:, None] * [0.11, 0.173, 0.047, 0.013]) * 0.7


@given(st.integers(1, 30), st.integers(1, 30))
def test_a_path_runs_from_corner_to_corner_in_single_steps(rows, columns):
    chance = np.random.default_rng(rows * 31 + columns)
    path = warp_path(chance.normal(size=(rows, 3)), chance.normal(size=(columns, 3)), USUAL)
    assert path[[0, -1]].tolist() == [[0, 0], [rows - 1, columns - 1]]
    assert {tuple(step) for step in np.diff(path, axis=0)} <= {(0, 1), (1, 0), (1, 1)}


@pytest.mark.parametrize("length", [300, 5001])
def test_a_known_warp_is_found(length):
    phase = np.linspace(0, 1, round(1.3 * length))
    truth = (phase + 0.03 * np.sin(4 * np.pi * phase)) * (length - 1)
    path = warp_path(curve(np.arange(length)), curve(truth), USUAL)
    assert np.abs(path[:, 0] - truth[path[:, 1]]).max() < 2.5


@pytest.mark.parametrize("columns", [501, 1203])
def test_refining_a_coarse_path_finds_what_the_whole_table_does(columns):
    a, b = curve(np.arange(901)), curve(900 * np.linspace(0, 1, columns) ** 1.2)
    assert np.array_equal(warp_path(a, b, Warping(0.5, -8, 0.05, 20_000)), warp_path(a, b, USUAL))


def by_equations_3_and_4(a, b, alpha, beta, detour):
    """The cheapest way to each cell, with its cost."""
    ways = {(-1, -1): (0, [])}
    for i, j in np.ndindex(len(a), len(b)):
        distance = (1 - alpha * np.exp(beta * (i / len(a) - j / len(b)) ** 2)) * np.linalg.norm(a[i] - b[j])
        steps = {(i - 1, j - 1): 0, (i - 1, j): detour, (i, j - 1): detour}
        cost, way = min(
            (ways[cell][0] + price, ways[cell][1]) for cell, price in steps.items() if cell in ways
        )
        ways[i, j] = cost + distance, [*way, [i, j]]
    return ways[len(a) - 1, len(b) - 1][1]


@pytest.mark.parametrize(
    ("alpha", "beta", "detour"), [(0, 0, 0), (0.5, -8, 0), (0.95, -60, 0), (0.5, -8, 0.4)]
)
@pytest.mark.parametrize("seed", range(4))
def test_the_path_is_the_cheapest_by_the_papers_equations(seed, alpha, beta, detour):
    chance = np.random.default_rng(seed)
    a, b = chance.normal(size=(19, 2)), chance.normal(size=(26, 2))
    assert warp_path(a, b, Warping(alpha, beta, detour)).tolist() == by_equations_3_and_4(
        a, b, alpha, beta, detour
    )


@pytest.mark.parametrize("warping", [Warping(0.95, -6), Warping(0.2, -6, 0.3)])
def test_short_paths_are_the_cheapest_too(warping):
    for seed in range(8):
        a, b = np.split(np.random.default_rng(seed).normal(0, 0.4, (10, 1)), [4 + seed % 3])
        cheapest = by_equations_3_and_4(a, b, warping.alpha, warping.beta, warping.detour)
        assert warp_path(a, b, warping).tolist() == cheapest


def test_a_detour_is_free_unless_it_is_given_a_price():
    a, b = np.array([[0.0], [0], [0.1]]), np.array([[0.0], [0.1], [0.1]])
    assert warp_path(a, b, Warping(0, 0)).tolist() == [[0, 0], [1, 0], [2, 1], [2, 2]]
    assert warp_path(a, b, Warping(0, 0, 0.06)).tolist() == [[0, 0], [1, 1], [2, 2]]


def flickering(first, count=600):
    """A slow circle whose sign alternates, so that hardly anything is left of it at half the rate."""
    angles = 0.02 * ((first + np.arange(count)) // 2)
    return np.column_stack([np.cos(angles), np.sin(angles)]) * np.resize([1, -1], count)[:, None]


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(("whole_table", "lag"), [(360_000, 100), (359_999, 78)])
def test_beyond_the_whole_table_the_search_keeps_within_40_rows_and_columns_of_the_coarse_path(
    whole_table, lag, way
):
    """The coarse path is the diagonal, so the best even lag that every row can reach is 78."""
    path = warp_path(flickering(0), flickering(100 * way), Warping(0, 0, 0.01, whole_table))
    assert np.median(path[:, 0] - path[:, 1]) == lag * way


def test_half_the_rate_is_the_mean_of_each_whole_pair():
    assert dtw_path._halved(np.array([[1.0], [3], [4], [10], [99]])).tolist() == [[2], [7]]
