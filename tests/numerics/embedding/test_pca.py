import numpy as np
import pytest

from buyofu_studio.numerics.embedding.pca import (
    components_holding,
    leading_components,
    principal_axes,
    standardised,
)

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


def test_the_axes_and_variances_of_a_long_table_make_up_its_covariance():
    chance = np.random.default_rng(1)
    table = chance.normal(size=(9000, 6)) @ chance.normal(0, 0.3, (6, 6)) + 7
    variances, axes = principal_axes(table)
    assert axes * variances @ axes.T == pytest.approx(np.cov(table.T, bias=True))
    assert all(max(axis, key=abs) > 0 for axis in axes.T)


def test_components_that_the_table_lacks_are_zero():
    assert leading_components(np.array([[1.0], [5]]), 2).tolist() == [[-2, 0], [2, 0]]
