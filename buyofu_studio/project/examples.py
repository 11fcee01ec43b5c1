"""What in a document is evidence of how its dances are danced, and so teaches and is counted."""

from collections import Counter
from collections.abc import Iterable

from buyofu_studio.notation import Segment
from buyofu_studio.project.document import Document, Tally, TierHead
from buyofu_studio.segmentation.proposal import Example

Occurrence = tuple[int, Segment]  # a tier's id, and one of its segments


def is_evidence(document: Document, head: TierHead) -> bool:
    """Words are not steps, and a blend or a composition only repeats the takes that it was made from."""
    return not head.is_text and not document.takes[head.take].is_derived


def evidence(document: Document, part: str | None = None) -> list[TierHead]:
    """The tiers that count: all of them, or those about one part of the body."""
    heads = document.heads.values()
    return [head for head in heads if part in (None, head.part) and is_evidence(document, head)]


def tally(document: Document, part: str | None = None) -> Tally:
    total: Tally = Counter()
    for head in evidence(document, part):
        total.update(document.tallies[head.id])
    return total


def occurrences_of(document: Document, code: int) -> list[Occurrence]:
    return [at for at in document.occurrences(code) if is_evidence(document, document.heads[at[0]])]


def coded(document: Document, part: str) -> list[Occurrence]:
    heads = evidence(document, part)
    return [
        (head.id, s) for head in heads for s in document.tiers[head.id].segments if s.shown_code is not None
    ]


def reviewed(occurrences: Iterable[Occurrence]) -> list[Occurrence]:
    return [(tier, segment) for tier, segment in occurrences if segment.is_decided]


def most_trusted(occurrences: list[Occurrence]) -> list[Occurrence]:
    """For each code its reviewed occurrences, or its proposed ones where it has no others."""
    taught = {segment.code for _, segment in reviewed(occurrences)}
    return [
        (tier, segment) for tier, segment in occurrences if segment.is_decided or segment.code not in taught
    ]


def as_examples(document: Document, occurrences: Iterable[Occurrence]) -> list[Example]:
    return [Example(document.take_of(tier).motion, s.start, s.end, s.code or 0) for tier, s in occurrences]
