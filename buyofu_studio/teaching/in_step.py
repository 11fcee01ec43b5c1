"""Lining up the occurrences of a code, so that they can be played side by side."""

from collections.abc import Sequence

import numpy as np

from buyofu_studio.motion.example import Example
from buyofu_studio.motion.features import smoothed
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.numerics.time_warping import subsequence_dtw
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.similarity.examples import of_the_usual_figure
from buyofu_studio.similarity.traces import RATE, trace_of
from buyofu_studio.teaching.suggesting import from_peers

_FEWEST_MOMENTS, _MOST_MOMENTS = 24, 300
_MARGIN = 5  # moments more on each side, so that a boundary may be a little out
_SUPPLE = subsequence_dtw.BEND / 5  # occurrences are known to be one step, so they may warp more freely
_MOST_LEADERS = 16


def in_step(examples: Sequence[Example], part: str, progress: Progress = silent) -> list[Floats]:
    """For each occurrence, frames from its first to its last, such that the n-th of each show one moment.

    All are equally many and never go back. The most typical occurrence leads, at an even pace.
    """
    usable = of_the_usual_figure(examples, part, within(progress, 0, 0.3))
    moments, shown = _FEWEST_MOMENTS, {}
    if usable:
        tried = [usable[index] for index in spread_indices(len(usable), _MOST_LEADERS)]
        leader = tried[int(from_peers(tried, part).argmin())]
        moments = int(np.clip(leader.seconds * RATE, _FEWEST_MOMENTS, _MOST_MOMENTS))
        lead = _evenly(leader, part, moments)[1][_MARGIN:-_MARGIN]
        for done, example in enumerate(usable):
            progress(0.3 + 0.7 * done / len(usable))
            shown[example] = _following(lead, example, part)
    return [shown.get(one, np.linspace(one.start, one.end - 1, moments)) for one in examples]


def _evenly(example: Example, part: str, moments: int) -> tuple[Floats, Floats]:
    """The frames and rows of so many moments of `example`, and of its margins."""
    trace, gap = trace_of(example.motion, part), (example.end - example.start) / moments
    frames = example.start + (np.arange(-_MARGIN, moments + _MARGIN) + 0.5) * gap
    return frames, trace.rows.take(np.rint(frames / trace.frames_per_sample).astype(int), axis=0, mode="clip")


def _following(lead: Floats, example: Example, part: str) -> Floats:
    (frames, rows), even = _evenly(example, part, len(lead)), np.arange(len(lead))
    _, places = subsequence_dtw.align(lead, rows, _SUPPLE)
    # The path moves in whole samples, which would play as jerks.
    places = even + smoothed(places - even, 1)
    frames = np.interp(places, np.arange(len(frames)), frames).clip(example.start, example.end - 1)
    frames[0], frames[-1] = example.start, example.end - 1
    return np.maximum.accumulate(frames)
