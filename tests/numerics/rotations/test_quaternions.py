import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from buyofu_studio.numerics.rotations import quaternions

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


def test_matrices_agree_with_scipy_and_come_back_even_at_half_a_turn():
    turns = Rotation.concatenate([A, Rotation.from_rotvec(np.pi * np.eye(3)), Rotation.identity()])
    assert_same(quaternions.from_matrices(turns.as_matrix().astype(np.float32)), turns)


def test_a_swing_is_the_least_turn_between_two_directions():
    starts, ends = 3 * A.apply([1, 0, 0]), B.apply([0, 1, 0])
    swings = Rotation.from_quat(quaternions.swing(starts, ends))
    assert_allclose(swings.apply(starts), 3 * ends, atol=1e-9)
    assert_allclose(swings.magnitude(), np.arccos((starts * ends).sum(axis=1) / 3), atol=1e-9)


@pytest.mark.parametrize("start", [[1.0, 0, 0], [0, 2.0, 0], [1.0, 2, -3]])
def test_a_swing_turns_right_round_or_not_at_all(start):
    start = np.array(start)
    assert_allclose(quaternions.rotate(quaternions.swing(start, -start), start), -start, atol=1e-9)
    for end in (start, np.zeros(3)):
        assert_allclose(quaternions.swing(start, end), [0, 0, 0, 1], atol=1e-9)


def test_the_identity_changes_nothing():
    assert_allclose(quaternions.multiply(quaternions.IDENTITY, QA), QA)


def test_frames_of_joints_keep_their_shape():
    a, b = QA.reshape(5, 10, 4), QB.reshape(5, 10, 4)
    assert_same(quaternions.multiply(a, b).reshape(50, 4), A * B)
    assert_allclose(quaternions.to_matrices(a), A.as_matrix().reshape(5, 10, 3, 3), atol=1e-5)
    assert_same(quaternions.from_matrices(quaternions.to_matrices(a)).reshape(50, 4), A)


def test_one_pair_of_opposites_among_others_is_turned_right_round():
    starts, ends = np.array([[1.0, 0, 0], [0, 1, 0]]), np.array([[0, 0, 1.0], [0, -1, 0]])
    assert_allclose(quaternions.rotate(quaternions.swing(starts, ends), starts), ends, atol=1e-9)


def test_each_joints_sign_follows_its_own_frame_before_even_after_a_large_turn():
    spin = Rotation.from_rotvec(np.outer(np.arange(6), [0, 2.5, 0])).as_quat()
    joints = np.stack([spin, spin * np.array([1, -1, -1, 1, -1, 1])[:, None]], axis=1)
    assert_allclose(quaternions.continuous(joints), np.stack([spin, spin], axis=1))
