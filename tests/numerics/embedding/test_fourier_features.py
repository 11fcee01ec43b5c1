import numpy as np
import pytest
from scipy.spatial.distance import cdist
from scipy.stats import halfnorm

from buyofu_studio.numerics.embedding.fourier_features import fourier_features


@pytest.mark.parametrize("dimensions", [1, 3, 20])
def test_products_approximate_the_gaussian_kernel(dimensions):
    samples = np.random.default_rng(0).normal(size=(30, dimensions)) / dimensions**0.5
    features = fourier_features(samples, 2000, seed=0)
    assert features @ features.T == pytest.approx(np.exp(-(cdist(samples, samples) ** 2) / 2), abs=0.06)


def test_in_one_dimension_the_frequencies_are_even_quantiles_of_the_normal_distribution():
    cosines, sines = fourier_features(np.array([[0.1]]), 8, seed=3).reshape(2, 4)
    frequencies = np.sort(np.abs(np.arctan2(sines, cosines))) / 0.1
    assert frequencies == pytest.approx(halfnorm.ppf([1 / 8, 3 / 8, 5 / 8, 7 / 8]), rel=1e-4)
