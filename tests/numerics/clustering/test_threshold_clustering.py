import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from buyofu_studio.numerics.clustering.threshold_clustering import (
    medoids,
    merged_clusters,
    threshold_clusters,
)


def apart(*places):
    return np.abs(np.subtract.outer(places, places))


def test_a_newcomer_draws_away_a_member_that_is_nearer_to_it():
    a, b, c = threshold_clusters(apart(0, 0.9, -0.5), 1)
    assert a == c != b


def test_a_member_that_is_nearer_to_its_fellows_stays():
    a, b, c = threshold_clusters(apart(0, 0.5, -0.9), 1)
    assert a == b != c


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.floats(0, 5), min_size=1, max_size=30))
def test_no_cluster_is_wider_than_the_threshold(places):
    labels = threshold_clusters(apart(*places), 1)
    assert apart(*places)[labels[:, None] == labels].max() <= 1


def test_clusters_that_are_near_on_average_merge():
    distances = apart(0, 0.5, -0.7, 5)
    labels = threshold_clusters(distances, 1)
    assert len(set(labels)) == 3
    assert medoids(distances, merged_clusters(distances, labels, 1)).tolist() == [0, 0, 0, 3]


def test_an_item_joins_the_nearest_cluster_that_it_fits_and_the_threshold_itself_fits():
    assert threshold_clusters(apart(0, 1.5, 0.9, -1, 9), 1).tolist() == [0, 1, 1, 0, 4]


def test_two_far_clusters_or_a_lone_one_stay_as_they_are():
    assert merged_clusters(apart(0, 1), np.array([5, 5]), 9).tolist() == [0, 0]
    assert len(set(merged_clusters(apart(0, 1), np.array([0, 1]), 0.9))) == 2
    assert len(set(merged_clusters(apart(0, 1), np.array([0, 1]), 1.1))) == 1


def test_a_newcomer_draws_in_the_nearer_of_two_members_that_are_too_far_from_each_other():
    assert threshold_clusters(apart(0.185, 0.09, -0.18, -0.085, 0), 0.1).tolist() == [0, 0, 2, 4, 4]
