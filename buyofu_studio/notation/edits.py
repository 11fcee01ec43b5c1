"""The edits that a person makes to a tier. Each returns a `Splice` and changes nothing itself."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.notation.codes import joined, storable
from buyofu_studio.notation.tiers import TO_SIGN, UNSIGNED, Segment, Splice, Status, Tier


def each(segments: Iterable[Segment], edit: Callable[[Segment], Segment]) -> Splice:
    """Apply `edit` to every segment, leaving out those that it does not change."""
    changed = [(old, new) for old in segments if (new := edit(old)) != old]
    return Splice(tuple(old for old, _ in changed), tuple(new for _, new in changed))


def decided(segment: Segment, status: Status) -> Segment:
    """`segment` as the decision of whoever is working now."""
    return replace(segment, status=status, signature=TO_SIGN)


def accept(segments: Iterable[Segment]) -> Splice:
    return each(segments, lambda segment: decided(segment, Status.ACCEPTED))


def reject(segments: Iterable[Segment]) -> Splice:
    return each(segments, lambda segment: decided(segment, Status.REJECTED))


def delete(segments: Iterable[Segment]) -> Splice:
    """Unlike a rejected segment, a deleted one leaves room that a new run may fill."""
    return Splice(tuple(segments))


def reopen(segments: Iterable[Segment]) -> Splice:
    """Hand segments back to the engine: a new run may replace them."""
    return each(segments, _reopened)


def recode(segments: Iterable[Segment], code: int) -> Splice:
    def with_code(segment: Segment) -> Segment:
        if segment.shown_code == code and segment.is_decided:
            return segment
        return decided(replace(segment, code=code), Status.EDITED)

    return each(segments, with_code)


def annotate(segment: Segment, note: str) -> Splice:
    """A note makes a proposed segment the person's own, or the next run would take the note with it."""
    if note == segment.note:
        return Splice()
    status = segment.status if segment.is_decided else Status.EDITED
    return Splice((segment,), (decided(replace(segment, note=storable(note)), status),))


def split(tier: Tier, frame: int) -> Splice:
    """Half of a step is not that step, so neither half stays a reviewed example of its code.

    The shorter half loses the code and, being edited, keeps the cut and the note through a new run.
    The longer keeps the code as a proposal, to be looked at again.
    """
    segment = tier.at(frame)
    if segment is None or segment.start == frame:
        raise BuyofuError(tr("Move the playhead inside a segment to split it there."))
    halves = [_resized(segment, segment.start, frame), _resized(segment, frame, segment.end)]
    if segment.shown_code is not None:
        longer = max(halves, key=lambda half: half.length)
        halves = [
            _reopened(replace(half, note="")) if half is longer else replace(half, code=None)
            for half in halves
        ]
    return Splice((segment,), tuple(halves))


def merge(tier: Tier, first: Segment, last: Segment, keeper: Segment) -> Splice:
    """One segment from `first` to `last`, with `keeper`'s code and everybody's notes."""
    parts = tier.overlapping(first.start, last.end)
    coded = [part.shown_code for part in (keeper, *parts) if part.shown_code is not None]
    all_rejected = all(part.status == Status.REJECTED for part in parts)
    merged = Segment(
        first.start,
        last.end,
        coded[0] if coded else keeper.code,
        Status.REJECTED if all_rejected else Status.EDITED,
        min(part.confidence for part in parts),
        _joined_notes(parts),
        TO_SIGN,
    )
    return Splice(parts, (merged,))


def boundary_range(tier: Tier, frame: int) -> tuple[int, int]:
    """The first and last frame to which the boundary at `frame` can move with no segment vanishing."""
    earlier, later = tier.before(frame), tier.after(frame)
    lowest = 0 if earlier is None else earlier.start + 1 if earlier.end == frame else earlier.end
    highest = tier.frame_count if later is None else later.end - 1 if later.start == frame else later.start
    return lowest, highest


def move_boundary(tier: Tier, frame: int, to: int, selected: Sequence[Segment] = ()) -> Splice:
    """Move the boundary at `frame` as near `to` as it can go, with the segments on both its sides.

    One of them, the selected or else the earlier, becomes edited and so keeps the boundary through a
    new run. If the other was only proposed it still is: nobody has yet looked at its code.
    """
    lowest, highest = boundary_range(tier, frame)
    to = min(max(to, lowest), highest)

    def moved(segment: Segment) -> Segment:
        start, end = (to if edge == frame else edge for edge in (segment.start, segment.end))
        if (start, end) == (segment.start, segment.end):
            return segment
        is_decided = segment.is_decided or segment == min(sides, key=lambda side: side not in selected)
        return _resized(segment, start, end) if is_decided else replace(segment, start=start, end=end)

    sides = tier.overlapping(frame - 1, frame + 1)
    return each(sides, moved)


def draw(tier: Tier, start: int, end: int, code: int | None) -> Splice:
    """A new segment, for which those under it make room. It takes the notes of any that it covers whole."""
    start, end = max(start, 0), min(end, tier.frame_count)
    if start >= end:
        raise BuyofuError(tr("Drag across the timeline, or mark a start and an end, to draw a segment."))
    under = tier.overlapping(start, end)
    covered = [segment for segment in under if start <= segment.start and segment.end <= end]
    drawn = Segment(start, end, code, Status.EDITED, note=_joined_notes(covered), signature=TO_SIGN)
    remains = [replace(segment, end=start) for segment in under if segment.start < start]
    remains += [replace(segment, start=end) for segment in under if segment.end > end]
    return Splice(under, (drawn, *remains))


def propose(tier: Tier, proposed: Iterable[Segment], shortest: int) -> Splice:
    """Replace the proposed segments with new ones, trimmed to the room that decided segments leave.

    A trimmed piece under `shortest` frames joins a proposed neighbour, where it has one.
    """
    decided = Tier(tier.frame_count, tuple(segment for segment in tier.segments if segment.is_decided))
    pieces: list[Segment] = []
    last_is_sliver = False
    for segment in proposed:
        for start, end in _gaps(decided, segment.start, segment.end):
            piece = replace(segment, start=start, end=end)
            is_sliver = piece.length < min(shortest, segment.length)
            if pieces and pieces[-1].end == start and (is_sliver or last_is_sliver):
                earlier = pieces.pop()
                piece = replace(earlier if is_sliver else piece, start=earlier.start, end=end)
                is_sliver = is_sliver and last_is_sliver
            pieces.append(piece)
            last_is_sliver = is_sliver
    return Splice(tuple(segment for segment in tier.segments if not segment.is_decided), tuple(pieces))


def _gaps(tier: Tier, start: int, end: int) -> list[tuple[int, int]]:
    inside = tier.overlapping(start, end)
    starts, ends = (
        [start, *(segment.end for segment in inside)],
        [*(segment.start for segment in inside), end],
    )
    return [(first, last) for first, last in zip(starts, ends, strict=True) if first < last]


def _resized(segment: Segment, start: int, end: int) -> Segment:
    status = Status.REJECTED if segment.status == Status.REJECTED else Status.EDITED
    return decided(replace(segment, start=start, end=end), status)


def _reopened(segment: Segment) -> Segment:
    return replace(segment, status=Status.PROPOSED, signature=UNSIGNED)


def _joined_notes(segments: Sequence[Segment]) -> str:
    return joined(segment.note for segment in segments)
