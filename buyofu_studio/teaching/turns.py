"""Carrying the steps of one turn of a cycle to another."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.features import smoothed
from buyofu_studio.notation import Segment
from buyofu_studio.notation.cycles import Turn
from buyofu_studio.numerics.time_warping import subsequence_dtw
from buyofu_studio.similarity.likeness import likeness_at
from buyofu_studio.similarity.passages import distances, passage_of
from buyofu_studio.similarity.traces import trace_of

_MOST_SAMPLES = 1500  # a longer turn is compared more coarsely, to bound the table


def carried(motion: Motion, part: str, steps: Sequence[Segment], turn: Turn, other: Turn) -> list[Segment]:
    """`steps`, which lie in or about `turn`, at the same moments of the movement in `other`.

    Each has the likeness of the two stretches as its confidence.
    """
    trace = trace_of(motion, part)
    # Both are brought to one length, so that any difference in tempo is left to the warping's full range.
    moments = min(max(round((turn[1] - turn[0]) / trace.frames_per_sample), 2), _MOST_SAMPLES)
    margin = moments // 8 + 1
    shares = (np.arange(-margin, moments + margin) + 0.5) / moments
    own, theirs = (start + shares * (end - start) for start, end in (turn, other))
    query, target = (
        trace.rows.take(np.rint(frames / trace.frames_per_sample).astype(int), axis=0, mode="clip")
        for frames in (own[margin:-margin], theirs)
    )
    even = margin + np.arange(moments)
    places = np.maximum.accumulate(even + smoothed(subsequence_dtw.align(query, target)[1] - even, 1))
    answering = np.interp(places, np.arange(len(theirs)), theirs)

    def counterpart(frame: int) -> int:
        """The turns' own ends answer to each other, so that carried turns meet without a gap."""
        if not turn[0] < frame < turn[1]:
            side = frame >= turn[1]
            return min(max(other[side] + frame - turn[side], 0), len(motion))
        return min(max(round(float(np.interp(frame, own[margin:-margin], answering))), other[0]), other[1])

    found = []
    for step in steps:
        if (start := counterpart(step.start)) < (end := counterpart(step.end)):
            apart = distances([passage_of(trace, step.start, step.end)], [passage_of(trace, start, end)])
            found.append(replace(step, start=start, end=end, confidence=round(likeness_at(apart[0, 0]), 3)))
    return found
