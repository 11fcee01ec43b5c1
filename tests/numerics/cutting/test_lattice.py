from itertools import combinations, pairwise

import numpy as np
import pytest

from buyofu_studio.numerics.cutting.lattice import (
    best_path,
    best_total,
    hop_chances,
    hop_starts,
    path_of_length,
)

PLACES, REACH = 8, 3


def test_a_hop_starts_one_more_place_back_than_its_column():
    assert hop_starts(3, 2).tolist() == [[-1, -2], [0, -1], [1, 0]]


def every_path(scores):
    """Each allowed path with its total."""
    inner = (chosen for size in range(PLACES - 1) for chosen in combinations(range(1, PLACES - 1), size))
    paths = [path for chosen in inner if np.diff(path := (0, *chosen, PLACES - 1)).max() <= REACH]
    return {path: sum(scores[end, end - start - 1] for start, end in pairwise(path)) for path in paths}


@pytest.mark.parametrize("seed", range(8))
def test_the_best_path_and_the_chances_agree_with_trying_every_path(seed):
    scores = np.random.default_rng(seed).normal(size=(PLACES, REACH))
    scores[1 + seed % 6] = -np.inf
    totals, expected = every_path(scores), np.zeros_like(scores)
    for path, total in totals.items():
        for start, end in pairwise(path):
            expected[end, end - start - 1] += np.exp(total)
    assert tuple(best_path(scores)) == max(totals, key=totals.get)
    assert hop_chances(scores) == pytest.approx(expected / np.exp(list(totals.values())).sum())


@pytest.mark.parametrize("hops", range(1, 10))
def test_every_possible_length_is_met_even_among_equal_hops(hops):
    path = path_of_length(np.zeros((PLACES, REACH)), hops)
    if 3 <= hops < PLACES:
        assert len(path) == hops + 1
        assert tuple(path) in every_path(np.zeros((PLACES, REACH)))
    else:
        assert path is None


def test_the_best_total_is_that_of_the_best_path_or_minus_infinity_without_one():
    scores = np.random.default_rng(0).normal(size=(PLACES, REACH))
    assert best_total(scores) == pytest.approx(max(every_path(scores).values()))
    scores[2:5] = -np.inf
    assert best_total(scores) == -np.inf


@pytest.mark.parametrize("seed", range(4))
def test_a_length_that_some_toll_gives_is_met_by_that_path(seed):
    scores = np.random.default_rng(seed).normal(0, 100, (30, 5))
    for toll in (-900, -100, 0, 60, 150, 900):
        path = best_path(scores - toll)
        assert path_of_length(scores, len(path) - 1).tolist() == path.tolist()


@pytest.mark.parametrize(("end", "path"), [(3, [0, 1, 3, 6, 9]), (6, [0, 1, 2, 6, 9]), (9, [0, 1, 2, 3, 9])])
def test_a_length_that_every_toll_skips_crosses_from_short_hops_to_long_ones_where_it_costs_least(end, path):
    """Tolls give only nine single hops or three triple ones. Of the hops between them, one is cheapest."""
    scores = np.full((10, 6), -np.inf)
    scores[:, 0], scores[[3, 6, 9], 2] = 2, 5
    scores[[3, 6, 9], [1, 3, 5]] = np.array([2, 5, 8]) - 0.5 * (np.array([3, 6, 9]) != end)
    assert path_of_length(scores, 4).tolist() == path
