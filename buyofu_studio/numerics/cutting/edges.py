"""Thinning cuts that lie too close together."""

from bisect import bisect_left
from collections.abc import Sequence


def spaced_edges(cuts: Sequence[int], end: int, shortest: float, most: int | None = None) -> list[int]:
    """0, the cuts that leave no stretch below `shortest`, and `end`.

    With `most`, the shortest allowed grows until there are no more stretches than that.
    """
    if most is not None:
        enough = bisect_left(range(end + 1), True, key=lambda n: len(spaced_edges(cuts, end, n)) <= most + 1)
        shortest = max(shortest, enough)
    edges, least = [0], max(1, shortest)
    for cut in cuts:
        if edges[-1] + least <= cut <= end - least:
            edges.append(cut)
    return [*edges, end]
