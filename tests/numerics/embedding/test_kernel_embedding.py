import numpy as np
from scipy.spatial.distance import pdist, squareform

from buyofu_studio.numerics.embedding.kernel_embedding import embed


def test_dot_products_approximate_the_full_kernel():
    samples = np.random.default_rng(0).normal(size=(1000, 2)) + 1000
    apart = pdist(samples, "sqeuclidean")
    points = embed(samples, 48, least_width=0.1)
    assert np.abs(points @ points.T - np.exp(-squareform(apart) / np.median(apart))).mean() < 0.02


def test_noise_narrower_than_the_least_width_is_not_magnified():
    samples = 1e-3 * np.random.default_rng(0).normal(size=(300, 5))
    assert embed(samples, 48, least_width=1).var(axis=0).sum() < 1e-4


def test_few_samples_give_the_kernel_exactly_at_their_median_or_the_least_width():
    samples = np.array([[0.0], [1], [3]])
    for least_width, squared_width in ((0.1, 4), (3, 9)):
        points = embed(samples, 5, least_width)
        assert np.allclose(
            points @ points.T, np.exp(-((samples - samples.T) ** 2) / squared_width), atol=1e-5
        )
    assert np.abs(embed(samples[:1], 2, 1)).tolist() == [[1, 0]]
