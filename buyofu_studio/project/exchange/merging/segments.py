"""Merging two people's versions of one tier."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter

from buyofu_studio.notation import Segment, Status, Tier, edits
from buyofu_studio.project.exchange.merging.disagreements import Choice
from buyofu_studio.project.storage.history import Fact

Version = Mapping[Segment, Fact | None]  # in the merged codes; each with its fact in the ancestor, or new
Ask = Callable[[int, int, Sequence[Segment], Sequence[Segment]], Choice]  # frames, mine and theirs
_START = attrgetter("start")


@dataclass
class _Stretch:
    """Frames in which the two sides' decisions differ."""

    start: int
    end: int
    mine: list[Segment]
    theirs: list[Segment]
    both_removed: bool = False  # a decision that was here is gone from both sides


def merged_segments(
    frame_count: int, mine: Version, theirs: Version, removed: Iterable[tuple[int, int]], ask: Ask
) -> tuple[tuple[Segment, ...], list[Segment]]:
    """The tier's segments, and those of theirs that are to be kept beside it.

    `removed` has the frames of the ancestor's decisions that neither side still has.
    """
    decided, beside = [segment for segment in mine if segment.is_decided and segment in theirs], []
    for stretch in _stretches(mine, theirs, removed):
        choice = _plain_choice(stretch, mine, theirs) or ask(
            stretch.start, stretch.end, stretch.mine, stretch.theirs
        )
        if choice == Choice.BOTH and stretch.mine:
            beside += stretch.theirs
        decided += (
            stretch.mine
            if choice == Choice.MINE or (choice == Choice.BOTH and stretch.mine)
            else stretch.theirs
        )
    tier = Tier(frame_count, tuple(sorted(decided, key=_START)))
    return tier.spliced(edits.propose(tier, _proposals(frame_count, mine, theirs), 0)).segments, beside


def _stretches(mine: Version, theirs: Version, removed: Iterable[tuple[int, int]]) -> Iterator[_Stretch]:
    pieces = [
        *(_Stretch(s.start, s.end, [s], []) for s in mine if s.is_decided and s not in theirs),
        *(_Stretch(s.start, s.end, [], [s]) for s in theirs if s.is_decided and s not in mine),
        *(_Stretch(start, end, [], [], both_removed=True) for start, end in removed),
    ]
    current = None
    for piece in sorted(pieces, key=_START):
        if current and piece.start < current.end:
            current.end = max(current.end, piece.end)
            current.mine += piece.mine
            current.theirs += piece.theirs
            current.both_removed |= piece.both_removed
        else:
            if current:
                yield current
            current = piece
    if current:
        yield current


def _plain_choice(stretch: _Stretch, mine: Version, theirs: Version) -> Choice | None:
    """None where there is a real disagreement."""
    # A side has changed the stretch if it has something new there, or lacks something old.
    sides = [mine[s] is None for s in stretch.mine], [theirs[s] is None for s in stretch.theirs]
    i_changed = stretch.both_removed or any(sides[0]) or not all(sides[1])
    they_changed = stretch.both_removed or any(sides[1]) or not all(sides[0])
    if not (i_changed and they_changed):
        return Choice.THEIRS if they_changed else Choice.MINE
    if list(map(_meaning, stretch.mine)) != list(map(_meaning, stretch.theirs)):
        return None
    # The same steps, so only notes can differ. An empty one gives way, unless it may have been emptied.
    notes = [(ours.note, other.note) for ours, other in zip(stretch.mine, stretch.theirs, strict=True)]
    may_be_empty = () if stretch.both_removed else ("",)
    if all(other in (ours, *may_be_empty) for ours, other in notes):
        return Choice.MINE
    return Choice.THEIRS if all(ours in (other, *may_be_empty) for ours, other in notes) else None


def _meaning(segment: Segment) -> tuple[object, ...]:
    """Accepting a proposal and drawing the same by hand are one decision."""
    return segment.start, segment.end, segment.shown_code, segment.status == Status.REJECTED


def _proposals(frame_count: int, mine: Version, theirs: Version) -> list[Segment]:
    """Nobody's decisions, so nobody is asked: where we both had new ones proposed, mine stand."""
    own = [s for s, fact in mine.items() if not s.is_decided and (fact is None or s in theirs)]
    tier = Tier(frame_count, tuple(sorted(own, key=_START)))
    new = (s for s, fact in theirs.items() if not s.is_decided and fact is None)
    return sorted([*own, *(s for s in new if not tier.overlapping(s.start, s.end))], key=_START)
