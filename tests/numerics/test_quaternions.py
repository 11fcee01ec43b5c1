import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from buyofu_studio.numerics import quaternions
from buyofu_studio.numerics.arrays import unit

A, B = Rotation.random(50, rng=1), Rotation.random(50, rng=2)
QA, QB = A.as_quat().astype(np.float32), B.as_quat().astype(np.float32)


def assert_same(turns, rotations):
    assert turns.dtype == np.float32
    assert_allclose(quaternions.to_matrices(turns), rotations.as_matrix(), atol=1e-5)


def test_products_and_inverses_agree_with_scipy():
    assert_same(quaternions.multiply(QA, QB), A * B)
    assert_same(quaternions.multiply(QA[0], QB), A[0] * B)
    assert_same(quaternions.inverse(QA), A.inv())


def test_rotate():
    assert_allclose(quaternions.rotate(QA, np.array([1.0, 2, 3])), A.apply([1, 2, 3]), atol=1e-5)


@pytest.mark.parametrize("sign", [1, -1])
def test_rotation_vectors_take_the_short_way(sign):
    assert_allclose(quaternions.to_rotation_vectors(sign * QA), A.as_rotvec(), atol=1e-5)
    assert_same(quaternions.from_rotation_vectors(A.as_rotvec().astype(np.float32)), A)
    assert not quaternions.to_rotation_vectors(sign * quaternions.IDENTITY).any()


@pytest.mark.parametrize("share", [0, 0.3, 1])
def test_slerp(share):
    assert_same(quaternions.slerp(QA, QB, share), A * (A.inv() * B) ** share)
    assert_same(quaternions.slerp(QA, -QA, share), A)


def test_continuous_undoes_flips_of_sign():
    spin = quaternions.from_rotation_vectors(np.linspace([0, 0, 0], [0, 20, 0], 300))
    signs = np.r_[1, np.random.default_rng(0).choice([-1, 1], 299)]
    assert_allclose(quaternions.continuous(spin * signs[:, None]), spin)


def test_unit_leaves_zero_vectors():
    assert_allclose(unit(np.array([[3.0, 4], [0, 0]])), [[0.6, 0.8], [0, 0]])
