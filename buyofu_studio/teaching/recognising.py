"""Spelling a take as a chain of the expert's examples, and keeping the links that convince."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import exp
from statistics import fmean

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.example import Example
from buyofu_studio.notation import Segment
from buyofu_studio.numerics.time_warping.one_pass_decoding import decode
from buyofu_studio.progress import Progress, within
from buyofu_studio.similarity.examples import passages_of
from buyofu_studio.similarity.likeness import SAME_STEP, UNRELATED
from buyofu_studio.similarity.passages import distances
from buyofu_studio.similarity.traces import RATE, trace_of

_ENTRY = 0.2 * RATE  # a step must be worth more than a perfect fit of 0.2 s
_ANOTHER_DANCE, _SAME_DANCE = 0.25, 0.6  # shares of the take that are surely recognised
_LOOSEST = 0.8
_STRICTEST, _TIMES_USUAL, _USUAL = 0.35, 2, 0.75  # the usual distance is this quantile of the sure ones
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
    links = _spelled(motion, gaps, examples, part, UNRELATED, within(progress, 0, 0.5))
    limit = _limit(links, examples, sum(end - start for start, end in gaps))
    if limit < SAME_STEP:
        # While anything was better than filler, links grew into their untaught neighbours.
        links = _spelled(motion, gaps, examples, part, SAME_STEP, within(progress, 0.5, 1))
    return tuple(
        Segment(link.start, link.end, link.code, confidence=_confidence(distance))
        for link, distance in links.items()
        if distance <= limit
    )


def _spelled(
    motion: Motion,
    gaps: Sequence[tuple[int, int]],
    examples: Sequence[Example],
    part: str,
    filler: float,
    progress: Progress,
) -> dict[Example, float]:
    """The cheapest chain's links with their distances. Leaving a stretch out costs the distance `filler`."""
    trace, known, links = trace_of(motion, part), passages_of(examples, part), {}
    templates = [trace_of(example.motion, part).stretch(example.start, example.end) for example in examples]
    usual = fmean(map(trace.usual_cost, templates))
    for start, end in gaps:
        step = within(progress, start / len(motion), end / len(motion))
        first, last = trace.samples(start, end)
        chain = decode(trace.rows[first:last], templates, filler * usual, _ENTRY * usual, step)
        # An edge lies as far between two samples as in the examples that meet there.
        places = defaultdict(list)
        for head, tail, index in chain:
            example = examples[index]
            remainders = trace_of(example.motion, part).remainders(example.start, example.end)
            for edge, remainder in zip((head, tail), remainders, strict=True):
                places[edge].append((first + edge + remainder) * trace.frames_per_sample)
        for head, tail, index in chain:
            low, high = (min(max(round(fmean(places[edge])), start), end) for edge in (head, tail))
            if low < high:
                link = Example(motion, low, high, examples[index].code)
                links[link] = float(distances(passages_of([link], part), [known[index]])[0, 0])
    return links


def _limit(links: Mapping[Example, float], examples: Sequence[Example], frames: int) -> float:
    """The distance up to which a link is believed.

    Where much of the take is surely recognised it is the same dance, and a loose repeat is probably right
    too. But where the dancer repeats exactly, a loose one is probably a step that has not been taught.
    """
    themselves = {link for link in links if any(_covers(example, link) for example in examples)}
    sure = {
        link: distance for link, distance in links.items() if distance < SAME_STEP and link not in themselves
    }
    if not sure:
        return SAME_STEP
    share = _frames_in(sure) / (frames - _frames_in(themselves))
    lenient = float(np.interp(share, [_ANOTHER_DANCE, _SAME_DANCE], [SAME_STEP, _LOOSEST]))
    return min(lenient, max(_STRICTEST, _TIMES_USUAL * float(np.quantile(list(sure.values()), _USUAL))))


def _frames_in(links: Iterable[Example]) -> int:
    return sum(link.end - link.start for link in links)


def _covers(example: Example, link: Example) -> bool:
    """An example that finds itself says nothing of how exactly the dancer repeats."""
    return example.motion is link.motion and example.start <= (link.start + link.end) // 2 < example.end


def _confidence(distance: float) -> float:
    return round(1 / (1 + exp(_ODDS_PER_DISTANCE * distance - _ODDS)), 3)
