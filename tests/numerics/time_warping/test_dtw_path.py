import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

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


def test_refining_a_coarse_path_finds_what_the_whole_table_does():
    a, b = curve(np.arange(901)), curve(900 * np.linspace(0, 1, 1203) ** 1.2)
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
