"""Finding the other occurrences of a stretch of motion."""

from collections.abc import Sequence

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.numerics import subsequence_dtw
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress, nth_of, silent, within
from buyofu_studio.retrieval.matches import Match, likeness_at
from buyofu_studio.retrieval.traces import Trace, has_part, trace_of

_MOST_OVERLAP = 0.25  # of the shorter of two matches, or of a match and the example


def find_similar(
    source: Motion,
    start: int,
    end: int,
    takes: Sequence[Motion],
    top: int,
    *,
    part: str = WHOLE_BODY,
    mirrored: bool = False,
    progress: Progress = silent,
) -> list[list[Match]]:
    """For each take, up to `top` stretches like frames `start` to `end` of `source`, best first.

    With `mirrored` the mirror image counts too. The example is no match for itself, and a take that
    `can_search` refuses has none.
    """
    check_stretch(source, start, end)
    query = trace_of(source, part, progress=within(progress, 0, 0.1)).stretch(start, end)
    found = []
    for index, take in enumerate(takes):
        step = nth_of(within(progress, 0.1, 1), index, len(takes))
        sides = [
            side
            for side in ((False, True) if mirrored else (False,))
            if can_search(source, take, part, side, within(step, 0, 0.6))
        ]
        traces = {side: trace_of(take, part, side) for side in sides}
        taken = [(start, end)] if take is source else []
        found.append(_best(query, traces, len(take), taken, top, within(step, 0.6, 1)) if traces else [])
    return found


def check_stretch(source: Motion, start: int, end: int) -> None:
    if not 0 <= start < end <= len(source):
        raise BuyofuError(
            tr(
                "Frames {start} to {end} are not a stretch of this take, which has {frames} frames.",
                start=start,
                end=end,
                frames=len(source),
            )
        )


def can_search(
    source: Motion, take: Motion, part: str, mirrored: bool = False, progress: Progress = silent
) -> bool:
    """Whether `take` has the part, and is the same kind of figure as `source`."""
    return has_part(take, part, mirrored) and trace_of(take, part, mirrored, progress).compares_with(
        trace_of(source, part)
    )


def _best(
    query: Floats,
    traces: dict[bool, Trace],
    frames: int,
    taken: list[tuple[int, int]],
    top: int,
    progress: Progress,
) -> list[Match]:
    """The best fits in one take's traces that keep clear of `taken` and of each other."""
    sides, trace = list(traces), next(iter(traces.values()))
    fits = [
        subsequence_dtw.fits(query, traces[side].rows, nth_of(progress, n, len(sides)))
        for n, side in enumerate(sides)
    ]
    distances, firsts = (np.stack(column) for column in zip(*fits, strict=True))
    edges = np.rint(np.arange(len(trace.rows) + 1) * trace.frames_per_sample).astype(int)
    starts = np.minimum(edges[firsts.clip(0, len(trace.rows))], frames - 1)
    ends = np.clip(edges[1:], starts + 1, frames)

    def rule_out(start: int, end: int) -> None:
        first, last = trace.samples(start, end)
        near = np.s_[:, max(first - 1, 0) : last + 2 * len(query) + 1]
        shared = np.minimum(ends[near], end) - np.maximum(starts[near], start)
        distances[near][shared > _MOST_OVERLAP * np.minimum(ends[near] - starts[near], end - start)] = np.inf

    for span in taken:
        rule_out(*span)
    matches: list[Match] = []
    while len(matches) < top:
        best = divmod(int(distances.argmin()), distances.shape[1])
        start, end, distance = int(starts[best]), int(ends[best]), float(distances[best])
        if distance > subsequence_dtw.NO_FIT:
            break
        matches.append(Match(start, end, distance, likeness_at(distance), sides[best[0]]))
        distances[best] = np.inf
        rule_out(start, end)
    return matches
