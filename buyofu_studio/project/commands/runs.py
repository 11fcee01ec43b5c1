"""Running a method on a take, and bringing its proposal into the document.

`analyse` is slow and works on a snapshot. `adopt` is quick and works on the document as it is by then.
"""

import json
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from statistics import median

from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.notation import WHOLE_BODY, Segment, Tier, edits
from buyofu_studio.progress import Progress, nth_of, silent, within
from buyofu_studio.project.commands.tiers import head_for, with_tier_for
from buyofu_studio.project.document import Change, Document, Swap, TierHead
from buyofu_studio.project.examples import evidence
from buyofu_studio.project.items import cycles, tempo
from buyofu_studio.segmentation.engine import match_groups, propose
from buyofu_studio.segmentation.proposal import TURNS, Example, Proposal, ProposedTier, Span
from buyofu_studio.segmentation.settings import Settings

_SAME_STRETCH = 0.6  # intersection over union
_MOST_CODES = 250  # that a run is matched to: those that a person cares for, and then the commonest
_TAKES_PER_CODE = 4
_SLIVER = 0.25  # of a usual segment


@dataclass(frozen=True)
class Analysis:
    take: int
    proposal: Proposal
    matches: tuple[Mapping[int, int], ...]  # for each proposed tier, the known code of some of its groups
    tier: int | None = None  # where the take has several tiers about one part, the one to fill


def analyse(
    document: Document,
    take: int,
    settings: Settings,
    *,
    tier: int | None = None,
    shared_codes: bool = True,
    progress: Progress = silent,
) -> Analysis:
    """Propose segments for a take and, with `shared_codes`, match them to the other takes' codes too."""
    known = _lasting_examples(document, take, WHOLE_BODY, tier, shared_codes)
    proposal = propose(document.takes[take].motion, settings, within(progress, 0, 0.8), known)
    return matched(document, take, proposal, tier, shared_codes, within(progress, 0.8, 1))


def matched(
    document: Document,
    take: int,
    proposal: Proposal,
    tier: int | None = None,
    shared_codes: bool = True,
    progress: Progress = silent,
) -> Analysis:
    """The proposal, with the codes that its groups already have in the document."""
    motion, settings, matches = document.takes[take].motion, proposal.settings, []
    proposal = replace(proposal, tiers=tuple(one for one in proposal.tiers if one.part != TURNS))
    for index, proposed in enumerate(proposal.tiers):
        examples = _lasting_examples(document, take, proposed.part, tier, shared_codes)
        report = nth_of(progress, index, len(proposal.tiers))
        matches.append(match_groups(motion, proposed, settings, examples, report) if examples else {})
    return Analysis(take, proposal, tuple(matches), tier)


def adopt(document: Document, analysis: Analysis) -> Change:
    """Replace the take's proposed segments. Whatever a person decided stays as it is."""
    proposal, made = analysis.proposal, document
    for proposed, matches in zip(proposal.tiers, analysis.matches, strict=True):
        made, head = with_tier_for(made, analysis.take, proposed.part, analysis.tier)
        made = _with_proposal(made, head, proposed, matches, proposal.settings)
    if proposal.pulse and not tempo.given_pulse(made, analysis.take):
        made = made.after(tempo.set_pulse(made, analysis.take, proposal.pulse, given=False))
    if proposal.tiers[0].part == WHOLE_BODY and not cycles.has_marked_cycles(made, analysis.take):
        made = made.after(cycles.set_cycles(made, analysis.take, proposal.cycles, marked=False))
    return document.change_to(made, tr("Segment"))


def _with_proposal(
    document: Document, head: TierHead, proposed: ProposedTier, matches: Mapping[int, int], settings: Settings
) -> Document:
    tier = document.tiers[head.id]
    # Clearing the old proposal first frees its letters and colours for the new one.
    document = document.after(document.with_tidying(Change("", {head.id: edits.propose(tier, (), 0)})))
    under = ((span, _code_under(span, tier)) for span in proposed.spans)
    inherited = {span: code for span, code in under if code is not None and code in document.codes}
    by_group = {group: code for group, code in matches.items() if code in document.codes} | _by_vote(
        inherited
    )
    unmatched = dict.fromkeys(span.group for span in proposed.spans if span.group not in by_group)
    fresh = dict(zip(unmatched, document.codes.fresh_codes(code_prefix(head.part)), strict=False))
    by_group |= {group: code.id for group, code in fresh.items()}
    segments = (
        Segment(span.start, span.end, inherited.get(span, by_group[span.group]), confidence=span.confidence)
        for span in proposed.spans
    )
    shortest = round(_SLIVER * median([span.end - span.start for span in proposed.spans] or [0]))
    splice = edits.propose(document.tiers[head.id], segments, shortest)
    recorded = Swap((head,), (replace(head, origin=json.dumps(asdict(settings))),))
    return document.after(Change("", {head.id: splice}, Swap((), tuple(fresh.values())), recorded))


def code_prefix(part: str) -> str:
    """The left wrist's codes are LW1, LW2 and so on, which leaves the letters to the whole body."""
    return "" if part == WHOLE_BODY else "".join(word[0] for word in part.upper().split("_"))


def _lasting_examples(
    document: Document, take: int, part: str, tier: int | None, shared_codes: bool
) -> list[Example]:
    """The occurrences of the codes that will outlive a run on this take's tier about `part`."""
    target, codes = head_for(document, take, part, tier), document.codes
    heads = [head for head in evidence(document, part) if shared_codes or head.take == take]
    examples = [
        Example(document.takes[head.take].motion, segment.start, segment.end, code)
        for head in heads
        for segment in document.tiers[head.id].segments
        if (code := segment.shown_code) is not None
        and (head is not target or segment.is_decided or codes[code].curated)
    ]
    uses = Counter(example.code for example in examples)
    kept = set(sorted(uses, key=lambda code: (not codes[code].curated, -uses[code]))[:_MOST_CODES])
    # A code is known from its first few takes, so that a large archive is not all read for every run.
    shown_by: defaultdict[int, list[Motion]] = defaultdict(list)
    for example in examples:
        if len(motions := shown_by[example.code]) < _TAKES_PER_CODE and example.motion not in motions:
            motions.append(example.motion)
    own = document.takes[take].motion
    return [one for one in examples if one.code in kept and one.motion in (own, *shown_by[one.code])]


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
