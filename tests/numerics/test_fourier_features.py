import numpy as np
import pytest
from scipy.spatial.distance import cdist

from buyofu_studio.numerics.fourier_features import fourier_features


@pytest.mark.parametrize("dimensions", [1, 3, 20])
def test_products_approximate_the_gaussian_kernel(dimensions):
    samples = np.random.default_rng(0).normal(size=(30, dimensions)) / dimensions**0.5
    features = fourier_features(samples, 2000, seed=0)
    assert features @ features.T == pytest.approx(np.exp(-(cdist(samples, samples) ** 2) / 2), abs=0.06)
