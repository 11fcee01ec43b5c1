import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.numerics import dtw_path as warping
from buyofu_studio.numerics.dtw_path import warp_path


def curve(times):
    return np.sin(times[:, None] * [0.11, 0.173, 0.047, 0.013]) * 0.7


@given(st.integers(1, 30), st.integers(1, 30))
def test_a_path_runs_from_corner_to_corner_in_single_steps(rows, columns):
    chance = np.random.default_rng(rows * 31 + columns)
    path = warp_path(chance.normal(size=(rows, 3)), chance.normal(size=(columns, 3)))
    assert path[[0, -1]].tolist() == [[0, 0], [rows - 1, columns - 1]]
    assert {tuple(step) for step in np.diff(path, axis=0)} <= {(0, 1), (1, 0), (1, 1)}


@pytest.mark.parametrize("length", [300, 5001])
def test_a_known_warp_is_found(length):
    phase = np.linspace(0, 1, round(1.3 * length))
    truth = (phase + 0.03 * np.sin(4 * np.pi * phase)) * (length - 1)
    path = warp_path(curve(np.arange(length)), curve(truth))
    assert np.abs(path[:, 0] - truth[path[:, 1]]).max() < 2.5


def test_refining_a_coarse_path_finds_what_the_whole_table_does(monkeypatch):
    a, b = curve(np.arange(901)), curve(900 * np.linspace(0, 1, 1203) ** 1.2)
    whole = warp_path(a, b)
    monkeypatch.setattr(warping, "_WHOLE_TABLE", 20_000)
    assert np.array_equal(warp_path(a, b), whole)
