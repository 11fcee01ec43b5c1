"""The steady beat of a piece of music."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from buyofu_studio.numerics.arrays import Floats

ONSET_RATE = 200  # values a second
_BAND_EDGES = np.geomspace(50, 10_000, 25)  # Hz
_SLOWEST_BPM, _USUAL_BPM, _FASTEST_BPM = 40, 110, 240
_FEWEST_BEATS = 6
_HARMONICS = np.arange(1, 5)
_LEAST_CLARITY = 5.0  # in units of the autocorrelation's chance level
_FAINTEST = 0.05  # a held tone ripples by less than this, and regularly
_PASSAGE_BEATS = 8


@dataclass(frozen=True)
class Beat:
    bpm: float
    first: float  # seconds
    steadiness: float  # the share of the music, from 0 to 1, that keeps to this grid


def onset_strength(blocks: Iterable[Floats], rate: int) -> Floats:
    """How sharply one channel of sound grows louder, band by band, at `ONSET_RATE`."""
    hop = rate // ONSET_RATE
    window = np.hanning(4 * hop)
    edges = np.unique(np.ceil(_BAND_EDGES[rate / 2 > _BAND_EDGES] * len(window) / rate).astype(int))
    waiting, rows = np.zeros(2 * hop), [np.zeros((0, len(edges) - 1), np.float32)]
    for block in blocks:
        waiting = np.concatenate([waiting, block])
        if len(waiting) >= len(window):
            power = np.abs(np.fft.rfft(sliding_window_view(waiting, len(window))[::hop] * window)) ** 2
            rows.append(np.sqrt(np.add.reduceat(power, edges, axis=1)[:, :-1], dtype=np.float32))
            waiting = waiting[len(power) * hop :]
    bands = np.concatenate(rows)
    if not bands.any():
        return np.zeros(len(bands))
    # Relative to the piece's own level, so that the volume does not matter and hiss counts for little.
    loudness = np.log1p(bands / bands.mean())
    rise = np.maximum(loudness[2:] - loudness[:-2], 0).sum(axis=1)
    return np.pad(rise, (2, 0))


def steady_beat(onsets: Floats) -> Beat | None:
    """The even grid that fits the onsets best; None if they have no beat."""
    if len(onsets) < _FEWEST_BEATS * ONSET_RATE * 60 / _USUAL_BPM or not onsets.any():
        return None
    accents = _accents(onsets)
    if accents.std() < _FAINTEST or (rough := _rough_period(accents)) is None:
        return None
    period = _exact_period(accents, rough)
    phase = _phase(accents, period, 0)
    length = round(_PASSAGE_BEATS * period)
    starts = range(0, max(len(accents) - length, 0) + 1, length)
    slips = np.array([_phase(accents[s : s + length], period, s) - phase for s in starts]) / period
    # A passage that leans on the off-beat is still in step.
    is_in_step = np.abs(slips - np.round(2 * slips) / 2) < 0.08
    steadiness = np.average(is_in_step, weights=[accents[s : s + length].std() + 1e-12 for s in starts])
    return Beat(60 * ONSET_RATE / period, phase / ONSET_RATE, float(steadiness))


def _accents(onsets: Floats) -> Floats:
    """Less their local level, and blurred by as much as a player's timing varies."""

    def blurred(width: int) -> Floats:
        bell = np.hanning(width)
        return np.convolve(onsets, bell, "same") / np.convolve(np.ones(len(onsets)), bell, "same")

    return blurred(11) - blurred(ONSET_RATE + 1)


def _rough_period(accents: Floats) -> float | None:
    """The lag that repeats best with its multiples, leaning to a tempo that people would clap."""
    count = len(accents)
    echo = np.fft.irfft(np.abs(np.fft.rfft(accents, 2 * count)) ** 2)[:count]
    bpms = np.geomspace(max(_SLOWEST_BPM, _FEWEST_BEATS * 60 * ONSET_RATE / count), _FASTEST_BPM, 1200)
    periods = 60 * ONSET_RATE / bpms
    repeats = np.interp(periods[:, None] * _HARMONICS, np.arange(count), echo / echo[0]).mean(axis=1)
    best = np.argmax(repeats * np.exp(-0.5 * np.log2(bpms / _USUAL_BPM) ** 2))
    return float(periods[best]) if repeats[best] * np.sqrt(count) > _LEAST_CLARITY else None


def _exact_period(accents: Floats, rough: float) -> float:
    """From the whole piece's spectrum, so that the grid still fits at its end."""
    size = 1 << max((8 * len(accents)).bit_length(), 18)
    power = np.abs(np.fft.rfft(accents, size)) ** 2
    bins = np.arange(0.98 * size / rough, 1.02 * size / rough, 1 / len(_HARMONICS))
    return float(size / bins[power[np.round(bins[:, None] * _HARMONICS).astype(int)].sum(axis=1).argmax()])


def _phase(accents: Floats, period: float, start: int) -> float:
    """Where in the period the accents, which begin at `start`, pile up."""
    phases = np.arange(0, period, 0.5)
    places = (phases[:, None] - start) % period + np.arange(0, len(accents), period)
    return float(phases[np.interp(places, np.arange(len(accents)), accents, right=0).sum(axis=1).argmax()])
