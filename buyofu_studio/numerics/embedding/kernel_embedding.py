"""A few coordinates in which the distance between means is the distance between distributions."""

import numpy as np
from scipy.spatial.distance import pdist, squareform

from buyofu_studio.numerics.arrays import Floats, lengths
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.progress import Progress, silent

_LANDMARKS = 256
_NEGLIGIBLE = -30  # a lower exponent would lead to subnormal numbers, which are slow
_BLOCK = 512  # small enough to stay in the processor's cache


def embed(samples: Floats, dimensions: int, least_width: float, progress: Progress = silent) -> Floats:
    """`(samples, dimensions)` points whose dot products approximate a Gaussian kernel (Nyström's method).

    The kernel is as wide as the median distance between samples, but never narrower than
    `least_width`, so that noise is not taken for structure where nothing else happens.
    """
    landmarks = samples[spread_indices(len(samples), _LANDMARKS)].astype(float)
    apart, centre = pdist(landmarks, "sqeuclidean"), landmarks.mean(axis=0)
    width = max(float(np.median(apart)) if len(apart) else 0.0, least_width**2)
    strengths, axes = np.linalg.eigh(np.exp(-squareform(apart) / width))
    kept = np.flatnonzero(strengths > 1e-3)[-dimensions:]
    projection = (axes[:, kept] / np.sqrt(strengths[kept])).astype(np.float32)

    def scaled(rows: Floats) -> tuple[Floats, Floats]:
        rows = ((rows - centre) / width**0.5).astype(np.float32)
        return rows, lengths(rows) ** 2

    marks, mark_squares = scaled(landmarks)
    points = np.zeros((len(samples), dimensions), np.float32)
    for start in range(0, len(samples), _BLOCK):
        progress(start / len(samples))
        block, squares = scaled(samples[start : start + _BLOCK])
        exponents = np.maximum(2 * block @ marks.T - squares[:, None] - mark_squares, _NEGLIGIBLE)
        points[start : start + _BLOCK, : len(kept)] = np.exp(exponents) @ projection
    return points
