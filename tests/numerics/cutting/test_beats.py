from itertools import pairwise

import numpy as np
import pytest

from buyofu_studio.numerics.cutting import beats
from buyofu_studio.numerics.cutting.beats import onset_strength, steady_beat
from tests.synthetic_media import music, siren

RATE = 16_000


def beat_of(sound):
    return steady_beat(onset_strength(np.array_split(sound, 50), RATE))


@pytest.mark.parametrize("noise", [0.02, 0.5])
@pytest.mark.parametrize("bpm", [66, 83.7, 104, 131.25, 150])
def test_the_grid_lies_on_the_beats_from_first_to_last(bpm, noise):
    beat = beat_of(music(bpm, 40, first=0.21, noise=noise))
    last = int(39 * bpm / 60)
    assert beat.first == pytest.approx(0.21, abs=0.02)
    assert beat.first + last * 60 / beat.bpm == pytest.approx(0.21 + last * 60 / bpm, abs=0.02)
    assert beat.steadiness > 0.8


def test_neither_volume_nor_the_size_of_blocks_matters():
    sound = music(100, 5)
    pieces = onset_strength(np.array_split(sound / 1000, 700), RATE)
    assert pieces == pytest.approx(onset_strength([sound], RATE), abs=1e-3)


@pytest.mark.parametrize("seconds", [0, 0.01, 1, 5, 60])
def test_silence_and_noise_have_no_beat(seconds):
    count = round(seconds * RATE)
    assert beat_of(np.zeros(count)) is None
    assert beat_of(np.random.default_rng(0).normal(size=count)) is None


def test_a_single_clap_or_a_held_tone_is_no_beat():
    clap = np.zeros(10 * RATE)
    clap[RATE] = 1
    assert beat_of(clap) is None
    assert beat_of(siren(10) + np.random.default_rng(0).normal(size=10 * RATE) / 1000) is None


def test_music_that_speeds_up_is_not_called_steady():
    assert beat_of(music(100, 60, faster=0.05)).steadiness < 0.8


def clicks(seconds, period, first=0):
    onsets = np.zeros(seconds * 200)
    onsets[first::period] = 10
    return onsets


@pytest.mark.parametrize(("period", "first"), [(100, 37), (160, 5), (80, 61)])
def test_exact_clicks_give_their_exact_grid(period, first):
    beat = steady_beat(clicks(60, period, first))
    assert (beat.bpm, beat.first) == (
        pytest.approx(12_000 / period, abs=0.01),
        pytest.approx(first / 200, abs=0.003),
    )
    assert beat.steadiness == 1


@pytest.mark.parametrize(("slip", "steadiness"), [(50, 1), (4, 1), (25, 0.8)])
def test_a_passage_off_the_grid_is_unsteady_unless_it_is_on_the_off_beat(slip, steadiness):
    onsets = clicks(40, 100, 20)
    onsets[3200:4800] = np.roll(onsets[3200:4800], slip)
    assert steady_beat(onsets).steadiness == pytest.approx(steadiness, abs=0.01)


def test_onsets_are_the_rises_of_each_bands_loudness_in_a_short_time_spectrum():
    sound = np.random.default_rng(0).normal(size=2000) * np.linspace(0, 1, 2000) ** 2
    padded, bins = (
        np.pad(sound, (160, 0)),
        np.unique(np.ceil(np.geomspace(50, 10_000, 25)[:-2] / 50)).astype(int),
    )
    power = np.array(
        [np.abs(np.fft.rfft(padded[n : n + 320] * np.hanning(320))) ** 2 for n in range(0, 1841, 80)]
    )
    bands = np.sqrt([power[:, low:high].sum(axis=1) for low, high in pairwise(bins)]).T
    loudness = np.log(1 + bands / bands.mean())
    rises = np.clip(loudness[2:] - loudness[:-2], 0, None).sum(axis=1)
    assert onset_strength([sound], RATE) == pytest.approx([0, 0, *rises], rel=1e-4)


def pulses(samples, period, first=20):
    """Rounded onsets, whose period need not be a whole number of samples."""
    offsets = (np.arange(samples) - first + period / 2) % period - period / 2
    return 10 * np.exp(-(offsets**2) / 4)


def test_a_piece_must_last_six_beats_at_110_a_minute():
    assert steady_beat(pulses(654, 100)) is None
    assert steady_beat(pulses(655, 100)).bpm == pytest.approx(120, rel=0.005)


@pytest.mark.parametrize(("samples", "bpm"), [(800, 160), (905, 80)])
def test_a_tempo_must_fit_six_beats_into_the_piece(samples, bpm):
    assert steady_beat(pulses(samples, 150)).bpm == pytest.approx(bpm, rel=0.005)


@pytest.mark.parametrize(("played", "heard"), [(40, 80), (60, 60), (153, 153), (159, 79.5), (240, 120)])
def test_an_even_pulse_is_heard_in_the_octave_that_people_would_clap(played, heard):
    assert steady_beat(pulses(12_000, 12_000 / played)).bpm == pytest.approx(heard, abs=0.02)


def test_a_long_piece_stays_in_step_though_its_passages_are_no_whole_number_of_samples():
    beat = steady_beat(pulses(24_000, 100.06, first=0))
    assert (beat.bpm, beat.steadiness) == (pytest.approx(12_000 / 100.06, abs=0.002), 1)
    assert beat.first == 0


def test_a_loud_stray_before_the_music_does_not_set_the_grid():
    onsets = clicks(10, 100, 130)
    onsets[60] = 20
    assert steady_beat(onsets).first == pytest.approx(30 / 200, abs=0.003)


def test_a_passage_counts_towards_steadiness_by_its_loudness():
    """Of five passages the last is a third of a beat late, and half as loud."""
    onsets = clicks(20, 100, 40)
    onsets[3200:] = np.roll(onsets[3200:], 33) / 2
    assert steady_beat(np.append(onsets, 0)).steadiness == pytest.approx(4 / 4.5, abs=0.005)


def test_an_accent_is_an_onset_blurred_over_50_ms_less_its_mean_over_a_second():
    times = (np.arange(601) - 300) / 200

    def hann(seconds):
        return np.where(np.abs(times) < seconds / 2, np.cos(np.pi * times / seconds) ** 2, 0) / (
            100 * seconds
        )

    assert beats._accents(3.0 + (times == 0)) == pytest.approx(hann(0.05) - hann(1), abs=1e-9)


@pytest.mark.parametrize(("clarity", "has_beat"), [(4.5, False), (5.5, True)])
def test_the_first_four_repeats_must_average_five_times_the_chance_level(clarity, has_beat):
    """Two accents a beat apart, of 1 and x, correlate by x / (1 + x²) at that lag, and not at twice it."""
    correlation, accents = 4 * clarity / np.sqrt(10_000), np.zeros(10_000)
    accents[:11] = np.hanning(11)
    accents[109:120] = np.hanning(11) * np.tan(np.arcsin(2 * correlation) / 2)
    assert beats._rough_period(accents) == (pytest.approx(109, abs=0.2) if has_beat else None)


def test_the_ends_of_a_piece_are_not_neighbours():
    accents = np.zeros(10_000)
    accents[:11] = accents[-109:-98] = np.hanning(11)
    assert beats._rough_period(accents) is None


@pytest.mark.parametrize("rough", [98.6, 102.2])
def test_the_exact_period_is_found_within_two_percent_of_the_rough_one_and_not_at_a_louder_rival(rough):
    accents = pulses(6000, 100.37) + 3 * pulses(6000, 113)
    assert beats._exact_period(accents, rough) == pytest.approx(100.37, abs=0.02)
