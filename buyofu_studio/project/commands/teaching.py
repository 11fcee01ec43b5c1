"""Carrying what the expert has decided over to the rest of the project.

As with a run, the slow half works on a snapshot and the quick half on the document as it is by then.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.notation import WHOLE_BODY, Segment, Tier, edits
from buyofu_studio.progress import Progress
from buyofu_studio.project import examples
from buyofu_studio.project.commands.tiers import head_for, with_tier_for
from buyofu_studio.project.document import Change, Document
from buyofu_studio.project.items import tempo
from buyofu_studio.segmentation.limbs.indexing import KnownTake, index_take
from buyofu_studio.segmentation.limbs.paths import LIMB_PARTS
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.teaching.labelling import label_rest


@dataclass(frozen=True)
class Labelling:
    """Proposed segments, in the project's own codes, for some parts of one take."""

    take: int
    segments: Mapping[str, Sequence[Segment]]
    tier: int | None = None  # where the take has several tiers about one part, the one to fill


def teachable_takes(document: Document, part: str) -> list[int]:
    """The recorded takes that have a tier of steps about `part`."""
    return list(dict.fromkeys(head.take for head in examples.evidence(document, part)))


def label_take(
    document: Document,
    take: int,
    part: str,
    progress: Progress,
    *,
    tier: int | None = None,
    settings: Settings | None = None,
) -> Labelling:
    """Boundaries and codes for what is unreviewed in a take, learnt from what is reviewed in all of them."""
    taught = examples.as_examples(document, examples.reviewed(examples.coded(document, part)))
    if not taught:
        raise BuyofuError(tr("There is nothing to learn from yet: accept or name a few segments first."))
    motion, head = document.takes[take].motion, head_for(document, take, part, tier)
    last_run = (head and head.settings) or Settings()
    settings = settings or Settings(
        scale=last_run.scale_for(motion.seconds) if last_run.count else last_run.scale,
        pulse=tempo.given_pulse(document, take),
    )
    so_far = document.tiers[head.id] if head else Tier(len(motion))
    return Labelling(take, {part: label_rest(motion, so_far, taught, settings, part, progress)}, tier)


def index_limbs(
    document: Document, take: int, settings: Settings, progress: Progress
) -> tuple[Labelling, str]:
    """The limbs of a take in the symbols of the other takes, with a sentence on how many were known."""
    known = [
        _known_take(document, other.id)
        for other in document.takes.values()
        if other.id != take and not other.is_derived
    ]
    known = [other for other in known if any(tier.segments for tier in other.symbols.values())]
    if not known:
        raise BuyofuError(tr("There are no limb symbols to index with: cut another take limb by limb first."))
    origins = (
        head.settings for head in document.heads.values() if head.part in LIMB_PARTS and head.take != take
    )
    if any(origin and origin.as_published for origin in origins):  # strokes compare only with those cut alike
        settings = replace(settings, as_published=True)
    found = index_take(document.takes[take].motion, known, settings, progress)
    recognised = {
        part: segments
        for part, segments in found.movements.items()
        if part == WHOLE_BODY or any(segment.code is not None for segment in segments)
    }
    summary = tr(
        "{before:.0%} of the symbols were known, and {after:.0%} after repair. Joins offered: {joins}.",
        before=found.known_before,
        after=found.known_after,
        joins=len(found.joins),
    )
    return Labelling(take, recognised | found.symbols), summary


def adopt(document: Document, label: str, labellings: Iterable[Labelling]) -> Change:
    """Replace proposed segments with these. A code that has gone meanwhile leaves its segments unknown."""
    made = document
    for labelling in labellings:
        for part, segments in labelling.segments.items() if labelling.take in document.takes else ():
            made, head = with_tier_for(made, labelling.take, part, labelling.tier)
            valid = (s if s.code is None or s.code in made.codes else replace(s, code=None) for s in segments)
            made = made.after(Change("", {head.id: edits.propose(made.tiers[head.id], valid, 0)}))
    return document.change_to(made, label)


def _known_take(document: Document, take: int) -> KnownTake:
    motion = document.takes[take].motion
    tiers = {
        part: document.tiers[head.id]
        for part in (*LIMB_PARTS, WHOLE_BODY)
        if (head := head_for(document, take, part))
    }
    movements = tiers.pop(WHOLE_BODY, Tier(len(motion)))
    return KnownTake(motion, tiers, movements)
