"""What a library hands back."""

from dataclasses import dataclass
from pathlib import Path

from buyofu_studio.motion import Motion
from buyofu_studio.notation.catalogue import Catalogue

LIBRARY_SUFFIX = ".buyofulib"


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


@dataclass(frozen=True)
class Contents:
    folders: tuple[tuple[Path, bool], ...]  # each with whether it is there now
    motions: int
    failures: tuple[tuple[Path, str], ...]  # each with its cause
