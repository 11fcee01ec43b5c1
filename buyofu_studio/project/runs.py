"""Running a method on a take, and bringing its proposal into the document.

`analyse` is slow and works on a snapshot. `adopt` is quick and works on the document as it is by then.
"""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, replace

from buyofu_studio.i18n import tr
from buyofu_studio.notation import Code, Segment, Splice, Tier, edits
from buyofu_studio.progress import Progress, nth_of, silent, within
from buyofu_studio.project.document import Change, Document, Swap, TierHead
from buyofu_studio.segmentation.engine import match_groups, propose
from buyofu_studio.segmentation.proposal import Example, Proposal, ProposedTier, Span
from buyofu_studio.segmentation.settings import Settings

_SAME_STRETCH = 0.6  # intersection over union
_SLIVER = 0.25  # of the scale


@dataclass(frozen=True)
class Analysis:
    take: int
    proposal: Proposal
    matches: tuple[Mapping[int, int], ...]  # for each proposed tier, the known code of some of its groups


def analyse(
    document: Document,
    take: int,
    settings: Settings,
    *,
    shared_codes: bool = True,
    progress: Progress = silent,
) -> Analysis:
    """Propose segments for a take and, with `shared_codes`, match them to the other takes' codes too."""
    motion = document.takes[take].motion
    proposal = propose(motion, settings, within(progress, 0, 0.8))
    matches = []
    for index, tier in enumerate(proposal.tiers):
        examples = list(_examples(document, take, tier.part, shared_codes))
        report = nth_of(within(progress, 0.8, 1), index, len(proposal.tiers))
        matches.append(match_groups(motion, tier, settings, examples, report) if examples else {})
    return Analysis(take, proposal, tuple(matches))


def adopt(document: Document, analysis: Analysis) -> Change:
    """Replace the take's proposed segments. Whatever a person decided stays as it is."""
    take, settings = document.takes[analysis.take], analysis.proposal.settings
    heads = tuple(_head_for(document, take.id, tier.part) for tier in analysis.proposal.tiers)
    # Clearing the old proposal first frees its letters and colours for the new one.
    cleared = document.with_tidying(
        Change("", {h.id: edits.propose(document.tiers[h.id], (), 0) for h in heads})
    )
    codes = document.after(cleared).codes
    fresh, made = codes.fresh_codes(), list[Code]()
    splices: dict[int, Splice] = {}
    for head, proposed, matches in zip(heads, analysis.proposal.tiers, analysis.matches, strict=True):
        tier = document.tiers[head.id]
        under = ((span, _code_under(span, tier)) for span in proposed.spans)
        inherited = {span: code for span, code in under if code is not None and code in codes}
        by_group = {group: code for group, code in matches.items() if code in codes} | _by_vote(inherited)
        for group in _groups_in_order(proposed):
            if group not in by_group:
                made.append(next(fresh))
                by_group[group] = made[-1].id
        segments = (
            Segment(
                span.start, span.end, inherited.get(span, by_group[span.group]), confidence=span.confidence
            )
            for span in proposed.spans
        )
        splices[head.id] = edits.propose(tier, segments, round(_SLIVER * settings.scale * take.motion.fps))
    origin = json.dumps(asdict(settings))
    return Change(
        tr("Segment"),
        splices,
        Swap(cleared.codes.removed, tuple(made)),
        Swap(heads, tuple(replace(head, origin=origin) for head in heads)),
    )


def _head_for(document: Document, take: int, part: str) -> TierHead:
    return next(head for head in document.heads_of(take) if head.part == part)


def _examples(document: Document, take: int, part: str, shared_codes: bool) -> Iterator[Example]:
    """Occurrences of the codes that will outlive the run."""
    for head in document.heads.values():
        if head.part != part or (head.take != take and not shared_codes):
            continue
        motion = document.takes[head.take].motion
        for segment in document.tiers[head.id].segments:
            code = segment.shown_code
            if code is not None and (head.take != take or segment.is_decided or document.codes[code].curated):
                yield Example(motion, segment.start, segment.end, code)


def _code_under(span: Span, tier: Tier) -> int | None:
    """The code that the same stretch already has."""
    for segment in tier.overlapping(span.start, span.end):
        shared = min(span.end, segment.end) - max(span.start, segment.start)
        if shared >= _SAME_STRETCH * (max(span.end, segment.end) - min(span.start, segment.start)):
            return segment.shown_code
    return None


def _by_vote(inherited: Mapping[Span, int]) -> dict[int, int]:
    votes: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for span, code in inherited.items():
        votes[span.group][code] += 1
    return {group: counter.most_common(1)[0][0] for group, counter in votes.items()}


def _groups_in_order(tier: ProposedTier) -> list[int]:
    return list(dict.fromkeys(span.group for span in tier.spans))
