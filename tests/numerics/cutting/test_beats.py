from itertools import pairwise

import numpy as np
import pytest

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
