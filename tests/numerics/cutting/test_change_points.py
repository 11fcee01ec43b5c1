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


def test_a_cut_gains_the_fall_in_squared_distance_to_the_means_anywhere_in_a_long_series():
    points = noise(9000, 0) + np.linspace([0, 50], [9, 40], 9000)
    for start, cut, end in ((0, 3, 10), (4090, 4097, 4100), (17, 4096, 9000)):
        fall = cost(points, [start, end], 0) - cost(points, [start, cut, end], 0)
        assert Series(points).gain(start, cut, end) == pytest.approx(fall)


def best_edges(points, penalty, shortest):
    """By trying every start for the last stretch up to every end."""
    best = {0: (0, [0])}
    for end in range(shortest, len(points) + 1):
        best[end] = min(
            (total + cost(points, [start, end], penalty), [*edges, end])
            for start, (total, edges) in best.items()
            if end - start >= shortest
        )
    return best[len(points)][1]


@pytest.mark.parametrize("shortest", [1, 3, 4])
@pytest.mark.parametrize("seed", range(5))
def test_dropping_hopeless_starts_loses_nothing(seed, shortest):
    points = noise(18, seed)
    assert Series(points).cut_at_price(0.5, shortest, 18).tolist() == best_edges(points, 0.5, shortest)


@pytest.mark.parametrize(("widths", "edges"), [([3, 3], [0, 3, 6]), ([3, 2], [0, 5]), ([1, 1], [0, 2])])
def test_a_cut_needs_the_shortest_length_on_each_side(widths, edges):
    assert Series(stairs([0, 9], widths)).cut_at_price(1, 3, 10).tolist() == edges


@pytest.mark.parametrize(
    ("shortest", "reach", "cut"),
    [(5, 1023, 1501), (5, 1024, 1502), (5, 9999, 1500), (255, 9, 1501), (256, 9, 1502)],
)
def test_the_grid_has_512_to_1023_points_within_the_reach_or_four_shortest_lengths(shortest, reach, cut):
    """The best cuts are 1501, then 1502 and 1500. The whole series allows a step of 5 at most."""
    series = Series(stairs([0, 0.75, 1], [1501, 1, 1498]))
    assert series.cut_at_price(50, shortest, reach).tolist() == [0, cut, 3000]


@pytest.mark.parametrize("scale", [1e-3, 1, 1e3])
def test_a_count_that_some_price_gives_is_met_by_that_partition_in_any_units(scale):
    for seed in range(3):
        series = Series(scale * noise(60, seed).cumsum(axis=0))
        for penalty in (3, 30, 100):
            edges = series.cut_at_price(penalty * scale**2, 1, 60)
            assert series.cut_into(len(edges) - 1, 1).tolist() == edges.tolist()


def test_a_series_that_is_constant_but_for_rounding_is_cut_evenly():
    assert Series(stairs([0, 1e-5], [3, 9])).cut_into(3, 1).tolist() == [0, 4, 8, 12]
    assert Series(stairs([0, 1e-3], [3, 9])).cut_into(2, 1).tolist() == [0, 3, 12]


def test_the_shortest_length_gives_way_to_half_an_even_share():
    assert Series(stairs([9, 0], [2, 22])).cut_into(2, 99).tolist() == [0, 6, 24]


def test_more_stretches_than_there_are_changes_still_keep_the_shortest_length():
    edges = Series(stairs([0, 1], [20, 32])).cut_into(4, 5)
    assert (len(edges), 20 in edges, np.diff(edges).min() >= 5) == (5, True, True)


@pytest.mark.parametrize("widths", [[40, 2, 5], [5, 2, 40]])
@pytest.mark.parametrize(("middle", "joins_earlier"), [(4.95, True), (5.05, False)])
def test_how_long_the_neighbours_are_does_not_sway_a_short_stretch(widths, middle, joins_earlier):
    edges = np.cumsum([0, *widths])
    kept = Series(stairs([0, middle, 10], widths)).without_short(edges, 5)
    assert kept.tolist() == [0, edges[2 if joins_earlier else 1], 47]


def test_a_start_that_has_fallen_behind_is_kept_until_the_better_cut_is_allowed():
    points = stairs([0, 3, 2, 5, 1, 5, 0], 1)
    assert Series(points).cut_at_price(0.7, 2, 20).tolist() == best_edges(points, 0.7, 2) == [0, 2, 4, 7]
