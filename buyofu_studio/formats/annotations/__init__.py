"""What annotation files hold, whichever program made them. Codes go by name, and time is in frames."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from buyofu_studio.notation import Code, Signature, Status, TierKind
from buyofu_studio.notation.codes import joined
from buyofu_studio.notation.tiers import UNSIGNED


@dataclass(frozen=True, slots=True)
class Annotation:
    start: int
    end: int  # exclusive
    text: str
    status: Status | None = None  # None where the file gives none
    confidence: float = 1.0
    note: str = ""
    place: str = field(default="", compare=False)  # where it stands in the file, for messages
    signature: Signature = field(default=UNSIGNED, compare=False)


@dataclass(frozen=True)
class AnnotationTier:
    name: str  # empty where the file gives none
    annotations: tuple[Annotation, ...]
    part: str = ""  # likewise
    take: str = ""  # likewise
    kind: TierKind | None = None  # None where the file does not say. A tier of text has it in the notes

    def as_text(self) -> "AnnotationTier":
        """Its labels are words, and not the names of codes."""
        worded = tuple(
            replace(each, text="", note=joined([each.text, each.note]), status=each.status or Status.ACCEPTED)
            for each in self.annotations
        )
        return replace(self, annotations=worded, kind=TierKind.TEXT)


@dataclass(frozen=True)
class CodeEntry:
    name: str
    colour: str = ""  # "#rrggbb", or empty where the file gives none
    note: str = ""
    reading: str = ""
    description: str = ""
    group: str = ""
    automatic: str = ""  # the code's uid, where its name is a letter that the studio gave it

    @classmethod
    def of(cls, code: Code) -> "CodeEntry":
        texts = code.note, code.reading, code.description, code.group
        return cls(code.name, code.colour, *texts, "" if code.is_named else code.uid)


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
    catalogue: Mapping[str, str] = field(default_factory=dict)  # the take's


def nearest_frame(seconds: float, fps: float) -> int:
    return round(seconds * fps)
