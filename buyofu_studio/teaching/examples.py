"""Choosing among the expert's examples, and comparing them whole."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.numerics import subsequence_dtw
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.progress import Progress, nth_of
from buyofu_studio.retrieval.find import can_search
from buyofu_studio.retrieval.traces import trace_of
from buyofu_studio.segmentation.proposal import Example

SKETCH = 24  # samples to which a stretch is brought, however long it is
MARGIN = 5  # samples more on each side, so that a boundary may be a little out


def comparable(motion: Motion, examples: Sequence[Example], part: str, progress: Progress) -> list[Example]:
    """The examples from takes that can be compared with `motion`."""
    takes = list(dict.fromkeys([motion, *(example.motion for example in examples)]))
    trace_of(motion, part, progress=nth_of(progress, 0, len(takes)))
    usable = {
        take
        for n, take in enumerate(takes)
        if can_search(motion, take, part, False, nth_of(progress, n, len(takes)))
    }
    return [example for example in examples if example.motion in usable]


def representatives(examples: Sequence[Example], each: int, in_all: int) -> list[Example]:
    """An even spread of up to `each` examples of every code; fewer, down to one, to stay within `in_all`."""
    by_code = defaultdict(list)
    for example in examples:
        by_code[example.code].append(example)
    while each > 1 and sum(min(each, len(own)) for own in by_code.values()) > in_all:
        each -= 1
    return [own[index] for own in by_code.values() for index in spread_indices(len(own), each)]


def sketch_frames(start: int, end: int, samples: int) -> Floats:
    """The frames that a sketch shows, margins included."""
    frames: Floats = start + (np.arange(-MARGIN, samples + MARGIN) + 0.5) * ((end - start) / samples)
    return frames


def sketch(motion: Motion, start: int, end: int, part: str, samples: int = SKETCH) -> Floats:
    trace = trace_of(motion, part)
    nearest = np.rint(sketch_frames(start, end, samples) / trace.frames_per_sample).astype(int)
    rows: Floats = trace.rows.take(nearest, axis=0, mode="clip")
    return rows


def sketches(examples: Sequence[Example], part: str) -> Floats:
    return np.stack([sketch(example.motion, example.start, example.end, part) for example in examples])


def distances(own: Floats, others: Floats) -> Floats:
    """From one sketch to each of several."""
    return subsequence_dtw.best_in_each(own[MARGIN:-MARGIN], others)
