"""What in a document is evidence of how its dances are danced, and so teaches and is counted."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

from buyofu_studio.notation import Segment
from buyofu_studio.project.document import Document, Tally, TierHead
from buyofu_studio.segmentation.proposal import Example

Occurrence = tuple[int, Segment]  # a tier's id, and one of its segments
FEW_TAKES = 8  # as many as are read for something that the person did not ask for
_ENOUGH = 5  # examples of a code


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


def from_few_takes(document: Document, occurrences: Sequence[Occurrence], take: int) -> list[Occurrence]:
    """Those of `take` and of the few takes that tell most about it, so that a large archive is not all read.

    First come takes of the same dance in the catalogue, and then those with most of this take's codes.
    """
    counts = counts_by_take(document, occurrences)
    own, dance = counts.pop(take, Counter()), document.takes[take].catalogue.get("dance")
    if len(counts) < FEW_TAKES:
        return list(occurrences)

    def nearness(other: int) -> tuple[bool, int]:
        is_same_dance = dance is not None and document.takes[other].catalogue.get("dance") == dance
        return is_same_dance, len(own.keys() & counts[other].keys())

    nearest = sorted(counts, key=nearness, reverse=True)[: FEW_TAKES // 2]
    # The rest bring codes that those lack.
    known = sum((counts.pop(other) for other in nearest), own)
    chosen = {take, *nearest, *islice(covering_takes(counts, known), FEW_TAKES - 1 - len(nearest))}
    return [at for at in occurrences if document.heads[at[0]].take in chosen]


def counts_by_take(document: Document, occurrences: Iterable[Occurrence]) -> dict[int, Counter[int | None]]:
    counts: defaultdict[int, Counter[int | None]] = defaultdict(Counter)
    for tier, segment in occurrences:
        counts[document.heads[tier].take][segment.code] += 1
    return counts


def covering_takes(counts: Mapping[int, Counter[int | None]], known: Counter[int | None]) -> Iterator[int]:
    """Each time the take that adds most, until there are enough examples of every code with those `known`."""
    left = dict(counts)
    wanted = Counter({code: _ENOUGH for count in left.values() for code in count}) - known

    def gain(take: int) -> tuple[int, int]:
        """A code's first example matters more than another's fifth."""
        return sum(wanted[code] == _ENOUGH for code in left[take]), (left[take] & wanted).total()

    while left and any(gain(best := max(left, key=gain))):
        wanted -= left.pop(best)
        yield best


def as_examples(document: Document, occurrences: Iterable[Occurrence]) -> list[Example]:
    return [Example(document.take_of(tier).motion, s.start, s.end, s.code or 0) for tier, s in occurrences]
