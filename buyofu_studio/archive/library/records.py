"""What a library hands back."""

import math
from dataclasses import dataclass
from pathlib import Path

from buyofu_studio.motion import Motion
from buyofu_studio.notation.catalogue import Catalogue

LIBRARY_SUFFIX = ".buyofulib"
_SPREAD_FROM = 0.6  # the usual threshold, which so stays where it is


@dataclass(frozen=True)
class Hit:
    """Frames `start` to `end`, end exclusive, of a recording of `frames` frames."""

    id: int  # the same in the next search, until the file is indexed anew
    name: str
    path: Path
    take: str | None  # the take's name, where `path` is a project
    start: int
    end: int
    frames: int
    fps: float
    score: float  # higher is more alike, and 1 is the most
    preview: Motion  # a few points of these frames, at a low rate
    catalogue: Catalogue

    @property
    def likeness(self) -> float:
        """The score as the window shows it: in the same order, but with close matches spread out.

        A library draws like clips together, so that the best scores differ only in the third or fourth place.
        """
        room = 1 - _SPREAD_FROM
        return min(self.score, 1 - room * math.cbrt(max(1 - self.score, 0) / room))


@dataclass(frozen=True)
class Contents:
    folders: tuple[tuple[Path, bool], ...]  # each with whether it is there now
    motions: int
    failures: tuple[tuple[Path, str], ...]  # each with its cause
