"""What the expert's examples say about a segment, about each other and about their codes."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.features import flat, smoothed
from buyofu_studio.numerics import subsequence_dtw
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.progress import Progress, nth_of, silent, within
from buyofu_studio.retrieval.matches import likeness_at
from buyofu_studio.retrieval.traces import RATE, has_part, trace_of
from buyofu_studio.segmentation.proposal import Example
from buyofu_studio.teaching.examples import (
    MARGIN,
    SKETCH,
    comparable,
    distances,
    representatives,
    sketch,
    sketch_frames,
    sketches,
)

_MOST_CODES, _MOST_MERGES = 9, 20
_MOST_SKETCHES = 1000
_SHORTLIST = 80  # pairs of codes that are warped, out of all those compared as they stand
_MOST_MOMENTS = 300  # at which occurrences are lined up
_SUPPLE = subsequence_dtw.BEND / 5  # occurrences are known to be one step, so they may warp more freely
_PEERS = 16  # occurrences with which each one is compared


def likeliest_codes(
    motion: Motion, start: int, end: int, examples: Sequence[Example], part: str, progress: Progress = silent
) -> list[tuple[int, float]]:
    """Up to nine codes for frames `start` to `end`, best first, each with its nearest example's likeness."""
    chosen = representatives(comparable(motion, examples, part, progress), _PEERS, _MOST_SKETCHES)
    if not chosen:
        return []
    apart = distances(sketch(motion, start, end, part), sketches(chosen, part))
    nearest: dict[int, float] = {}
    for index in np.argsort(apart, kind="stable"):
        nearest.setdefault(chosen[index].code, likeness_at(apart[index]))
    return list(nearest.items())[:_MOST_CODES]


def suggested_merges(
    examples: Sequence[Example], part: str, progress: Progress = silent
) -> list[tuple[int, int, float]]:
    """Up to twenty pairs of codes with the likeness of their occurrences, the most alike first."""
    chosen = representatives(
        _of_the_usual_figure(examples, part, within(progress, 0, 0.6)), 4, _MOST_SKETCHES
    )
    codes = sorted({example.code for example in chosen})
    if len(codes) < 2:
        return []
    drawn, owners = sketches(chosen, part), np.array([example.code for example in chosen])
    by_code = [drawn[owners == code] for code in codes]
    means = flat(np.stack([own[:, MARGIN:-MARGIN].mean(axis=0) for own in by_code]))
    pairs = np.column_stack(np.triu_indices(len(codes), 1))
    shortlist = pairs[np.argsort(-(means @ means.T)[tuple(pairs.T)], kind="stable")[:_SHORTLIST]]
    merges = []
    for done, (first, second) in enumerate(shortlist):
        progress(0.6 + 0.4 * done / len(shortlist))
        apart = [
            np.mean([distances(one, by_code[other]) for one in by_code[own]])
            for own, other in ((first, second), (second, first))
        ]
        merges.append((codes[first], codes[second], likeness_at(float(np.mean(apart)))))
    return sorted(merges, key=lambda merge: -merge[2])[:_MOST_MERGES]


def oddness(examples: Sequence[Example], part: str, progress: Progress = silent) -> list[float]:
    """How unlike the others each occurrence of one code is, from 0 to 1. Above 0.5 it may be another step."""
    usable = _of_the_usual_figure(examples, part, within(progress, 0, 0.3))
    apart = _from_peers(usable, part, within(progress, 0.3, 1))
    odd = {example: 1 - likeness_at(distance) for example, distance in zip(usable, apart, strict=True)}
    return [odd.get(example, 1.0 if usable else 0.0) for example in examples]


def in_step(examples: Sequence[Example], part: str, progress: Progress = silent) -> list[Floats]:
    """For each occurrence, frames from its first to its last, such that the n-th of each show one moment.

    All are equally many and never go back. The most typical occurrence leads, at an even pace.
    """
    usable = _of_the_usual_figure(examples, part, within(progress, 0, 0.3))
    if not usable:
        return [np.linspace(example.start, example.end - 1, SKETCH) for example in examples]
    peers = [usable[index] for index in spread_indices(len(usable), _PEERS)]
    leader = peers[int(np.argmin(_from_peers(peers, part, silent)))]
    samples = int(np.clip((leader.end - leader.start) / leader.motion.fps * RATE, SKETCH, _MOST_MOMENTS))
    lead = sketch(leader.motion, leader.start, leader.end, part, samples)[MARGIN:-MARGIN]
    shown = {}
    for done, example in enumerate(usable):
        progress(0.3 + 0.7 * done / len(usable))
        shown[example] = _following(lead, example, part)
    return [shown.get(one, np.linspace(one.start, one.end - 1, samples)) for one in examples]


def _following(lead: Floats, example: Example, part: str) -> Floats:
    start, end, even = example.start, example.end, np.arange(len(lead))
    _, places = subsequence_dtw.align(lead, sketch(example.motion, start, end, part, len(lead)), _SUPPLE)
    # The path moves in whole samples, which would play as jerks.
    places = even + smoothed(places - even, 1)
    frames = sketch_frames(start, end, len(lead))
    frames = np.interp(places, np.arange(len(frames)), frames).clip(start, end - 1)
    frames[0], frames[-1] = start, end - 1
    return np.maximum.accumulate(frames)


def _from_peers(examples: Sequence[Example], part: str, progress: Progress) -> list[float]:
    """Each example's distance from the nearer half of the others, so that an odd one taints no other."""
    if len(examples) < 2:
        return [0.0] * len(examples)
    chosen = spread_indices(len(examples), _PEERS)
    peers, apart = sketches([examples[index] for index in chosen], part), []
    for index, example in enumerate(examples):
        progress(index / len(examples))
        others = np.sort(distances(sketches([example], part)[0], peers)[chosen != index])
        apart.append(float(others[: (len(others) + 1) // 2].mean()))
    return apart


def _of_the_usual_figure(examples: Sequence[Example], part: str, progress: Progress) -> list[Example]:
    """The largest set of the examples that can be compared with each other."""
    takes = [take for take in dict.fromkeys(example.motion for example in examples) if has_part(take, part)]
    widths = {
        take: trace_of(take, part, progress=nth_of(progress, n, len(takes))).rows.shape[1]
        for n, take in enumerate(takes)
    }
    usual = Counter(widths[example.motion] for example in examples if example.motion in widths).most_common(1)
    return [example for example in examples if usual and widths.get(example.motion) == usual[0][0]]
