"""Random Fourier features: fixed coordinates in which the mean of samples stands for their distribution."""

from functools import cache

import numpy as np
from scipy.special import gammaincinv

from buyofu_studio.numerics.arrays import Floats


def fourier_features(samples: Floats, count: int, seed: int) -> Floats:
    """`(samples, count)` unit vectors whose dot products approximate exp(-distance² / 2). `count` is even."""
    phases = samples.astype(np.float32) @ _frequencies(samples.shape[1], count // 2, seed)
    features: Floats = np.hstack([np.cos(phases), np.sin(phases)]) * np.float32((count // 2) ** -0.5)
    return features


@cache
def _frequencies(dimensions: int, count: int, seed: int) -> Floats:
    """Directions at right angles and evenly spread lengths err less than independent normal draws."""
    random = np.random.RandomState(seed)  # unlike a Generator's, its stream is the same in every NumPy
    bases = []
    for _ in range(0, count, dimensions):
        basis, triangle = np.linalg.qr(random.standard_normal((dimensions, dimensions)))
        bases.append(basis * np.sign(np.diag(triangle)))
    radii = np.sqrt(2 * gammaincinv(dimensions / 2, (random.permutation(count) + 0.5) / count))
    frequencies: Floats = (np.hstack(bases)[:, :count] * radii).astype(np.float32)
    return frequencies
