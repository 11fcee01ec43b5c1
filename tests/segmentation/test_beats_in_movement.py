import numpy as np
import pytest

from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.segmentation.steps.beats import beat_samples, count_appeal, on_beats, steady_pulse


def accents(seconds, *swells, trough=0.1):
    """Each swell is a tempo and a size."""
    time = np.arange(30 * seconds)[:, None] / 30 - trough
    noise = np.random.default_rng(0).normal(0, 0.3, (len(time), 2))
    return noise - sum(size * np.cos(2 * np.pi * bpm / 60 * time) for bpm, size in swells)


@pytest.mark.parametrize("bpm", [60, 96, 200])
def test_beats_lie_on_the_cuts_or_else_on_the_troughs(bpm):
    for cuts, first in ((np.zeros(0), 0.1), (0.2 + 240 / bpm * np.arange(5), 0.2)):
        pulse = steady_pulse(accents(30, (bpm, 1)), 30, cuts)
        assert (pulse.bpm, pulse.first_beat) == (pytest.approx(bpm, abs=0.13), pytest.approx(first, abs=0.03))


def test_only_a_slow_pulse_gives_way_to_its_double():
    assert steady_pulse(accents(30, (70, 1), (140, 0.5)), 30, np.zeros(0)).bpm == pytest.approx(140, abs=0.3)
    assert steady_pulse(accents(30, (90, 1), (180, 0.5)), 30, np.zeros(0)).bpm == pytest.approx(90, abs=0.2)


def test_noise_a_few_beats_and_a_beat_that_stops_are_no_pulse():
    stopping = np.concatenate([accents(20, (100, 1)), accents(10)])
    for curves, rate in (
        (accents(30), 30),
        (accents(2, (200, 1)), 30),
        (stopping, 30),
        (accents(30, (100, 1))[::3], 10),
    ):
        assert steady_pulse(curves, rate, np.zeros(0)) is None


def test_beats_are_counted_inside_the_take():
    assert beat_samples(Pulse(120, 1.1), 30, 49).tolist() == [3, 18, 33, 48]
    assert beat_samples(Pulse(120, 0), 30, 45).tolist() == [15, 30]
    usual = np.flatnonzero(count_appeal(np.arange(18) + 0.2) == 0)
    assert (usual.tolist(), count_appeal(np.array([5.0]))) == ([1, 2, 3, 4, 6, 8, 12, 16], -1)


def test_cuts_that_crowd_on_a_beat_are_dropped_or_moved_on():
    beats, edges = np.array([10, 20, 30, 40]), np.array([0, 16, 19, 38, 44, 50])
    assert on_beats(edges, beats, 10, False).tolist() == [0, 20, 40, 50]
    assert on_beats(edges, beats, 11, False).tolist() == [0, 20, 50]
    assert on_beats(edges[[0, 1, 2, 5]], beats, 1, True).tolist() == [0, 20, 30, 50]
    assert on_beats(edges, beats, 1, True).tolist() == [0, 10, 20, 30, 40, 50]
    assert on_beats(edges, beats[:3], 1, True) is edges
