from heapq import heappop, heappush

import numpy as np
import pytest

from buyofu_studio.numerics.time_warping.dtw_with_jumps import ALONE, Prices, followed


def spelled(leader, follower):
    """Each letter is a step of four samples, and costs 1 against any other sample."""
    own, theirs = (
        np.array([4 * ord(letter) + n for letter in text for n in range(4)]) for text in (leader, follower)
    )
    prices = Prices(0.7, 0.1, 0, 0.05, np.full(len(own) + 1, 0.2), np.full(len(theirs) + 1, 0.2))
    runs = followed(lambda rows: own[rows, None] != theirs, prices).tolist()
    return " ".join(
        leader[a // 4 : b // 4].lower() if c == ALONE else follower[c // 4 : d // 4] for a, b, c, d in runs
    )


@pytest.mark.parametrize(
    ("leader", "follower", "danced"),
    [
        ("ABC", "ABC", "ABC"),
        ("AC", "ABC", "A C"),
        ("ABC", "AC", "A b C"),
        ("ABCB", "ABC", "ABC B"),
        ("BC", "ABCD", "BC"),
        ("XABY", "AB", "x AB y"),
        ("AB", "XY", "ab"),
        ("ABCDEFGH" * 9, "ABCDEFGH" * 9, "ABCDEFGH" * 9),
    ],
)
def test_the_follower_skips_repeats_and_sits_out(leader, follower, danced):
    assert spelled(leader, follower) == danced


def by_dijkstra(costs, prices):
    """The cells in which the two are together."""
    rows, columns = costs.shape
    queue, seen = [(prices.distance * j, False, 0, j, ()) for j in range(columns + 1)], set()
    heappush(queue, (0, True, 0, 0, ()))
    while True:
        total, together, i, j, cells = heappop(queue)
        if (i, j) == (rows, columns):
            return set(cells)
        if (together, i, j) in seen:
            continue
        seen.add((together, i, j))
        breaking = prices.leader_breaks[i] + prices.follower_breaks[j]
        if together:
            moves = [
                (0, True, i + 1, j + 1),
                (prices.bend, True, i + 1, j),
                (prices.bend, True, i, j + 1),
                (breaking, False, i, j),
            ]
        else:
            moves = [(breaking, True, i + 1, j + 1), (prices.alone, False, i + 1, j)]
            moves += [(prices.distance, False, i, j + way) for way in (1, -1)]
        for price, joined, row, column in moves:
            if joined <= row <= rows and joined <= column <= columns:
                cost = max(costs[row - 1, column - 1] - prices.usual * (row == i), 0) if joined else 0
                heappush(
                    queue,
                    (total + price + cost, joined, row, column, (*cells, *[(row - 1, column - 1)] * joined)),
                )


@pytest.mark.parametrize("seed", range(20))
def test_the_runs_are_those_of_the_cheapest_way(seed):
    chance = np.random.default_rng(seed)
    costs = chance.uniform(0, 1.2, (12, 9)) ** 2
    prices = Prices(0.45, 0.12, 0.1, 0.06, chance.uniform(0, 0.2, 13), chance.uniform(0, 0.2, 10))
    runs, cells = followed(lambda rows: costs[rows], prices), by_dijkstra(costs, prices)
    assert [0, *runs[:, 1]] == [*runs[:, 0], 12]
    shared = runs[runs[:, 2] != ALONE].tolist()
    assert {row for start, end, _, _ in shared for row in range(start, end)} == {row for row, _ in cells}
    assert all({(start, first), (end - 1, last - 1)} <= cells for start, end, first, last in shared)


def test_the_follower_may_jump_back_to_its_very_first_sample():
    costs = 9.0 * (np.array([0, 1, 2, 0, 1, 2])[:, None] != np.arange(3))
    prices = Prices(5, 0.1, 0, 0.05, np.full(7, 0.2), np.full(4, 0.2))
    assert followed(lambda rows: costs[rows], prices).tolist() == [[0, 3, 0, 3], [3, 6, 0, 3]]


@pytest.mark.parametrize(("passing", "runs"), [(0.59, [[0, 2, 0, 5]]), (0.61, [[0, 1, 0, 1], [1, 2, 4, 5]])])
def test_a_jump_costs_its_distance_and_both_dancers_breaks_at_either_end(passing, runs):
    """Jumping three samples costs 3 × 0.2 + 2 × (0.25 + 0.35), which is 0.6 for each."""
    costs = np.array([[0, passing, passing, passing, 9], [9, 9, 9, 9, 0]])
    prices = Prices(9, 0, 0, 0.2, np.full(3, 0.25), np.full(6, 0.35))
    assert followed(lambda rows: costs[rows], prices).tolist() == runs


def test_the_two_part_early_where_a_later_break_would_cost_more_than_it_saves():
    """Staying together for the second sample saves 0.5 − 0.4, but the leader's break after it costs 0.3."""
    costs = np.array([[0, 9], [0.4, 9], [9, 9], [9, 0]])
    prices = Prices(0.5, 0, 0, 0.3, np.array([0, 0, 0.3, 0, 0]), np.full(3, 0.3))
    runs = followed(lambda rows: costs[rows], prices)
    assert runs.tolist() == [[0, 1, 0, 1], [1, 3, ALONE, ALONE], [3, 4, 1, 2]]
