"""What a user can say about the columns of a table of labels."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from buyofu_studio.errors import FileError


class TimeUnit(StrEnum):
    SECONDS = "seconds"  # also clock times and timecode
    FRAMES = "frames"
    MILLISECONDS = "ms"


Column = int | str  # counted from 0; or as typed, its title or its number from 1


@dataclass(frozen=True, kw_only=True)
class LabelColumns:
    """Whatever is left out is found from the header."""

    start: Column | None = None
    end: Column | None = None
    duration: Column | None = None
    labels: tuple[Column, ...] = ()  # of several, each is a tier
    tier: Column | None = None
    note: Column | None = None
    unit: TimeUnit | None = None
    timecode_fps: float | None = None
    asks: bool = False  # rather than go on without labels when no column is known to hold them

    @property
    def names_any(self) -> bool:
        singles = self.start, self.end, self.duration, self.tier, self.note
        return bool(self.labels) or any(column is not None for column in singles)


AS_NAMED = LabelColumns()


class UnclearColumnsError(FileError):
    """Show the first `rows`, and read the file again with what the user says. `guess` counts from 0."""

    def __init__(self, error: FileError, rows: Sequence[Sequence[str]], guess: LabelColumns) -> None:
        super().__init__(error.path, error.cause, error.line)
        self.rows, self.guess = rows, guess
