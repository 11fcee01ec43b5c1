import numpy as np
import pytest
from dtaidistance import dtw_ndim

from buyofu_studio.numerics.time_warping import dtw


def walks(count, dimensions, seed=0):
    random = np.random.default_rng(seed)
    return [
        random.normal(size=(length, dimensions)).cumsum(axis=0) for length in random.integers(1, 30, count)
    ]


def reference(a, b):
    return dtw_ndim.distance_fast(np.array(a), np.array(b), inner_dist="euclidean")


@pytest.mark.parametrize("dimensions", [2, 3, 4, 11])
def test_all_pairs_agree_with_dtaidistance(dimensions):
    sequences = walks(40, dimensions)
    expected = [[reference(a, b) for b in sequences] for a in sequences]
    np.testing.assert_allclose(dtw.all_pairs(sequences), expected, rtol=1e-4)


def test_queries_and_targets_keep_their_order():
    queries, targets = walks(3, 3), walks(70, 3, seed=1)
    expected = [[reference(query, target) for target in targets] for query in queries]
    np.testing.assert_allclose(dtw.between(queries, targets), expected, rtol=1e-4)


def test_distances_are_summed_not_squared():
    assert dtw.all_pairs([np.zeros((2, 2)), np.array([[3.0, 4.0]])])[0, 1] == pytest.approx(10)


def test_anywhere_is_the_best_of_every_stretch():
    query, targets = walks(1, 4, seed=3)[0], walks(5, 4, seed=2)
    expected = [
        min(reference(query, target[start:end]) for end in range(1, len(target) + 1) for start in range(end))
        for target in targets
    ]
    np.testing.assert_allclose(dtw.between([query], targets, anywhere=True)[0], expected, rtol=1e-4)


@pytest.mark.parametrize("dimensions", [1, 10])
def test_every_dimension_counts_once(dimensions):
    query, target = np.split(np.random.default_rng(0).normal(size=(5, dimensions)), [2])
    assert dtw.between([query], [target])[0] == pytest.approx([reference(query, target)], rel=1e-5)


def test_a_lone_sample_meets_the_nearest_of_each_target_wherever_that_lies():
    targets = [np.array(values, float)[:, None] for values in ([1, 7, 9], [8, 2, 9], [9, 8, 3], [4])]
    assert dtw.between([np.zeros((1, 1))], targets, anywhere=True).tolist() == [[1, 2, 3, 4]]
