import numpy as np
import pytest

from buyofu_studio.numerics.embedding.pca import components_holding, leading_components, standardised

TABLE = np.random.default_rng(0).normal(size=(2000, 3)) * [1, 4, 2] + 7


def test_scores_agree_with_the_singular_value_decomposition():
    left, strengths, _ = np.linalg.svd(TABLE - TABLE.mean(axis=0), full_matrices=False)
    np.testing.assert_allclose(np.abs(leading_components(TABLE, 3)), np.abs(left * strengths), atol=1e-4)


def test_a_component_rises_with_its_main_column():
    for table in (TABLE, -TABLE):
        assert np.corrcoef(leading_components(table, 1)[:, 0], table[:, 1])[0, 1] > 0.99


@pytest.mark.parametrize(("share", "count"), [(0.5, 1), (0.8, 2), (1.0, 3)])
def test_the_fewest_components_hold_the_share(share, count):
    assert components_holding(TABLE, share).shape == (2000, count)


def test_standardising_drops_constant_columns():
    table = standardised(np.column_stack([TABLE, np.full(2000, 3.0)]), 1e-6)
    np.testing.assert_allclose([table.mean(axis=0), table.std(axis=0)], [[0] * 3, [1] * 3], atol=1e-9)
