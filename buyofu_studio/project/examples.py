"""A document's coded segments, as the examples that methods learn from."""

from collections.abc import Iterable

from buyofu_studio.notation import Segment
from buyofu_studio.project.document import Document
from buyofu_studio.segmentation.proposal import Example

Occurrence = tuple[int, Segment]  # a tier's id, and one of its segments


def coded(document: Document, part: str) -> list[Occurrence]:
    heads = (head for head in document.heads.values() if head.part == part)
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
