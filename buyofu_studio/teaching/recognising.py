"""Spelling a take as a chain of the expert's examples, and keeping the links that convince."""

from collections import defaultdict
from collections.abc import Sequence
from math import exp
from statistics import fmean

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.example import Example
from buyofu_studio.notation import Segment
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.one_pass_decoding import decode
from buyofu_studio.progress import Progress, within
from buyofu_studio.similarity.examples import passages_of
from buyofu_studio.similarity.likeness import SAME_STEP
from buyofu_studio.similarity.passages import distances
from buyofu_studio.similarity.traces import RATE, trace_of

_ENTRY = 0.2 * RATE  # a step must be worth more than a perfect fit of 0.2 s
_ANOTHER_DANCE, _SAME_DANCE = 0.25, 0.6  # shares of the take that are surely recognised
_LOOSEST = 0.8
_STRICTEST, _TIMES_USUAL, _USUAL = 0.35, 5, 0.35  # the usual distance is this quantile of the sure ones
# The log-odds that a recognised step is right: a constant, and what each unit of distance takes off.
_ODDS, _ODDS_PER_DISTANCE = 4.8, 5.5


def recognised(
    motion: Motion,
    gaps: Sequence[tuple[int, int]],
    examples: Sequence[Example],
    part: str,
    progress: Progress,
) -> tuple[Segment, ...]:
    """Proposed segments, in time order, wherever the frames of `gaps` are like one of the `examples`."""
    if not examples:
        return ()
    trace = trace_of(motion, part)
    templates = [trace_of(example.motion, part).stretch(example.start, example.end) for example in examples]
    # A stretch is left out only where every example fits it worse than an unrelated movement would.
    filler = float(np.mean([trace.usual_cost(template) for template in templates]))
    known, links, apart = passages_of(examples, part), [], []
    for start, end in gaps:
        step = within(progress, start / len(motion), end / len(motion))
        first, last = trace.samples(start, end)
        chain = decode(trace.rows[first:last], templates, filler, _ENTRY * filler, step)
        # An edge lies as far between two samples as in the examples that meet there.
        remainders = defaultdict(list)
        for head, tail, index in chain:
            example = examples[index]
            parts = trace_of(example.motion, part).remainders(example.start, example.end)
            for edge, remainder in zip((head, tail), parts, strict=True):
                remainders[edge].append(first + edge + remainder)
        frames = {edge: round(fmean(places) * trace.frames_per_sample) for edge, places in remainders.items()}
        for head, tail, index in chain:
            low, high = (min(max(frames[edge], start), end) for edge in (head, tail))
            if low < high:
                links.append(Example(motion, low, high, examples[index].code))
                apart.append(float(distances(passages_of(links[-1:], part), [known[index]])[0, 0]))
    shares = np.array([link.end - link.start for link in links]) / sum(
        end - start for start, end in gaps or [(0, 1)]
    )
    news = np.array([not any(_covers(example, link) for example in examples) for link in links], bool)
    limit = _limit(np.array(apart)[news], shares[news] / max(1 - shares[~news].sum(), 1e-6))
    return tuple(
        Segment(link.start, link.end, link.code, confidence=_confidence(distance))
        for link, distance in zip(links, apart, strict=True)
        if distance <= limit
    )


def _covers(example: Example, link: Example) -> bool:
    """An example that finds itself says nothing of how exactly the dancer repeats."""
    return example.motion is link.motion and example.start <= (link.start + link.end) // 2 < example.end


def _limit(apart: Floats, shares: Floats) -> float:
    """The distance up to which a link is believed.

    Where much of the take is surely recognised it is the same dance, and a loose repeat is probably right
    too. But where the dancer repeats exactly, a loose one is probably a step that has not been taught.
    """
    sure = apart < SAME_STEP
    if not sure.any():
        return SAME_STEP
    lenient = np.interp(shares[sure].sum(), [_ANOTHER_DANCE, _SAME_DANCE], [SAME_STEP, _LOOSEST])
    return min(float(lenient), max(_STRICTEST, _TIMES_USUAL * float(np.quantile(apart[sure], _USUAL))))


def _confidence(distance: float) -> float:
    return round(1 / (1 + exp(_ODDS_PER_DISTANCE * distance - _ODDS)), 3)
