import numpy as np
import pytest

from buyofu_studio.segmentation.steps.rhythm import Metre
from buyofu_studio.segmentation.steps.step_length import doubled, step_length
from buyofu_studio.segmentation.steps.swells import Swells
from tests.segmentation.builders import kinetics_from


def metre_with(peaks, lags=800):
    """A dance that recurs so well after these numbers of samples, and not at all after others."""
    recurrence = np.zeros(lags)
    recurrence[list(peaks)] = list(peaks.values())
    return Metre(np.zeros((1, lags + 1)), 600, recurrence)


def length_of(metre, clearness=0, samples=0, rate=100):
    return step_length(kinetics_from(1, rate, swells=Swells(clearness, samples)), metre)


@pytest.mark.parametrize(
    ("clearness", "samples", "seconds"), [(0.5, 130, 1.3), (0.49, 130, 1.7), (1, 40, 0.75), (1, 500, 3.2)]
)
def test_the_time_from_stop_to_stop_comes_first_if_the_stops_are_clear(clearness, samples, seconds):
    assert length_of(metre_with({170: 0.9}), clearness, samples) == seconds


@pytest.mark.parametrize(
    ("peaks", "seconds"),
    [
        ({}, 2),
        ({110: 0.39}, 2),
        ({110: 0.41}, 1.1),
        ({74: 0.9}, 2),
        ({75: 0.9}, 0.75),
        ({319: 0.9}, 3.19),
        ({321: 0.9}, 2),
        ({110: 0.73, 220: 0.9}, 1.1),
        ({110: 0.71, 220: 0.9}, 2.2),
        ({109: 0.85, 110: 0.9, 111: 0.85}, 1.1),
        ({110: 0.85, 111: 0.1, 112: 0.9}, 1.1),
        ({74: 0.9, 75: 0.8, 76: 0.7}, 2),  # a slope is no peak
    ],
)
def test_otherwise_it_is_the_shortest_clear_period_or_else_two_seconds(peaks, seconds):
    assert length_of(metre_with(peaks)) == seconds


def test_at_very_few_samples_a_second_a_period_may_be_one_sample_but_never_none():
    assert length_of(metre_with({1: 0.9}, lags=3), rate=0.625) == 1.6
    assert length_of(metre_with({0: 1}, lags=3), rate=0.625) == 2


@pytest.mark.parametrize(("best", "seconds"), [(191, 2.3), (192, 1.92), (300, 3), (301, 2.3)])
def test_a_doubled_length_is_corrected_by_up_to_a_quarter(best, seconds):
    assert doubled(1.2, metre_with({230: 0.5, best: 0.9}), 100) == seconds


def test_the_longest_lag_that_was_heard_is_no_peak():
    assert length_of(metre_with({199: 0.9}, lags=200)) == 2
