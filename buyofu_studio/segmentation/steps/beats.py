"""Steady pulses: finding one in the movement, and cutting on one that is given."""

import numpy as np
from scipy.fft import next_fast_len, rfft, rfftfreq

from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.numerics.arrays import Floats, Ints

_SLOWEST, _FASTEST = 55, 200  # beats a minute that are looked for
_FEWEST_BEATS = 8
_PADDING = 8  # keeps the grid within a sixteenth of a beat over the whole take
_PARTS = 3
_CLEAR = 0.06  # the share of the accents' variance that must keep time, in every part of the take
_BY_CHANCE = 1.0  # divided by the take's seconds, the share that would keep time by chance


def steady_pulse(accents: Floats, rate: float, cuts: Floats) -> Pulse | None:
    """The tempo whose phase the accents keep from start to end, with its beats laid nearest to `cuts`."""
    size, seconds = next_fast_len(_PADDING * len(accents), real=True), len(accents) / rate
    tempos = 60 * rfftfreq(size, 1 / rate)
    heard = np.flatnonzero((tempos >= max(_SLOWEST, 60 * _FEWEST_BEATS / seconds)) & (tempos <= _FASTEST))
    if not len(heard) or not len(cuts):
        return None
    power = sum(np.abs(rfft(curve, size)[heard]) ** 2 for curve in accents.T)
    bpm = float(tempos[heard[np.argmax(power)]])
    if _steadiness(accents, bpm / 60 / rate) < _CLEAR + _BY_CHANCE / seconds:
        return None
    phase = np.angle(np.exp(2j * np.pi * cuts * bpm / 60).sum()) / (2 * np.pi)
    return Pulse(bpm, float(phase % 1 * 60 / bpm))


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
