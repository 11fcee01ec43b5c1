from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.numerics.cutting.change_points import Series

seeds = st.integers(0, 10_000)


def noise(size, seed):
    return np.random.default_rng(seed).normal(size=(size, 2))


def stairs(levels, widths):
    return np.repeat(np.array(levels, float), widths)[:, None]


def cost(points, edges, penalty):
    return sum(points[a:b].var(axis=0).sum() * (b - a) + penalty for a, b in pairwise(edges))


@given(seeds, st.integers(1, 4), st.floats(0.1, 4))
def test_the_partition_is_the_best_of_all(seed, shortest, penalty):
    points = noise(10, seed)
    every = [(0, *cuts, 10) for count in range(10) for cuts in combinations(range(1, 10), count)]
    best = min(cost(points, edges, penalty) for edges in every if np.diff(edges).min() >= shortest)
    assert cost(points, Series(points).cut_at_price(penalty, shortest, 10), penalty) == pytest.approx(best)


def test_a_stretch_may_be_longer_than_the_search_reaches():
    assert Series(stairs([0, 1], [900, 100])).cut_at_price(1, 5, 50).tolist() == [0, 900, 1000]


def test_a_coarse_grid_keeps_the_shortest_length():
    edges = Series(noise(5003, 0)).cut_at_price(0.01, 101, 4000)
    assert len(edges) > 20
    assert np.diff(edges).min() >= 101


@given(seeds, st.integers(1, 60), st.integers(1, 20), st.booleans(), st.data())
def test_a_count_is_met_exactly(seed, size, shortest, constant, data):
    count = data.draw(st.integers(1, size))
    edges = Series(noise(size, seed) * (not constant)).cut_into(count, shortest)
    assert (len(edges), edges[0], edges[-1]) == (count + 1, 0, size)
    assert np.diff(edges).min() > 0


def test_a_count_keeps_the_largest_changes():
    assert Series(stairs([0, 5, 5.5, 0], [20, 30, 30, 20])).cut_into(3, 2).tolist() == [0, 20, 80, 100]


@pytest.mark.parametrize(("middle", "cut"), [(1, 22), (9, 20)])
def test_a_short_stretch_joins_the_neighbour_that_it_is_more_like(middle, cut):
    series = Series(stairs([0, middle, 10], [20, 2, 20]))
    assert series.without_short(np.array([0, 20, 22, 42]), 5).tolist() == [0, cut, 42]
