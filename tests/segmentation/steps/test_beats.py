import numpy as np
import pytest

from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.segmentation.steps import beats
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


def test_crowded_cuts_are_moved_on_or_dropped():
    edges, beats = np.array([0, 19, 21, 48, 50]), np.array([10, 20, 30, 40])
    assert on_beats(edges, beats, 5, keep_count=True).tolist() == [0, 20, 30, 40, 50]
    assert on_beats(edges, beats, 5, keep_count=False).tolist() == [0, 20, 40, 50]


def test_a_pulse_is_found_only_where_the_accents_keep_time():
    time, noise = np.arange(1200)[:, None] / 30, np.random.default_rng(0).normal(size=(1200, 5))
    cuts = 0.2 + 2.4 * np.arange(1, 16)
    pulse = steady_pulse(noise - np.cos(2 * np.pi * (time - 0.2) / 0.6), 30, cuts)
    assert (pulse.bpm, pulse.first_beat) == pytest.approx((100, 0.2), abs=0.1)
    assert steady_pulse(noise, 30, cuts) is None
    assert steady_pulse(noise + np.cos(2 * np.pi * time / np.where(time < 20, 0.6, 0.45)), 30, cuts) is None


def tone(bpm, seconds=30, size=1, rate=30):
    """Two accents without noise, whose troughs are on the beats from the start."""
    return -size * np.cos(2 * np.pi * bpm / 60 * np.arange(round(seconds * rate)) / rate)[:, None] * [1, 1]


def tempo_of(curves, rate=30):
    pulse = steady_pulse(curves, rate, np.zeros(0))
    return pulse and pulse.bpm


@pytest.mark.parametrize(("bpm", "is_heard"), [(54, False), (55.2, True), (219.8, True), (220.8, False)])
def test_tempos_from_55_to_220_are_heard(bpm, is_heard):
    assert tempo_of(tone(bpm, 120)) == (pytest.approx(bpm, abs=0.05) if is_heard else None)


@pytest.mark.parametrize(("bpm", "wanted"), [(79.5, 159), (80.5, 80.5)])
def test_a_tempo_under_80_gives_way_to_its_half_beats(bpm, wanted):
    assert tempo_of(tone(bpm) + tone(2 * bpm, size=0.2)) == pytest.approx(wanted, abs=0.3)


@pytest.mark.parametrize(
    ("bpm", "count", "is_heard"), [(100, 7, False), (100, 8.3, True), (219, 7.9, False), (219, 8.1, True)]
)
def test_a_pulse_needs_eight_beats(bpm, count, is_heard):
    assert tempo_of(tone(bpm, count * 60 / bpm)) == (pytest.approx(bpm, rel=0.02) if is_heard else None)


def test_a_take_must_be_sampled_fast_enough_to_show_the_tempos_around_the_fastest():
    assert tempo_of(tone(100, rate=10.2), 10.2) is None
    assert tempo_of(tone(100, rate=10.3), 10.3) == pytest.approx(100, abs=0.2)


@pytest.mark.parametrize(("size", "is_heard"), [(0.22, False), (0.23, True)])
def test_a_fortieth_of_the_accents_variance_must_follow_the_beat(size, is_heard):
    assert (tempo_of(tone(100, size=size)) is not None) == is_heard


@pytest.mark.parametrize(("silent_seconds", "is_heard"), [(8, True), (10, False)])
def test_the_beat_must_be_kept_in_each_third_of_the_take(silent_seconds, is_heard):
    curves = tone(100)
    curves[: 30 * silent_seconds] = 0
    assert (tempo_of(curves) is not None) == is_heard


@pytest.mark.parametrize(("own", "double", "wanted"), [(13.9, 0, None), (14.1, 6.9, 70), (14.1, 7.1, 140)])
def test_a_tempo_needs_14_times_the_usual_power_and_its_double_half_of_that(monkeypatch, own, double, wanted):
    monkeypatch.setattr(beats, "_spectrum", lambda *_: (np.array([70.0, 140]), np.array([own, double])))
    assert tempo_of(tone(70)) == wanted


def test_a_click_has_the_same_power_at_every_tempo_and_a_faint_one_counts_for_less():
    clicks = np.zeros((900, 2))
    clicks[100] = 3, 6  # powers of 9 and 36, over a floor of a hundredth for each sample
    tempos, prominence = beats._spectrum(clicks, 30)
    assert prominence == pytest.approx((9 / 18 + 36 / 45) / 2)
    assert np.diff(tempos) == pytest.approx(0.25)  # an eighth of a beat over the take


def test_a_smooth_slope_of_power_makes_no_tempo_prominent():
    fading = 100 * 0.9 ** np.arange(900)[:, None]
    assert beats._spectrum(fading, 30)[1] == pytest.approx(1, abs=0.12)


@pytest.mark.parametrize("count", [1, 4])
def test_the_troughs_pull_the_beats_with_three_tenths_of_a_vote_for_each_step(count):
    """The cuts are a quarter of a beat late. The second accent is in counterphase, and has no say."""
    pulse = steady_pulse(tone(120) * [1, -1], 30, 0.125 + np.arange(count))
    assert pulse.first_beat == round(np.arctan2(count, 0.3 * (count + 1)) / (2 * np.pi) * 0.5, 3)


def test_the_first_beat_is_the_first_within_the_take_and_the_tempo_has_three_decimals():
    pulse = steady_pulse(np.roll(tone(120), -3, axis=0), 30, np.zeros(0))
    assert pulse == Pulse(120, 0.4)
    odd = tempo_of(tone(101, 32))
    assert odd == round(odd, 3) != round(odd, 2)


def test_a_beat_on_the_takes_second_sample_is_inside_it():
    assert beat_samples(Pulse(120, 1 / 30), 30, 31).tolist() == [1, 16]


@pytest.mark.parametrize(("cut", "beat"), [(3, 10), (14, 10), (16, 20), (34, 20), (36, 50), (58, 50)])
def test_a_cut_goes_to_its_nearest_beat(cut, beat):
    assert on_beats(np.array([0, cut, 60]), np.array([10, 20, 50]), 10, False).tolist() == [0, beat, 60]


def test_without_a_count_cuts_are_dropped_where_the_beats_are_too_few():
    edges = np.array([0, 10, 20, 30])
    assert on_beats(edges, np.array([15]), 1, False).tolist() == [0, 15, 30]
    assert on_beats(edges, np.zeros(0, int), 1, False).tolist() == [0, 30]
