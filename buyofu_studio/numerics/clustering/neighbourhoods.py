"""Sets of points that lie together, small enough to compare each with each."""

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.embedding.pca import leading_components


def neighbourhoods(points: Floats, most: int) -> list[Ints]:
    """The rows of `points` in sets of up to `most` that lie together, found by splitting the longest axis."""
    if len(points) <= most:
        return [np.arange(len(points))]
    scores = leading_components(points, 1)[:, 0]
    order = np.argsort(scores, kind="stable")
    quarter = max(1, len(points) // 4)
    widest_gap = quarter + int(np.diff(scores[order])[quarter - 1 : len(points) - quarter].argmax())
    halves = np.sort(order[:widest_gap]), np.sort(order[widest_gap:])
    return [half[rows] for half in halves for rows in neighbourhoods(points[half], most)]
