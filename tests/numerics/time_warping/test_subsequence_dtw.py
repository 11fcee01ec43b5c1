from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.numerics.arrays import unit
from buyofu_studio.numerics.time_warping import subsequence_dtw
from buyofu_studio.numerics.time_warping.one_pass_decoding import decode


def rows(count, seed):
    return unit(np.random.default_rng(seed).normal(size=(count, 30))).astype(np.float32)


def by_definition(query, target):
    costs = (1 - query @ target.T).astype(float)

    @cache
    def total(row, column):
        if row == -1 and column >= -1:
            return 0
        if row < 0 or column < 0:
            return np.inf
        here, bend = costs[row, column], float(subsequence_dtw.BEND)
        return min(
            total(row - 1, column - 1) + here,
            total(row - 1, column - 2) + (costs[row, column - 1] + here) / 2 + bend,
            total(row - 2, column - 1) + costs[row - 1, column] + here + bend,
        )

    return np.array([total(len(query) - 1, column) for column in range(len(target))]) / len(query)


@given(st.integers(1, 40), st.integers(1, 50))
def test_distances_are_those_of_the_recurrence(length, target_length):
    query, target = rows(length, 0), rows(target_length, 1)
    expected, (distances, _) = by_definition(query, target), subsequence_dtw.fits(query, target)
    assert np.where(distances > subsequence_dtw.NO_FIT, np.inf, distances) == pytest.approx(
        expected, abs=1e-4
    )
    assert min(subsequence_dtw.align(query, target)[0], 9) == pytest.approx(min(expected.min(), 9), abs=1e-4)


def test_a_fit_knows_its_start_and_its_path():
    query = rows(35, 0)
    target = np.concatenate([rows(7, 1), query[:20], query[20:].repeat(2, axis=0), rows(5, 2)])
    distances, starts = subsequence_dtw.fits(query, target)
    assert starts[distances.argmin()] == 7
    assert target[subsequence_dtw.align(query, target)[1].astype(int)] == pytest.approx(query)


def test_no_fit_runs_from_one_target_into_the_next():
    query = rows(10, 0)
    targets = np.concatenate([rows(15, 1), query, rows(20, 2), query, rows(5, 3)])
    first, second, third = subsequence_dtw.best_in_each(query, targets, np.array([0, 20, 40]))
    assert third < 1e-5 < 0.3 < min(first, second)


def test_decoding_spells_templates_at_any_speed_and_leaves_the_rest():
    a, b = rows(50, 0), rows(31, 1)
    sequence = np.concatenate([a, b, rows(40, 2), b[[0, *np.arange(1, 31).repeat(2)]], a])
    assert decode(sequence, [a, b], 0.3, 1) == [(0, 50, 0), (50, 81, 1), (121, 182, 1), (182, 232, 0)]


def test_a_long_target_gives_the_same_fits_all_along():
    distances, starts = subsequence_dtw.fits(rows(20, 0), np.tile(rows(100, 1), (70, 1)))
    assert distances[200:] == pytest.approx(distances[100:-100], abs=1e-5)
    assert (starts[200:] == starts[100:-100] + 100).all()


def every_fit(costs, row, column):
    """The cost, first column and places of each way in which the query up to `row` can end on `column`."""
    if row == -1 and column >= -1:
        yield 0, column + 1, []
    elif row >= 0 and column >= 0:
        here = costs[row, column]
        moves = {
            (1, 1): here,
            (1, 2): (costs[row, column - 1] + here) / 2 + 0.1,
            (2, 1): costs[row - 1, column] + here + 0.1,
        }
        for (down, across), price in moves.items():
            for cost, start, places in every_fit(costs, row - down, column - across):
                yield cost + price, start, places + [column] * down


@pytest.mark.parametrize("first_seed", range(0, 40, 8))
def test_starts_and_places_are_those_of_the_cheapest_of_all_fits(first_seed):
    for seed in range(first_seed, first_seed + 8):
        points = np.random.default_rng(seed).normal([1, 0, 0], 0.5, (11, 3))
        query, target = np.split(unit(points).astype(np.float32), [4])
        best = [min(every_fit(1 - query @ target.T, 3, column)) for column in range(1, 7)]
        assert subsequence_dtw.fits(query, target)[1][1:].tolist() == [start for _, start, _ in best]
        assert subsequence_dtw.align(query, target)[1].tolist() == min(best)[2]
