"""When a dancer reaches and leaves each key pose, and how far along the way they are in each frame."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc

from buyofu_studio.demo.choreography import Dancer, Move
from buyofu_studio.numerics.arrays import Floats

FPS = 60
_OFF_THE_BEAT = 0.035  # standard deviations: in beats,
_UNEVEN_HOLD = 0.12  # as a share of a hold,
_UNEVEN_EASING = 0.05  # and as a share of the easing's exponents


class Phrasing:
    """Turns values with one row per move into values with one row per frame."""

    def __init__(self, moves: list[Move], dancer: Dancer, chance: np.random.Generator) -> None:
        beats, holds = np.array([(move.beats, move.hold) for move in moves]).T
        # The error is from the pulse, not from the last move, so it never adds up.
        ends = np.cumsum(beats) + chance.normal(0, _OFF_THE_BEAT, len(moves)) * np.minimum(beats, 1)
        arrivals = ends - holds * dancer.hold * chance.normal(1, _UNEVEN_HOLD, len(moves))
        frames_per_beat = FPS * 60 / dancer.tempo
        self.ends: Floats = ends * frames_per_beat
        self.frames = np.arange(round(self.ends[-1]), dtype=float)
        arrivals *= frames_per_beat

        self._move = np.searchsorted(self.ends[1:-1], self.frames) + 1
        start = self.ends[self._move - 1]
        elapsed = np.clip((self.frames - start) / (arrivals[self._move] - start), 0, 1)
        easing = dancer.easing * chance.normal(1, _UNEVEN_EASING, (len(moves), 2))
        self._share = betainc(easing[self._move, 0], easing[self._move, 1], elapsed)

    def through(self, keys: ArrayLike) -> Floats:
        """From each key to the next, resting at each for its hold."""
        keys = np.asarray(keys, float)
        before, after = keys[self._move - 1], keys[self._move]
        eased: Floats = before + (self._share * (after - before).T).T
        return eased

    def swell(self, peaks: ArrayLike) -> Floats:
        """Zero at every key, and each move's peak half way there."""
        swollen: Floats = (4 * self._share * (1 - self._share) * np.asarray(peaks)[self._move].T).T
        return swollen

    def late(self, values: Floats, seconds: float) -> Floats:
        """`(frames, n)` values, delayed."""
        return np.column_stack([np.interp(self.frames - seconds * FPS, self.frames, row) for row in values.T])
