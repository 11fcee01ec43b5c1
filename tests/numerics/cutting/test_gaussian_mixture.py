import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

from buyofu_studio.numerics.cutting import gaussian_mixture
from buyofu_studio.numerics.cutting.gaussian_mixture import Mixture, fit_mixture

WEIGHTS, CENTRES, WIDTHS = np.array([3, 1, 2.0]), np.array([50, 95, 140.0]), np.array([12, 7, 10.0])
CURVE = norm.pdf(np.arange(200)[:, None], CENTRES, WIDTHS) @ WEIGHTS


def test_the_gaussians_of_a_curve_and_their_number_are_recovered():
    mixture = fit_mixture(CURVE, 2)
    assert mixture.weights == pytest.approx(WEIGHTS, rel=0.01)
    assert mixture.centres == pytest.approx(CENTRES, abs=0.1)
    assert mixture.widths == pytest.approx(WIDTHS, rel=0.01)
    assert mixture.curve(200) == pytest.approx(CURVE, abs=1e-3)


def test_neighbours_are_equally_high_where_they_cross():
    heights = WEIGHTS * norm.pdf(fit_mixture(CURVE, 2).crossings[:, None], CENTRES, WIDTHS)
    assert np.diag(heights) == pytest.approx(np.diag(heights, 1), rel=0.02)


def test_noise_and_a_long_rest_add_no_gaussians():
    noisy = CURVE * np.random.default_rng(0).uniform(0.8, 1.2, 200)
    mixture = fit_mixture(np.concatenate([noisy, np.zeros(5000), noisy]), 3, rest=1e-3)
    assert mixture.centres == pytest.approx([*CENTRES, *(CENTRES + 5200)], abs=1.5)


def test_a_curve_at_rest_has_no_gaussians():
    mixture = fit_mixture(np.full(9, 0.01), 2, rest=0.02)
    assert (len(mixture), len(mixture.weights), len(mixture.widths), len(mixture.crossings)) == (0, 0, 0, 0)
    assert mixture.curve(9).tolist() == [0] * 9


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([0, 0.5, 1, 40]), min_size=1, max_size=60).filter(any), st.integers(1, 9))
def test_any_curve_gives_the_count_asked_for_and_keeps_its_area(values, count):
    mixture = fit_mixture(np.array(values, float), 1, count=count)
    assert len(mixture) == min(count, len(values))
    assert mixture.weights.sum() == pytest.approx(sum(values))
    assert (np.diff([0, *mixture.crossings, len(values)]) >= 0).all()


def test_overlapping_gaussians_are_those_of_plain_expectation_maximisation():
    """The curve is even about sample 50, where its one dip is, and 36 steps do not yet converge."""
    places = np.arange(101.0)
    curve = norm.pdf(places[:, None], [36, 64], 10).sum(axis=1)
    mass = curve[:, None] * np.column_stack([places < 50, places >= 50])
    for _ in range(1 + 36):
        weights = mass.sum(axis=0)
        centres = places @ mass / weights
        widths = np.sqrt(((places[:, None] - centres) ** 2 * mass).sum(axis=0) / weights)
        heights = weights * norm.pdf(places[:, None], centres, widths)
        mass = curve[:, None] * heights / heights.sum(axis=1, keepdims=True)
    mixture = fit_mixture(curve, 2)
    assert np.array([mixture.weights, mixture.centres, mixture.widths]) == pytest.approx(
        np.array([weights, centres, widths]), rel=1e-7
    )


@pytest.mark.parametrize(("ripple", "count"), [(0.045, 1), (0.06, 5)])
def test_a_dip_must_be_a_tenth_deep(ripple, count):
    assert len(fit_mixture(1 - ripple * np.cos(2 * np.pi * np.arange(201) / 40), 0.5)) == count


def test_a_count_keeps_the_clearest_dips_or_halves_the_longest_stretch():
    curve = norm.pdf(np.arange(200)[:, None], [30, 55, 150], 8).sum(axis=1)
    assert fit_mixture(curve, 1, count=2).centres == pytest.approx([42.5, 150], abs=0.1)
    assert fit_mixture(np.ones(80), 1, count=4).crossings == pytest.approx([17, 39.5, 62], abs=3)


def test_a_gaussian_is_never_narrower_than_half_a_sample():
    mixture = fit_mixture(np.eye(9)[4], 1)
    assert (mixture.centres, mixture.widths) == (pytest.approx([4]), [0.5])


def test_a_curve_may_be_exactly_zero_for_long():
    assert fit_mixture(np.eye(60)[[10, 50]].sum(axis=0), 1).centres == pytest.approx([10, 50], abs=1e-4)


def test_without_blur_a_dip_of_one_sample_counts():
    curve = np.where(np.arange(41) == 20, 0.85, 1)
    assert [len(fit_mixture(curve, blur)) for blur in (0, 1)] == [2, 1]


@pytest.mark.parametrize(("blur", "reach", "edges"), [(0, 59.5, 3), (0, 60.5, 2), (3, 170, 3), (3, 185, 2)])
def test_a_dip_must_be_a_tenth_deep_within_sixty_blurs(blur, reach, edges):
    valley = np.exp(0.1 * np.abs(np.arange(-300, 301)) / reach)
    assert len(gaussian_mixture._first_edges(valley, blur, None)) == edges


@pytest.mark.parametrize(
    ("count", "edges"),
    [(2, [0, 20, 100]), (3, [0, 20, 90, 100]), (4, [0, 10, 20, 90, 100]), (6, [0, 10, 20, 37, 55, 90, 100])],
)
def test_the_gaussians_start_between_the_deepest_dips_and_then_halve_the_longest_stretch(count, edges):
    curve = np.ones(100)
    curve[[10, 20, 90]] = 0.7, 0.2, 0.5
    assert gaussian_mixture._first_edges(curve, 0, count).tolist() == edges


@pytest.mark.parametrize(("weight", "hidden"), [(0.59, True), (0.62, False)])
def test_a_gaussian_is_hidden_if_a_neighbour_is_higher_at_its_centre(weight, hidden):
    """One width from its centre a Gaussian has 0.607 of its height."""
    mixture = Mixture(
        np.array([1, weight, 1, 1, weight, 1]), np.array([0.0, 20, 22, 50, 52, 80]), np.full(6, 2.0)
    )
    assert gaussian_mixture._hidden(mixture).tolist() == [False, hidden, False, False, hidden, False]


def test_a_sample_is_shared_among_two_gaussians_on_each_side():
    centres = np.arange(0.5, 8)
    mixture = Mixture(np.ones(8), centres, np.full(8, 3.0))
    assert mixture.curve(8)[4] == pytest.approx(norm.pdf(4, centres[2:6], 3).sum())
