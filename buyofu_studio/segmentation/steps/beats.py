"""Steady pulses: finding one in the movement, and cutting on one that is given."""

import numpy as np
from scipy.fft import next_fast_len, rfft, rfftfreq

from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.numerics.arrays import Floats, Ints

_SLOWEST, _HALF_TIME, _FASTEST = 55, 80, 220  # beats a minute
_FEWEST_BEATS = 8
_PADDING = 8  # keeps the grid within a sixteenth of a beat over the whole take
_BANDS, _BAND = 9, 1.4  # a tempo is compared with those up to this factor away
_CLEAR = 14  # times their power; in dances without a beat, the strongest tempo has 3 to 10
_STEADY, _PARTS = 0.025, 3
_PULL_OF_STILLNESS = 0.3


def steady_pulse(accents: Floats, rate: float, cuts: Floats) -> Pulse | None:
    """The tempo whose phase the accents keep from start to end, if there is one.

    Its beats are laid on the `cuts`, in seconds, or where these disagree on the first accent's troughs.
    """
    seconds = len(accents) / rate
    if rate * 30 < _BAND * _FASTEST or seconds * _FASTEST < 60 * _FEWEST_BEATS:
        return None
    tempos, prominence = _spectrum(accents, rate)
    prominence[tempos * seconds < 60 * _FEWEST_BEATS] = 0
    bpm = float(tempos[prominence.argmax()])
    if prominence.max() < _CLEAR or _steadiness(accents, bpm / 60 / rate) < _STEADY:
        return None
    if bpm < _HALF_TIME and np.interp(2 * bpm, tempos, prominence) > _CLEAR / 2:
        bpm *= 2
    turn = 2j * np.pi * bpm / 60
    troughs = -accents[:, 0] @ np.exp(turn * np.arange(len(accents)) / rate)
    votes = np.exp(turn * cuts).sum() + _PULL_OF_STILLNESS * (len(cuts) + 1) * np.exp(1j * np.angle(troughs))
    return Pulse(round(bpm, 3), round(float(np.angle(votes) / (2 * np.pi) % 1 * 60 / bpm), 3))


def _spectrum(accents: Floats, rate: float) -> tuple[Floats, Floats]:
    """Tempos, and the accents' power at each as a multiple of that at the tempos around it."""
    size = next_fast_len(_PADDING * len(accents), real=True)
    tempos, centres = 60 * rfftfreq(size, 1 / rate), np.geomspace(_SLOWEST, _FASTEST, _BANDS)
    heard = slice(*np.searchsorted(tempos, [_SLOWEST, _FASTEST]))
    bands = np.searchsorted(tempos, np.outer(centres, [1 / _BAND, _BAND]))
    prominence = np.zeros_like(tempos[heard])
    for curve in accents.T:
        power = np.abs(rfft(curve, size)) ** 2
        usual = np.interp(tempos[heard], centres, [np.median(power[low:high]) for low, high in bands])
        prominence += power[heard] / (usual + 1e-2 * len(curve))
    return tempos[heard], prominence / accents.shape[1]


def _steadiness(accents: Floats, beats_per_sample: float) -> float:
    """The share of the variance that follows the beat, in the part of the take that follows it least."""
    turned = accents * np.exp(-2j * np.pi * beats_per_sample * np.arange(len(accents)))[:, None]
    whole = turned.mean(axis=0)
    kept = min(np.vdot(whole, part.mean(axis=0)).real for part in np.array_split(turned, _PARTS))
    return float(2 * kept / accents.shape[1])


def beat_samples(pulse: Pulse, rate: float, samples: int) -> Ints:
    """The samples nearest to the beats, without the take's two ends."""
    beats = np.arange(pulse.first_beat % pulse.period, samples / rate, pulse.period)
    nearest = np.unique(np.rint(beats * rate).astype(int))
    return nearest[(nearest > 0) & (nearest < samples)]


def count_appeal(beats: Floats) -> Floats:
    """0 for a number of beats that dancers usually count a step in, and -1 for any other."""
    return np.isin(np.rint(beats), (1, 2, 3, 4, 6, 8, 12, 16)) - 1.0


def on_beats(edges: Ints, beats: Ints, shortest: int, keep_count: bool) -> Ints:
    """`edges` with each cut on its nearest beat. Cuts that then crowd are dropped, or else moved on."""
    cuts, end = edges[1:-1], edges[-1]
    if keep_count and len(beats) < len(cuts):
        return edges
    nearest = np.searchsorted((beats[1:] + beats[:-1]) / 2, cuts)
    if keep_count:
        order = np.arange(len(cuts))
        spread = np.minimum(np.maximum.accumulate(nearest - order), len(beats) - len(cuts)) + order
        return np.concatenate([[0], beats[spread], [end]])
    kept = [0]
    for beat in beats[nearest] if len(beats) else ():
        if kept[-1] + shortest <= beat <= end - shortest:
            kept.append(beat)
    return np.array([*kept, end])
