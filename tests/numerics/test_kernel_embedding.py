import numpy as np
from scipy.spatial.distance import pdist, squareform

from buyofu_studio.numerics.kernel_embedding import embed


def test_dot_products_approximate_the_full_kernel():
    samples = np.random.default_rng(0).normal(size=(1000, 2)) + 1000
    apart = pdist(samples, "sqeuclidean")
    points = embed(samples, 48, least_width=0.1)
    assert np.abs(points @ points.T - np.exp(-squareform(apart) / np.median(apart))).mean() < 0.02


def test_noise_narrower_than_the_least_width_is_not_magnified():
    samples = 1e-3 * np.random.default_rng(0).normal(size=(300, 5))
    assert embed(samples, 48, least_width=1).var(axis=0).sum() < 1e-4
