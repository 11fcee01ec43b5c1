"""What every benchmark shares."""

import os
import time
from dataclasses import dataclass
from pathlib import Path


class NoRecordingsError(Exception):
    """The benchmark needs real recordings and BUYOFU_DATA is not set."""


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    detail: str = ""  # the measurements behind the value
    at_least: float | None = None
    at_most: float | None = None

    @property
    def holds(self):
        too_low = self.at_least is not None and self.value < self.at_least
        return not too_low and (self.at_most is None or self.value <= self.at_most)

    def __str__(self):
        aims = [
            f"{sign} {aim:g}" for sign, aim in (("≥", self.at_least), ("≤", self.at_most)) if aim is not None
        ]
        verdict = f" (aim {', '.join(aims)}: {'met' if self.holds else 'MISSED'})" if aims else ""
        return f"{self.name}: {self.value:.3g}{verdict}" + (f"\n    {self.detail}" if self.detail else "")


def best_time(work, repeats=3):
    """The shortest of several runs, in seconds: the one least disturbed by compiling or other programs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def recordings():
    if not os.environ.get("BUYOFU_DATA"):
        raise NoRecordingsError
    return Path(os.environ["BUYOFU_DATA"])
