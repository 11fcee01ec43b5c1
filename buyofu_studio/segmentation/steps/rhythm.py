"""The rhythm of a dance as its movement shows it: the lengths after which it recurs."""

from dataclasses import dataclass

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft

from buyofu_studio.motion.features import bone_directions, flat, smoothed, velocity
from buyofu_studio.motion.track import Track
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.segmentation.steps.cues import Kinetics

_POSE_BLUR, _TREND = 0.033, 1.5  # seconds
_HEARD, _HOP, _LONGEST = 24.0, 6.0, 8.0  # seconds
_POSE_SHARE = 0.3
_ROUGHLY = 1.6  # a factor either way


@dataclass(frozen=True, eq=False)
class Metre:
    correlations: Floats  # (windows, lags) of the movement with itself; the last lag stands for all beyond
    hop: int
    recurrence: Floats  # (lags,) over the whole take, of the speed or of the poses, whichever is higher

    def fit(self, starts: Ints, ends: Ints) -> Floats:
        """Up to about 1: how surely the dance around each stretch recurs after just that stretch's length."""
        lags = np.clip(ends - starts, 0, self.correlations.shape[1] - 1)
        fit: Floats = self.correlations[self._windows(starts, ends), lags]
        return fit

    def best_fit(self, starts: Ints, ends: Ints, length: float) -> Floats:
        """The best fit that a stretch of roughly this `length` could have in the same place."""
        roughly = self.correlations[:, round(length / _ROUGHLY) : round(length * _ROUGHLY) + 1]
        best: Floats = roughly.max(axis=1, initial=0)[self._windows(starts, ends)]
        return best

    def _windows(self, starts: Ints, ends: Ints) -> Ints:
        nearest: Ints = (starts + ends + self.hop) // (2 * self.hop)
        return nearest.clip(max=len(self.correlations) - 1)


def metre_of(track: Track, kinetics: Kinetics) -> Metre:
    """Heard afresh every few seconds, so that the tempo may drift or change."""
    half, hop, lags = (max(1, round(span * track.rate)) for span in (_HEARD / 2, _HOP, _LONGEST))
    turning = velocity(smoothed(flat(bone_directions(track)), _POSE_BLUR * track.rate), track.rate)
    correlations = np.zeros((len(track) // hop + 1, lags + 1))
    pace = kinetics.paces.mean(axis=1, keepdims=True)
    pace = pace - smoothed(pace, _TREND * track.rate)
    recurrence = np.zeros((2, lags))
    for index, row in enumerate(correlations):
        heard = slice(max(0, index * hop - half), index * hop + half)
        of_poses = _autocorrelation(turning[heard], lags)
        row[:-1] = (1 - _POSE_SHARE) * _autocorrelation(
            kinetics.accents[heard], lags
        ) + _POSE_SHARE * of_poses
        recurrence += of_poses, _autocorrelation(pace[heard], lags)
        row[: np.argmax(row <= 0)] = 0  # any movement resembles itself a moment later
    return Metre(correlations, hop, recurrence.max(axis=0) / len(correlations))


def _autocorrelation(curves: Floats, lags: int) -> Floats:
    size = next_fast_len(len(curves) + lags, real=True)
    products = irfft((np.abs(rfft(curves, size, axis=0)) ** 2).sum(axis=1), size)[:lags]
    overlap = np.maximum(1 - np.arange(lags) / len(curves), 0.5)
    correlation: Floats = products / (products[0] + 1e-3 * len(curves)) / overlap
    return correlation
