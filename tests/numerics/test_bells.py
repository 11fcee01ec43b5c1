import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

from buyofu_studio.numerics.bells import fit_bells

WEIGHTS, CENTRES, WIDTHS = np.array([3, 1, 2.0]), np.array([50, 95, 140.0]), np.array([12, 7, 10.0])
CURVE = norm.pdf(np.arange(200)[:, None], CENTRES, WIDTHS) @ WEIGHTS


def test_the_gaussians_of_a_curve_and_their_number_are_recovered():
    bells = fit_bells(CURVE, 2)
    assert bells.weights == pytest.approx(WEIGHTS, rel=0.01)
    assert bells.centres == pytest.approx(CENTRES, abs=0.1)
    assert bells.widths == pytest.approx(WIDTHS, rel=0.01)
    assert bells.curve(200) == pytest.approx(CURVE, abs=1e-3)


def test_neighbours_are_equally_high_where_they_cross():
    heights = WEIGHTS * norm.pdf(fit_bells(CURVE, 2).crossings[:, None], CENTRES, WIDTHS)
    assert np.diag(heights) == pytest.approx(np.diag(heights, 1), rel=0.02)


def test_noise_and_a_long_rest_add_no_bells():
    noisy = CURVE * np.random.default_rng(0).uniform(0.8, 1.2, 200)
    bells = fit_bells(np.concatenate([noisy, np.zeros(5000), noisy]), 3, rest=1e-3)
    assert bells.centres == pytest.approx([*CENTRES, *(CENTRES + 5200)], abs=1.5)


def test_a_curve_at_rest_has_no_bells():
    bells = fit_bells(np.full(9, 0.01), 2, rest=0.02)
    assert (len(bells), len(bells.crossings), bells.curve(9).tolist()) == (0, 0, [0] * 9)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([0, 0.5, 1, 40]), min_size=1, max_size=60).filter(any), st.integers(1, 9))
def test_any_curve_gives_the_count_asked_for_and_keeps_its_area(values, count):
    bells = fit_bells(np.array(values, float), 1, count=count)
    assert len(bells) == min(count, len(values))
    assert bells.weights.sum() == pytest.approx(sum(values))
    assert (np.diff([0, *bells.crossings, len(values)]) >= 0).all()
