"""Choosing a bounded number of things to stand for many."""

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints, lengths


def spread_indices(size: int, most: int) -> Ints:
    """Up to `most` distinct indices below `size`, each in the middle of an equal share."""
    count = min(size, most)
    return ((np.arange(count) + 0.5) * (size / max(count, 1))).astype(int)


def covering_indices(points: Floats, most: int) -> Ints:
    """Up to `most` rows in ascending order: half spread evenly, the rest wherever those leave the widest gap.

    The first half follows what is common, and the second makes sure of what is rare.
    """
    if len(points) <= most:
        return np.arange(len(points))
    even = spread_indices(len(points), most // 2)
    gaps = np.full(len(points), np.inf)
    for turn in range(most):
        chosen = even[turn] if turn < len(even) else gaps.argmax()
        gaps = np.minimum(gaps, lengths(points - points[chosen]))
        gaps[chosen] = -1
    return np.flatnonzero(gaps < 0)
