"""Dancing a score, and writing the dance for other programs."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.notation import Segment, Splice, Status
from buyofu_studio.notation.score import LONGEST_MINUTES, Entry, check_size
from buyofu_studio.progress import Progress, silent
from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.document import Change, Document, Recording
from buyofu_studio.project.exchange.segment_exports import export_with_table
from buyofu_studio.project.items.scores import cast
from buyofu_studio.synthesis.composing import Step, compose


@dataclass(frozen=True)
class Composition:
    motion: Motion
    segments: tuple[Segment, ...]  # one for each step, repeats included


def perform(document: Document, entries: Sequence[Entry], progress: Progress = silent) -> Composition:
    """The score danced on the skeleton, and at the rate, of its first step's take."""
    if not entries:
        raise BuyofuError(tr("The score is empty."))
    check_size(entries)
    steps, codes = [], []
    for entry, (tier, segment) in zip(entries, cast(document, entries), strict=True):
        take = document.take_of(tier)
        steps += [
            Step(take.motion, segment.start, segment.end, entry.mirrored, entry.tempo, take.name)
        ] * entry.repeats
        codes += [entry.code] * entry.repeats
    if sum(step.seconds for step in steps) > 60 * LONGEST_MINUTES:
        raise BuyofuError(tr("A composed dance can last at most {limit} minutes.", limit=LONGEST_MINUTES))
    motion, bounds = compose(steps, progress)
    spans = zip(pairwise(bounds), codes, strict=True)
    return Composition(motion, tuple(Segment(*span, code, Status.ACCEPTED) for span, code in spans))


def export_composition(
    document: Document, composition: Composition, target: Path, progress: Progress = silent
) -> None:
    """Write the motion to `target`, and its segment table beside it."""
    alone = Document(codes=document.codes)
    alone = alone.after(add_take(alone, target.name, Recording(composition.motion)))
    alone = alone.after(Change("", dict.fromkeys(alone.tiers, Splice((), composition.segments))))
    export_with_table(alone, next(iter(alone.takes)), target, progress)
