"""A tier: the sorted, non-overlapping segments of one take."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from enum import StrEnum
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

WHOLE_BODY = "whole_body"
_START, _END = attrgetter("start"), attrgetter("end")


class Status(StrEnum):
    PROPOSED = "proposed"
    ACCEPTED = "accepted"
    EDITED = "edited"
    REJECTED = "rejected"  # "no code here": kept, drawn as a gap, left out of exported motions


class TierKind(StrEnum):
    STEPS = "steps"
    TEXT = "text"  # song words, calls, comments: a segment has no code, and its note is its text


class Signature(NamedTuple):
    """Who decided a segment, and when. Either is empty where it is not known."""

    by: str = ""
    at: str = ""  # ISO 8601 in UTC, such as "2026-08-15T09:30:00Z"

    @classmethod
    def read(cls, by: str, at: str) -> "Signature":
        """From a file in which the time may have been retyped, or spoilt."""
        try:
            return cls.of(by, datetime.fromisoformat(at))
        except (ValueError, OverflowError):
            return cls(by)

    @classmethod
    def of(cls, by: str, time: datetime) -> "Signature":
        return cls(by, time.astimezone(UTC).isoformat(timespec="seconds").replace("+00:00", "Z"))

    def __str__(self) -> str:
        """For people, in their own time zone."""
        try:
            return f"{self.by}  {datetime.fromisoformat(self.at).astimezone():%Y-%m-%d %H:%M}".strip()
        except (ValueError, OverflowError, OSError):
            return self.by


UNSIGNED = Signature()
TO_SIGN = Signature(at="now")  # an edit leaves this, and the open project puts its author in its place


@dataclass(frozen=True, slots=True)
class Segment:
    """Frames `start` to `end`, 0-based and end exclusive."""

    start: int
    end: int
    code: int | None  # the id of a code in the codebook
    status: Status = Status.PROPOSED
    confidence: float = 1.0
    note: str = ""
    signature: Signature = field(default=UNSIGNED, compare=False)

    @property
    def length(self) -> int:
        return self.end - self.start

    @property
    def is_decided(self) -> bool:
        """A person has had their say, so no run of a method may change it."""
        return self.status != Status.PROPOSED

    @property
    def shown_code(self) -> int | None:
        """The code that counts. A rejected segment remembers its own only in case it is taken back."""
        return None if self.status == Status.REJECTED else self.code


@dataclass(frozen=True)
class Splice:
    """An edit of one tier, as the segments that go and the segments that come."""

    removed: tuple[Segment, ...] = ()
    added: tuple[Segment, ...] = ()

    def __bool__(self) -> bool:
        return len(self.removed) != len(self.added) or set(self.removed) != set(self.added)

    def inverse(self) -> "Splice":
        return Splice(self.added, self.removed)


@dataclass(frozen=True)
class Tier:
    frame_count: int
    segments: tuple[Segment, ...] = ()

    def index_at(self, frame: int) -> int | None:
        index = bisect_right(self.segments, frame, key=_START) - 1
        return index if index >= 0 and frame < self.segments[index].end else None

    def at(self, frame: int) -> Segment | None:
        index = self.index_at(frame)
        return None if index is None else self.segments[index]

    def overlapping(self, start: float, end: float) -> tuple[Segment, ...]:
        first = bisect_right(self.segments, start, key=_END)
        return self.segments[first : bisect_left(self.segments, end, key=_START)]

    def before(self, frame: int) -> Segment | None:
        """The last segment that ends at or before `frame`."""
        index = bisect_right(self.segments, frame, key=_END)
        return self.segments[index - 1] if index else None

    def after(self, frame: int) -> Segment | None:
        """The first segment that starts at or after `frame`."""
        index = bisect_left(self.segments, frame, key=_START)
        return self.segments[index] if index < len(self.segments) else None

    def spliced(self, splice: Splice) -> "Tier":
        """The tier after `splice`. Raises `ValueError` rather than make an invalid tier.

        Only the stretch that the splice touches is rebuilt, so one edit costs the same in any tier.
        """
        touched = splice.removed + splice.added
        if not touched:
            return self
        first = bisect_right(self.segments, min(map(_START, touched)), key=_END)
        last = bisect_left(self.segments, max(map(_END, touched)), key=_START)
        present, removed = set(self.segments[first:last]), set(splice.removed)
        if not removed <= present:
            raise ValueError("the splice removes a segment that the tier does not have")
        middle = sorted([*(present - removed), *splice.added], key=_START)
        if any(not 0 <= segment.start < segment.end <= self.frame_count for segment in splice.added):
            raise ValueError("a segment is empty or outside the take")
        if any(earlier.end > later.start for earlier, later in pairwise(middle)):
            raise ValueError("segments overlap")
        return replace(self, segments=self.segments[:first] + tuple(middle) + self.segments[last:])
