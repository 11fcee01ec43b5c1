"""How often codes come, how long they last and what follows what."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise

from buyofu_studio.notation.tiers import Tier


def durations(tiers: Iterable[tuple[Tier, float]]) -> dict[int, list[float]]:
    """The seconds of each occurrence of each code, from tiers with their frame rates."""
    found = defaultdict(list)
    for tier, fps in tiers:
        for segment in tier.segments:
            if segment.shown_code is not None:
                found[segment.shown_code].append(segment.length / fps)
    return dict(found)


def transitions(tiers: Iterable[Tier]) -> Counter[tuple[int, int]]:
    """How often one code's segment is the next after another's."""
    pairs = ((a.shown_code, b.shown_code) for tier in tiers for a, b in pairwise(tier.segments))
    return Counter((first, second) for first, second in pairs if first is not None and second is not None)
