"""Takes that the studio makes from other takes, with the annotations that they inherit."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.notation import WHOLE_BODY, Segment, Splice, TierKind
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.commands.tiers import head_for
from buyofu_studio.project.document import Change, Document, Recording, Swap, TierHead, next_id


@dataclass(frozen=True)
class Annotations:
    name: str
    part: str
    segments: Sequence[Segment]
    kind: TierKind = TierKind.STEPS


def inherited(
    document: Document,
    take: int,
    frames: range,
    length: int,
    retime: Callable[[Floats], Floats] = lambda same: same,
) -> list[Annotations]:
    """A take's tiers over `frames`, for a motion of `length` frames. `retime` counts from their start."""
    found = []
    for head in document.heads_of(take):
        segments = document.tiers[head.id].overlapping(frames.start, frames.stop)
        edges = np.array([(s.start, s.end) for s in segments], float).reshape(-1) - frames.start
        inside = retime(np.clip(edges, 0, len(frames) - 1))
        moved = (
            np.where(edges >= len(frames), length, np.clip(np.rint(inside), 0, length))
            .astype(int)
            .reshape(-1, 2)
        )
        kept = [
            replace(s, start=a, end=b) for s, (a, b) in zip(segments, moved.tolist(), strict=True) if a < b
        ]
        found.append(Annotations(head.name, head.part, kept, head.kind))
    return found


def add_annotated_take(
    document: Document, name: str, recording: Recording, tiers: Sequence[Annotations]
) -> Change:
    addition = add_take(document, name, recording, is_derived=True)
    take, codes = addition.takes.added[0].id, document.codes
    heads = tuple(
        TierHead(next_id(document.heads) + n, take, tier.name, tier.part, kind=tier.kind)
        for n, tier in enumerate(tiers)
    )
    splices = {
        head.id: Splice((), tuple(s if s.code in codes else replace(s, code=None) for s in tier.segments))
        for head, tier in zip(heads, tiers, strict=True)
    }
    return replace(addition, heads=Swap((), heads), splices=splices) if heads else addition


def counterparts(document: Document, take: int, donor: int) -> list[tuple[int, int, Motion, int, int]]:
    """Each coded segment of `take` with frames of `donor` that have its code: the n-th with the n-th."""
    ours, theirs = (
        document.tiers[head.id].segments if (head := head_for(document, one, WHOLE_BODY)) else ()
        for one in (take, donor)
    )
    offered: defaultdict[int | None, list[Segment]] = defaultdict(list)
    for segment in theirs:
        offered[segment.shown_code].append(segment)
    pairs = []
    for segment in ours:
        if segment.shown_code is not None and (queue := offered[segment.shown_code]):
            queue.append(given := queue.pop(0))
            pairs.append((segment.start, segment.end, document.takes[donor].motion, given.start, given.end))
    if not pairs:
        raise BuyofuError(tr("The two takes have no code in common. Label them with the same codes first."))
    return pairs
