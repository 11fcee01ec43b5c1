import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

from buyofu_studio.numerics.gaussian_mixture import fit_mixture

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
    assert (len(mixture), len(mixture.crossings), mixture.curve(9).tolist()) == (0, 0, [0] * 9)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([0, 0.5, 1, 40]), min_size=1, max_size=60).filter(any), st.integers(1, 9))
def test_any_curve_gives_the_count_asked_for_and_keeps_its_area(values, count):
    mixture = fit_mixture(np.array(values, float), 1, count=count)
    assert len(mixture) == min(count, len(values))
    assert mixture.weights.sum() == pytest.approx(sum(values))
    assert (np.diff([0, *mixture.crossings, len(values)]) >= 0).all()
