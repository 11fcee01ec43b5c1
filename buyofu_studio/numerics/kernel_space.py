"""A few coordinates in which the distance between means is the distance between distributions."""

import numpy as np
from scipy.spatial.distance import cdist, pdist

from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.progress import Progress, silent

_LANDMARKS = 384
_BLOCK = 4096


def embed(samples: Floats, dimensions: int, least_width: float, progress: Progress = silent) -> Floats:
    """`(samples, dimensions)` points whose dot products approximate a Gaussian kernel (Nyström's method).

    The kernel is as wide as the median distance between samples, but never narrower than
    `least_width`, so that noise is not taken for structure where nothing else happens.
    """
    landmarks = samples[spread_indices(len(samples), _LANDMARKS)].astype(float)
    apart = pdist(landmarks, "sqeuclidean")
    width = max(float(np.median(apart)) if len(apart) else 0.0, least_width**2)
    strengths, axes = np.linalg.eigh(np.exp(-cdist(landmarks, landmarks, "sqeuclidean") / width))
    kept = np.flatnonzero(strengths > 1e-6)[-dimensions:]
    projection = axes[:, kept] / np.sqrt(strengths[kept])
    points = np.zeros((len(samples), dimensions), np.float32)
    for start in range(0, len(samples), _BLOCK):
        progress(start / len(samples))
        block = samples[start : start + _BLOCK].astype(float)
        squares = (block**2).sum(axis=1)[:, None] + (landmarks**2).sum(axis=1) - 2 * block @ landmarks.T
        points[start : start + _BLOCK, : len(kept)] = np.exp(-squares / width) @ projection
    return points
