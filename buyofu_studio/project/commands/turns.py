"""Marking a turn of the cycle, and carrying a reviewed turn to the others.

As with a run, the slow half works on a snapshot and the quick half on the document as it is by then.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from buyofu_studio.i18n import tr
from buyofu_studio.notation import Segment, Splice, Status, Tier, edits
from buyofu_studio.notation.cycles import Cycle, Turn, steps_in
from buyofu_studio.progress import Progress
from buyofu_studio.project.document import Change, Document
from buyofu_studio.project.items.cycles import cycles_of, set_cycles
from buyofu_studio.segmentation.cycles import cycle_from
from buyofu_studio.similarity.likeness import SAME_STEP, likeness_at
from buyofu_studio.similarity.traces import trace_of
from buyofu_studio.teaching.turns import carried

_SLIVER = 0.3  # seconds


@dataclass(frozen=True)
class Carrying:
    tier: int
    source: tuple[Segment, ...]
    turns: tuple[Sequence[Segment], ...]  # the source's steps in each of the other turns


def marked_cycle(document: Document, tier: int, turn: Turn, progress: Progress) -> Cycle:
    motion, steps = document.take_of(tier).motion, document.tiers[tier].segments
    cuts = sorted({0, len(motion), *(edge for step in steps for edge in (step.start, step.end))})
    return cycle_from(trace_of(motion, document.heads[tier].part, progress=progress), turn, cuts)


def add_cycle(document: Document, take: int, cycle: Cycle) -> Change:
    """It takes the place of every cycle that it overlaps."""

    def overlaps(other: Cycle) -> bool:
        return any(a < d and c < b for a, b in cycle.turns for c, d in other.turns)

    kept = [other for other in cycles_of(document, take) if not overlaps(other)]
    return set_cycles(document, take, sorted([*kept, cycle], key=lambda one: one.turns), marked=True)


def carry_turn(document: Document, tier: int, frame: int, progress: Progress) -> Carrying:
    """From the turn at `frame`, in a take that has a cycle; or from the nearest that has been reviewed.

    Accepting the last step of a turn leaves the playhead in the next, which is not the one that is meant.
    """
    take, part, own = document.take_of(tier), document.heads[tier].part, document.tiers[tier]

    def away(turn: Turn) -> int:
        return max(turn[0] - frame, frame + 1 - turn[1], 0)

    def is_reviewed(turn: Turn) -> bool:
        return any(step.is_decided for step in steps_in(own, turn))

    turns_of = {turn: cycle for cycle in cycles_of(document, take.id) for turn in cycle.turns}
    # The turn just before counts as near as the one under the playhead, even if it is of another cycle.
    near = [turn for turn in turns_of if away(turn) <= 1] or [min(turns_of, key=away)]
    choices = [turn for turn, cycle in turns_of.items() if any(turns_of[one] is cycle for one in near)]
    turn = min(choices, key=lambda turn: (not is_reviewed(turn), away(turn)))
    cycle, steps = turns_of[turn], steps_in(own, turn)
    turns = []
    for done, other in enumerate(cycle.turns):
        progress(done / len(cycle.turns))
        turns += [carried(take.motion, part, steps, turn, other)] if other != turn else []
    return Carrying(tier, steps, tuple(turns))


def adopt(document: Document, carrying: Carrying) -> Change:
    """Accept the source, and put its steps in place of what is only proposed in the other turns.

    A step that is danced too differently in a turn is only proposed there, so that it is looked at.
    """
    before = document.tiers[carrying.tier]
    tier = before.spliced(
        edits.accept(s for s in carrying.source if s in before.segments and not s.is_decided)
    )
    sliver = round(_SLIVER * document.take_of(carrying.tier).motion.fps)
    decided = Tier(tier.frame_count, tuple(segment for segment in tier.segments if segment.is_decided))
    doubtful = set()
    for step in (step for turn in carrying.turns for step in turn):
        if (step.code is None or step.code in document.codes) and (room := _room_for(step, decided, sliver)):
            status = Status.REJECTED if step.status == Status.REJECTED else Status.ACCEPTED
            placed = edits.decided(replace(step, start=room[0], end=room[1], note=""), status)
            decided = decided.spliced(Splice((), (placed,)))
            doubtful |= {placed} if step.confidence < likeness_at(SAME_STEP) else set()
    left = edits.propose(decided, (segment for segment in tier.segments if not segment.is_decided), sliver)
    after = decided.spliced(left).spliced(edits.reopen(doubtful))
    old, new = set(before.segments), set(after.segments)
    return Change(tr("Carry the turn"), {carrying.tier: Splice(tuple(old - new), tuple(new - old))})


def _room_for(step: Segment, decided: Tier, sliver: int) -> tuple[int, int] | None:
    """`step`'s frames, its ends moved a little to meet decided neighbours. None if it would cover one."""
    middle = (step.start + step.end) // 2
    earlier, later = decided.before(middle), decided.after(middle)
    low, high = earlier.end if earlier else 0, later.start if later else decided.frame_count
    if decided.at(middle) or max(low - step.start, step.end - high) > max(sliver, step.length // 4):
        return None
    return low if step.start - low < sliver else step.start, high if high - step.end < sliver else step.end
