"""What annotation files hold, whichever program made them. Codes go by name, and time is in frames."""

from dataclasses import dataclass, field
from pathlib import Path

from buyofu_studio.notation import Status


@dataclass(frozen=True, slots=True)
class Annotation:
    start: int
    end: int  # exclusive
    text: str
    status: Status | None = None  # None where the file gives none
    confidence: float = 1.0
    note: str = ""
    place: str = field(default="", compare=False)  # where it stands in the file, for messages


@dataclass(frozen=True)
class AnnotationTier:
    name: str  # empty where the file gives none
    annotations: tuple[Annotation, ...]
    part: str = ""  # likewise
    take: str = ""  # likewise


@dataclass(frozen=True)
class CodeEntry:
    name: str
    colour: str = ""  # "#rrggbb", or empty where the file gives none
    note: str = ""


@dataclass(frozen=True)
class LinkedMedia:
    path: Path
    offset: float  # the second of the media at which frame 0 falls


@dataclass(frozen=True)
class Annotations:
    tiers: tuple[AnnotationTier, ...]
    codes: tuple[CodeEntry, ...] = ()
    media: LinkedMedia | None = None
    warnings: tuple[str, ...] = ()


def nearest_frame(seconds: float, fps: float) -> int:
    return round(seconds * fps)
