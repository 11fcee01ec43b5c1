"""What can be opened, and what a user can overrule when a motion is read."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from buyofu_studio.errors import FileError

READABLE_SUFFIXES = (
    ".bvh",
    ".htr",
    ".amc",
    ".c3d",
    ".trc",
    ".csv",
    ".tsv",
    ".fbx",
    ".glb",
    ".gltf",
    ".vrma",
    ".mvnx",
)


class Positions(StrEnum):
    """What a BVH's position channels do to a joint's OFFSET."""

    AUTO = "auto"
    REPLACE = "replace"
    ADD = "add"


class MissingSkeletonError(FileError):
    """No ASF could be chosen for an AMC. Read it again with `ReadOptions.skeleton`."""


class SeveralAnimationsError(FileError):
    """Raised only where `ReadOptions.asks`. Read the file again with `ReadOptions.animation`."""

    def __init__(self, path: Path, cause: str, *, titles: Sequence[str], longest: int) -> None:
        super().__init__(path, cause)
        self.titles, self.longest = titles, longest


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    fps: float | None = None  # in place of the file's own rate
    positions: Positions = Positions.AUTO
    dancer: int | None = None  # the one to keep, counted from 0
    animation: int | str | None = None  # counted from 0; or as typed, its name or its number from 1
    asks: bool = False  # rather than take the longest of several animations
    skeleton: Path | None = None  # the ASF of an AMC
    up: str | None = None  # "+X" to "-Z"
    scale: float = 1.0  # multiplies every length


AS_WRITTEN = ReadOptions()
