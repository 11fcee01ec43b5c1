"""Proposing boundaries and codes for what the expert has not reviewed, from what they have."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from buyofu_studio.motion import Motion
from buyofu_studio.motion.parts import HAND_SIDES
from buyofu_studio.notation import Segment, Tier
from buyofu_studio.numerics.one_pass_decoding import decode
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.retrieval.matches import SAME_STEP, likeness_at
from buyofu_studio.retrieval.traces import RATE, trace_of
from buyofu_studio.segmentation import engine
from buyofu_studio.segmentation.proposal import Example
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.teaching.examples import comparable, distances, representatives, sketch, sketches

_TEMPLATES_PER_CODE, _MOST_TEMPLATES = 6, 300
_ENTRY = 0.2 * RATE * SAME_STEP  # a step must be worth more than a perfect fit of 0.2 s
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

    What resembles no example has no code, and is cut where the tier or else `settings` proposes.
    """
    usable = comparable(motion, examples, part, within(progress, 0, 0.3))
    chosen = representatives(usable, _TEMPLATES_PER_CODE, _MOST_TEMPLATES)
    seconds = sorted((example.end - example.start) / example.motion.fps for example in chosen)
    shortest = _SLIVER * (seconds[len(seconds) // 2] if seconds else settings.scale) * motion.fps
    segments: list[Segment] = []
    for start, end in _between([segment for segment in tier.segments if segment.is_decided], 0, len(motion)):
        step = within(within(progress, 0.3, 0.7), start / len(motion), end / len(motion))
        segments += _filled(_recognised(motion, start, end, chosen, part, step), start, end, shortest)
    proposed = Tier(len(motion), tuple(segment for segment in tier.segments if not segment.is_decided))
    if any(
        segment.code is None and not proposed.overlapping(segment.start, segment.end) for segment in segments
    ):
        proposed = _with_fresh_cuts(proposed, motion, settings, part, within(progress, 0.7, 1))
    return tuple(piece for segment in segments for piece in _cut_if_unknown(segment, proposed, shortest))


def _recognised(
    motion: Motion, start: int, end: int, examples: Sequence[Example], part: str, progress: Progress
) -> list[Segment]:
    if not examples:
        return []
    trace = trace_of(motion, part)
    templates = [trace_of(example.motion, part).stretch(example.start, example.end) for example in examples]
    first, last = trace.samples(start, end)
    found = []
    for head, tail, index in decode(trace.rows[first:last], templates, SAME_STEP, _ENTRY, progress):
        low, high = (
            min(max(round((first + edge) * trace.frames_per_sample), start), end) for edge in (head, tail)
        )
        if low < high:
            distance = distances(sketch(motion, low, high, part), sketches([examples[index]], part))[0]
            found.append(Segment(low, high, examples[index].code, confidence=likeness_at(distance)))
    return found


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
    """`proposed`, with what a method proposes wherever it is empty."""
    tiers = engine.propose(
        motion, replace(settings, part=part) if part in HAND_SIDES else settings, progress
    ).tiers
    spans = next((tier for tier in tiers if tier.part == part), tiers[0]).spans
    fresh = [
        Segment(start, end, None)
        for span in spans
        for start, end in _between(proposed.overlapping(span.start, span.end), span.start, span.end)
    ]
    return Tier(len(motion), tuple(sorted([*proposed.segments, *fresh], key=lambda segment: segment.start)))


def _cut_if_unknown(segment: Segment, proposed: Tier, shortest: float) -> list[Segment]:
    if segment.code is not None:
        return [segment]
    under = proposed.overlapping(segment.start, segment.end)
    cuts = sorted({edge for piece in under for edge in (piece.start, piece.end)})
    inside = [cut for cut in cuts if segment.start + shortest <= cut <= segment.end - shortest]
    return [
        replace(segment, start=start, end=end)
        for start, end in pairwise([segment.start, *inside, segment.end])
    ]


def _between(segments: Sequence[Segment], start: int, end: int) -> list[tuple[int, int]]:
    """The stretches from `start` to `end` that sorted `segments` leave free."""
    edges = [start, *(edge for segment in segments for edge in (segment.start, segment.end)), end]
    return [(low, high) for low, high in zip(edges[::2], edges[1::2], strict=True) if low < high]
