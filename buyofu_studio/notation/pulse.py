"""A steady beat."""

from dataclasses import dataclass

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
