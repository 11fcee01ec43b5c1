"""Proposing boundaries and codes for what the expert has not reviewed, from what they have."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.example import Example
from buyofu_studio.motion.parts import HAND_SIDES
from buyofu_studio.notation import Segment, Tier
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.segmentation import engine
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.similarity.examples import comparable, representatives
from buyofu_studio.teaching.recognising import recognised

_TEMPLATES_PER_CODE, _MOST_TEMPLATES = 10, 300
_MOSTLY, _BY_COMPANY = 0.5, 0.6  # a share of frames, and the confidence of a step that is named so
_SLIVER = 0.3  # of a typical example's length: anything shorter is no step of its own


def label_rest(
    motion: Motion,
    tier: Tier,
    examples: Sequence[Example],
    settings: Settings,
    part: str,
    progress: Progress = silent,
) -> tuple[Segment, ...]:
    """Proposed segments for exactly the frames that `tier`'s decided segments leave.

    What resembles no example stays as `tier` proposes. Where that is empty, it is cut by `settings` and has
    no code.
    """
    chosen = representatives(examples, _TEMPLATES_PER_CODE, _MOST_TEMPLATES)
    chosen = comparable(motion, chosen, part, within(progress, 0, 0.3))
    seconds = np.median([example.seconds for example in chosen] or settings.scale_for(motion.seconds))
    shortest = _SLIVER * float(seconds) * motion.fps
    gaps = _between([segment for segment in tier.segments if segment.is_decided], 0, len(motion))
    known = Tier(len(motion), recognised(motion, gaps, chosen, part, within(progress, 0.3, 0.7)))
    segments = [one for gap in gaps for one in _filled(known.overlapping(*gap), *gap, shortest)]
    proposed = Tier(len(motion), tuple(segment for segment in tier.segments if not segment.is_decided))
    if any(one.code is None and not proposed.overlapping(one.start, one.end) for one in segments):
        proposed = _with_fresh_cuts(proposed, motion, settings, part, within(progress, 0.7, 1))
    proposed = _renamed(proposed, known, {example.code for example in examples})
    return tuple(
        piece for segment in segments for piece in _as_proposed_if_unknown(segment, proposed, shortest)
    )


def _filled(known: Sequence[Segment], start: int, end: int, shortest: float) -> list[Segment]:
    """`known` made to cover `start` to `end`: its segments share out slivers, and the rest is unknown."""
    unknown, moved = [], {}
    for low, high in _between(known, start, end):
        if high - low >= shortest or not known:
            unknown.append(Segment(low, high, None, confidence=0))
        else:
            moved[low] = moved[high] = start if low == start else end if high == end else (low + high) // 2
    grown = [
        replace(one, start=moved.get(one.start, one.start), end=moved.get(one.end, one.end)) for one in known
    ]
    return sorted(grown + unknown, key=lambda segment: segment.start)


def _with_fresh_cuts(
    proposed: Tier, motion: Motion, settings: Settings, part: str, progress: Progress
) -> Tier:
    """`proposed`, with what a method proposes wherever it is empty. Groups stand as codes below 0."""
    tiers = engine.propose(
        motion, replace(settings, part=part) if part in HAND_SIDES else settings, progress
    ).tiers
    spans = next((tier for tier in tiers if tier.part == part), tiers[0]).spans
    fresh = [
        Segment(start, end, -1 - span.group, confidence=span.confidence)
        for span in spans
        for start, end in _between(proposed.overlapping(span.start, span.end), span.start, span.end)
    ]
    return Tier(len(motion), tuple(sorted([*proposed.segments, *fresh], key=lambda segment: segment.start)))


def _renamed(proposed: Tier, known: Tier, taught: set[int]) -> Tier:
    """`proposed`, where each group that was mostly recognised as one step has that step's code throughout.

    So an occurrence that is unlike every example is still named, through the ones in between.
    """
    frames: Counter[int | None] = Counter()
    votes: defaultdict[int | None, Counter[int | None]] = defaultdict(Counter)
    for segment in proposed.segments:
        frames[segment.code] += segment.length
        for one in known.overlapping(segment.start, segment.end):
            votes[segment.code][one.code] += min(one.end, segment.end) - max(one.start, segment.start)

    def renamed(segment: Segment) -> Segment:
        if segment.code is None or segment.code in taught:
            return segment
        for code, count in votes[segment.code].most_common(1):
            if count > _MOSTLY * frames[segment.code]:
                return replace(segment, code=code, confidence=min(segment.confidence, _BY_COMPANY))
        return replace(segment, code=None) if segment.code < 0 else segment

    return replace(proposed, segments=tuple(map(renamed, proposed.segments)))


def _as_proposed_if_unknown(segment: Segment, proposed: Tier, shortest: float) -> list[Segment]:
    if segment.code is not None:
        return [segment]
    under = proposed.overlapping(segment.start, segment.end)
    cuts = sorted({edge for piece in under for edge in (piece.start, piece.end)})
    inside = [cut for cut in cuts if segment.start + shortest <= cut <= segment.end - shortest]
    pieces = []
    for start, end in pairwise([segment.start, *inside, segment.end]):
        old = proposed.at((start + end) // 2) or segment
        kept = min(end - start, old.length) / max(end - start, old.length)
        confidence = 0 if old.code is None else round(old.confidence * kept, 3)
        pieces.append(replace(old, start=start, end=end, confidence=confidence))
    return pieces


def _between(segments: Sequence[Segment], start: int, end: int) -> list[tuple[int, int]]:
    """The stretches from `start` to `end` that sorted `segments` leave free."""
    edges = [start, *(edge for segment in segments for edge in (segment.start, segment.end)), end]
    return [(low, high) for low, high in zip(edges[::2], edges[1::2], strict=True) if low < high]
