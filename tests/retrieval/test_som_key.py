"""Li et al.'s key and score. The map's own formulas are held by the tests of `som_grid`."""

from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.numerics.clustering.som_grid import train_grid
from buyofu_studio.retrieval.keys.ranking import Ranker
from buyofu_studio.retrieval.keys.som_key import map_inputs, som_key
from tests.segmentation.exercises import take


def test_the_input_is_each_frames_rotations_normalised_and_without_the_roots_place():
    motion = take(("march", 2))
    inputs = map_inputs(motion)
    assert np.linalg.norm(inputs, axis=1) == pytest.approx(np.ones(60))
    wandering = motion.translations + np.random.default_rng(0).normal(size=(60, 1, 3)).astype(np.float32)
    assert map_inputs(replace(motion, translations=wandering)) == pytest.approx(inputs, abs=1e-5)


def test_the_key_is_the_first_right_singular_vector_of_the_maps_centred_weights():
    motion = take(("march", 2), ("bow", 1))
    weights = train_grid(map_inputs(motion), 10, 10, 4000).reshape(100, -1)
    first = np.linalg.svd(weights - weights.mean(axis=0))[2][0]
    assert abs(som_key(motion) @ first) == pytest.approx(1, abs=1e-5)


def test_the_score_is_the_cosine_without_its_sign():
    keys = np.array([[1, 0], [-0.6, 0.8], [0, 1]])
    assert Ranker("som", keys).scores(np.array([1.0, 0])) == pytest.approx([1, 0.6, 0])
