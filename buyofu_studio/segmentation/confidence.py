"""How far a proposed segment can be trusted."""

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.partition import Series


def cut_clarity(series: Series, edges: Ints) -> Floats:
    """For each cut, from 0 to 1: how much its two sides differ, beside how much the whole series varies."""
    steps = (np.diff(series.means(edges), axis=0) ** 2).sum(axis=1)
    clarity: Floats = steps / (steps + series.scatter / len(series) + 1e-12)
    return clarity


def segment_confidence(clarity: Floats, belonging: Floats) -> Floats:
    """A segment is right if both its cuts and its code are. The take's own ends are certain."""
    ends = np.concatenate([[1], clarity, [1]])
    confidence: Floats = np.cbrt(ends[:-1] * ends[1:] * belonging)
    return confidence
