"""How far two tiers of one take agree, and where they do not."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from buyofu_studio.notation.tiers import Tier


@dataclass(frozen=True)
class LoneBoundary:
    frame: int
    is_in_first: bool


@dataclass(frozen=True)
class Clash:
    """Frames that the two tiers code differently."""

    start: int
    end: int
    first: int | None
    second: int | None


@dataclass(frozen=True)
class Agreement:
    boundaries: float  # F1 of one-to-one matches
    labels: float  # of the frames that either tier codes, the share that both code alike
    by_code: dict[int, float]  # twice the frames that both give the code, over those that each gives it
    lone_boundaries: list[LoneBoundary]
    clashes: list[Clash]  # those longer than the tolerance; shorter ones are only a boundary's play


def compare(first: Tier, second: Tier, tolerance: float) -> Agreement:
    """Boundaries agree within `tolerance` frames."""
    ours, theirs = _boundaries(first), _boundaries(second)
    lone = _unmatched(ours, theirs, tolerance)
    given, shared, coded, clashes = Counter[int](), Counter[int](), 0, list[Clash]()
    for start, end in pairwise(sorted({0, *ours, *theirs, first.frame_count})):
        a, b = (segment.shown_code if (segment := tier.at(start)) else None for tier in (first, second))
        for code in (a, b):
            if code is not None:
                given[code] += end - start
        coded += (end - start) * (a is not None or b is not None)
        if a == b and a is not None:
            shared[a] += end - start
        elif a != b:
            goes_on = clashes and (clashes[-1].end, clashes[-1].first, clashes[-1].second) == (start, a, b)
            clashes.append(Clash(clashes.pop().start if goes_on else start, end, a, b))
    return Agreement(
        1 - len(lone) / (len(ours) + len(theirs)) if lone else 1.0,
        shared.total() / coded if coded else 1.0,
        {code: 2 * shared[code] / frames for code, frames in given.items()},
        lone,
        [clash for clash in clashes if clash.end - clash.start > tolerance],
    )


def _boundaries(tier: Tier) -> list[int]:
    return sorted({edge for s in tier.segments for edge in (s.start, s.end)} - {0, tier.frame_count})


def _unmatched(ours: list[int], theirs: list[int], tolerance: float) -> list[LoneBoundary]:
    lone, i, j = [], 0, 0
    while i < len(ours) and j < len(theirs):
        if abs(ours[i] - theirs[j]) <= tolerance:
            i, j = i + 1, j + 1
        elif ours[i] < theirs[j]:
            lone.append(LoneBoundary(ours[i], True))
            i += 1
        else:
            lone.append(LoneBoundary(theirs[j], False))
            j += 1
    return lone + [LoneBoundary(f, True) for f in ours[i:]] + [LoneBoundary(f, False) for f in theirs[j:]]
