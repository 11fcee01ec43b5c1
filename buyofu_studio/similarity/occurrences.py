"""Where in a take a stretch is danced, when its ends there are not known."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.time_warping import subsequence_dtw
from buyofu_studio.progress import Progress, nth_of, silent
from buyofu_studio.similarity.traces import Trace

_MOST_OVERLAP = 0.25  # of the shorter of two occurrences


class Occurrence(NamedTuple):
    """Samples `first` to `last` of a trace, end exclusive."""

    first: int
    last: int
    distance: float
    trace: int  # which of those that were searched


def occurrences(
    query: Floats,
    traces: Sequence[Trace],
    *,
    limit: float = subsequence_dtw.NO_FIT,
    most: int | None = None,
    taken: Iterable[tuple[int, int]] = (),
    between: tuple[int, int] | None = None,
    progress: Progress = silent,
) -> list[Occurrence]:
    """The fits nearer than `limit`, best first, that keep clear of each other and of the samples `taken`.

    Several `traces` are views of one take, such as itself and its mirror image, and share its time.
    """
    if not traces:
        return []
    low, high = between or (0, len(traces[0].rows))
    fits = [
        subsequence_dtw.fits(query, trace.rows[low:high], nth_of(progress, n, len(traces)))
        for n, trace in enumerate(traces)
    ]
    apart = np.stack(
        [costs / trace.usual_cost(query) for (costs, _), trace in zip(fits, traces, strict=True)]
    )
    firsts = low + np.stack([starts for _, starts in fits])
    lasts = np.arange(low, low + apart.shape[1]) + 1

    def rule_out(first: int, last: int) -> None:
        near = slice(max(first - low, 0), max(last - low + 2 * len(query), 0))
        shared = np.minimum(lasts[near], last) - np.maximum(firsts[:, near], first)
        apart[:, near][shared > _MOST_OVERLAP * np.minimum(lasts[near] - firsts[:, near], last - first)] = (
            np.inf
        )

    for span in taken:
        rule_out(*span)
    found: list[Occurrence] = []
    while len(found) != most:
        view, end = divmod(int(apart.argmin()), apart.shape[1])
        if apart[view, end] >= limit:
            break
        found.append(Occurrence(int(firsts[view, end]), int(lasts[end]), float(apart[view, end]), view))
        rule_out(*found[-1][:2])
    return found
