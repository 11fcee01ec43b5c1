"""Repeating the correction of one boundary at a code's other occurrences."""

from collections.abc import Sequence

import numpy as np

from buyofu_studio.motion.features import smoothed
from buyofu_studio.numerics.time_warping import subsequence_dtw
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.segmentation.proposal import Example
from buyofu_studio.similarity.examples import comparable
from buyofu_studio.similarity.likeness import SAME_STEP
from buyofu_studio.similarity.traces import RATE, trace_of

_CONTEXT = 2.0  # seconds of the step, inward from the boundary, by which its counterpart is known
_SLACK = 0.75  # seconds by which another occurrence's boundary may be out, beyond the correction itself
_NEAR_ENOUGH = 0.5 / RATE  # seconds: a smaller move is below what the comparison can see


def carry_correction(
    before: Example, after: Example, others: Sequence[Example], part: str, progress: Progress = silent
) -> list[tuple[int, int]]:
    """The start and end that each of `others` should get, now that `before` has been moved to `after`.

    A boundary goes to the same moment of the movement, so one that was already right stays. So does one
    with no convincing counterpart.
    """
    usable, spans = set(comparable(after.motion, others, part, within(progress, 0, 0.5))), []
    for done, other in enumerate(others):
        progress(0.5 + 0.5 * done / len(others))
        start, end = other.start, other.end
        if other in usable and after.start != before.start:
            start = _counterpart(after, before.start, after.start, other, other.start, part)
        if other in usable and after.end != before.end:
            end = _counterpart(after, before.end, after.end, other, other.end, part)
        spans.append((start, end) if start < end else (other.start, other.end))
    return spans


def _counterpart(corrected: Example, old: int, new: int, other: Example, edge: int, part: str) -> int:
    """The frame near `other`'s `edge` that answers to `new`, one of `corrected`'s own two edges."""
    own, theirs = trace_of(corrected.motion, part), trace_of(other.motion, part)
    fps, other_fps = corrected.motion.fps, other.motion.fps
    # Only the step itself is compared: what comes next to it may differ from one occurrence to another.
    start, end = max(corrected.start, new - _CONTEXT * fps), min(corrected.end, new + _CONTEXT * fps)
    first, last = own.samples(start, end)
    reach = _SLACK + abs(new - old) / fps
    low, high = theirs.samples(
        edge + (2 * (start - new) / fps - reach) * other_fps,
        edge + (2 * (end - new) / fps + reach) * other_fps,
    )
    distance, places = subsequence_dtw.align(own.rows[first:last], theirs.rows[low:high])
    if distance > SAME_STEP * theirs.usual_cost(own.rows[first:last]):
        return edge
    lags = smoothed(low + places - np.arange(first, last), 2)
    lag = lags[0] if new == corrected.start else lags[-1]
    frame = float(new / own.frames_per_sample + lag) * theirs.frames_per_sample
    if not _NEAR_ENOUGH < abs(frame - edge) / other_fps <= reach:
        return edge
    return min(max(round(frame), 0), len(other.motion))
