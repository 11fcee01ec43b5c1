from itertools import pairwise

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from buyofu_studio.numerics.cutting.turning_points import turning_points, velocity_changes


def through(*corners, steps=10):
    places = np.arange((len(corners) - 1) * steps + 1) / steps
    return np.column_stack([np.interp(places, range(len(corners)), axis) for axis in np.transpose(corners)])


def test_candidates_are_where_any_axis_turns_stops_or_starts():
    path = through((0, 0), (1, 1), (2, 0), (2, 0), (3, 1))
    assert velocity_changes(path, 1e-6).tolist() == [10, 20, 30]


@pytest.mark.parametrize("forgiving", [False, True])
def test_a_wiggle_on_the_way_is_no_cut_but_turning_back_is(forgiving):
    path = through((0, 0), (1, 0.2), (2, 0), (0, 0))
    assert turning_points(path, 1e-6, 0.01, forgiving=forgiving).tolist() == [0, 20, 31]


def test_trembling_is_no_cut():
    path = np.random.default_rng(0).normal(0, 0.001, (500, 3))
    assert turning_points(path, 1e-6, 0.01).tolist() == [0, 500]


def test_a_long_rest_does_not_hide_the_stroke_after_it():
    path = np.concatenate([np.zeros((9000, 1)), through((0,), (0.1,), (0,))])
    assert turning_points(path, 1e-6, 0.01).tolist() == [0, 9010, 9021]


def test_looking_back_leaves_no_long_stretch_of_a_winding_path_uncut():
    time = np.arange(3000)[:, None]
    path = np.sin(time * [0.11, 0.17, 0.23]) + np.sin(time * [0.05, 0.07, 0.03])
    assert np.diff(turning_points(path, 1e-6, 0.01, forgiving=False)).max() > 150
    assert np.diff(turning_points(path, 1e-6, 0.01)).max() < 60


@pytest.mark.parametrize("samples", [1, 2, 7])
@pytest.mark.parametrize("forgiving", [False, True])
def test_a_stroke_counts_from_the_spread_of_its_line_or_of_its_samples(samples, forgiving):
    """A line of length 1 spreads by √(1/12), and n + 1 samples along it by √((n + 2) / 12n)."""
    spread = (1 / 12 if forgiving else (samples + 2) / (12 * samples)) ** 0.5
    path = through((5, 2), (5.6, 2.8), (5, 2), (5.6, 2.8), steps=samples)
    edges = turning_points(path, 1e-6, 0.99 * spread, forgiving=forgiving)
    assert edges.tolist() == [0, samples, 2 * samples, len(path)]
    assert samples not in turning_points(path, 1e-6, 1.01 * spread, forgiving=forgiving)


def test_the_spread_of_a_line_does_not_depend_on_where_it_is_sampled():
    path = np.array([0, 0.1, 0.3, 1, 0.2, 0])[:, None]
    assert turning_points(path, 1e-6, 0.99 / 12**0.5).tolist() == [0, 3, 6]
    assert turning_points(path, 1e-6, 1.01 / 12**0.5).tolist() == [0, 6]


def as_published(path):
    """Figure 4's check of three points, where every change of velocity is a candidate."""
    candidates, cuts = [*velocity_changes(path, 0), len(path) - 1], [0]
    for middle, last in pairwise(candidates):
        stretch = path[cuts[-1] : last + 1]
        if middle - cuts[-1] in cdist(stretch[[0, -1]], stretch).argmax(axis=1):
            cuts.append(middle)
    return [*cuts, len(path)]


@pytest.mark.parametrize("seed", range(6))
def test_as_published_a_cut_is_the_farthest_point_from_the_cut_before_or_the_candidate_after(seed):
    path = np.random.default_rng(seed).normal(size=(40, 2)).cumsum(axis=0)
    assert turning_points(path, 0, 1e-9, forgiving=False).tolist() == as_published(path)


@pytest.mark.parametrize("seed", range(3))
def test_the_units_of_the_path_do_not_matter(seed):
    path = np.random.default_rng(seed).normal(size=(60, 2)).cumsum(axis=0)
    assert turning_points(path / 1024, 0, 0.5 / 1024).tolist() == turning_points(path, 0, 0.5).tolist()


@pytest.mark.parametrize("forgiving", [False, True])
def test_a_still_ending_belongs_to_the_last_stroke(forgiving):
    path = through((0,), (1,), (0,), (0,), steps=3)
    assert turning_points(path, 1e-6, 0.01, forgiving=forgiving).tolist() == [0, 3, 10]


def test_a_single_sample_is_one_stroke():
    assert turning_points(np.zeros((1, 3)), 1e-6, 0.01).tolist() == [0, 1]


def test_a_rounded_turn_is_cut_at_its_farthest_candidate_once_the_path_heads_home():
    """Sample 2 is the farthest from the start, but no axis turns there. Sample 3 comes next."""
    path = np.array([[0, 0], [1, 0], [0.9, 0.8], [0.7, 0.9], [0.6, 0.7], [0.65, 0.5]])
    assert turning_points(path, 1e-6, 0.01, forgiving=False).tolist() == [0, 6]
    assert turning_points(path, 1e-6, 0.01).tolist() == [0, 3, 6]
