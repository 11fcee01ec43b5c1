"""A steady beat."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import linear_regression, median_low

SLOWEST_BPM, FASTEST_BPM = 20.0, 400.0


@dataclass(frozen=True)
class Pulse:
    bpm: float
    first_beat: float = 0.0  # seconds into the take; the grid also runs back from it

    @property
    def period(self) -> float:
        return 60 / self.bpm

    def nearest_beat(self, seconds: float) -> float:
        return self.first_beat + round((seconds - self.first_beat) / self.period) * self.period


def tapped_pulse(taps: Sequence[float]) -> Pulse | None:
    """The pulse that best fits taps at these seconds, a missed beat or two notwithstanding."""
    gaps = [later - earlier for earlier, later in pairwise(taps)]
    if len(gaps) < 2 or min(gaps) <= 0:
        return None
    beats = list(accumulate((max(round(gap / median_low(gaps)), 1) for gap in gaps), initial=0))
    period, first_beat = linear_regression(beats, taps)
    return (
        Pulse(round(60 / period, 1), round(first_beat, 3))
        if SLOWEST_BPM <= 60 / period <= FASTEST_BPM
        else None
    )
