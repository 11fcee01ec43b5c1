from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.formats.motions.gltf import skin as skin_module
from buyofu_studio.formats.motions.gltf.skin import skin_of
from buyofu_studio.motion import BodyMap
from buyofu_studio.motion.figure.pieces import Blueprint, Figure, Piece, at, towards
from tests.formats.motions.small_bvh import SLIDES, TURNS, assert_close, chain
from tests.motion.stick_figure import as_markers

GREEN = (0, 1, 0)
UNIT_BODY = BodyMap({"pelvis": 0}, {}, (0, 1), (0, 1, 0), 1, 0)


@pytest.fixture
def skinned(read, monkeypatch):
    """The skin of a chain of joints whose figure is one piece."""

    def skinned(piece, channels, rows, offset="0 1 0"):
        motion = replace(read(chain(channels, rows, offset)), given_body=UNIT_BODY)
        plan = Blueprint(motion)
        plan.pieces.append(piece)
        monkeypatch.setattr(skin_module, "figure_for", lambda motion: Figure(plan))
        return skin_of(motion)

    return skinned


def assert_faces_outward(skin):
    corners, normals = (each[0, skin.triangles.reshape(-1, 3)] for each in (skin.places, skin.normals))
    sides = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    assert np.einsum("ti,ti->t", sides, normals.sum(axis=1)).min() > -1e-7


def test_each_marker_is_a_ball_that_follows_it(read):
    motion = replace(
        as_markers(read(chain([SLIDES, ""], [[1, 2, 3]]))), given_body=replace(UNIT_BODY, height=2)
    )
    skin = skin_of(motion)
    assert_close(
        skin.places - 0.012 * skin.normals, np.repeat([[[0.5, 1, 1.5]], [[0.5, 1.5, 1.5]]], 192, 1), 1e-6
    )
    assert_close(np.linalg.norm(skin.normals, axis=2), 1)
    assert_close(skin.normals[0, [0, -1]], [[0, -1, 0], [0, 1, 0]])
    assert skin.joints.tolist() == [[0] * 192, [1] * 192]
    assert_faces_outward(skin)


@pytest.mark.parametrize("bone", [(0.3, 0, 0), (-0.3, 0, 0), (0, 0.3, 0), (0, 0, 0.3), (0.1, -0.2, 0.2)])
def test_a_round_solid_is_a_half_ball_at_each_end(skinned, bone):
    piece = Piece(at(0), at(1), (0.05, 0.02), GREEN)
    skin = skinned(piece, [SLIDES], [[1, 2, 3]], " ".join(map(str, bone)))
    (start, end), (behind, ahead) = np.split(skin.places[0], 2), np.split(skin.normals[0], 2)
    assert_close(start - 0.05 * behind - [1, 2, 3], 0, 1e-5)
    assert_close(end - 0.02 * ahead - bone - [1, 2, 3], 0, 1e-5)
    assert_close([-behind[0], ahead[-1]], [np.divide(bone, 0.3)] * 2)
    assert skin.colours.tolist() == [list(GREEN)]
    assert_faces_outward(skin)


def test_a_flattened_solid_is_an_ellipsoid_at_each_end(skinned):
    piece = Piece(at(0), at(1), (0.1, 0.1), GREEN, across=towards(at(0), at(2)), breadth=3)
    skin = skinned(piece, [SLIDES, "Xrotation"], [[0, 0, 0, 90]], "0 0.2 0")
    start, half_axes = skin.places[0, :96], np.array([0.1, 0.1, 0.3])
    assert_close(np.linalg.norm(start / half_axes, axis=1), 1)
    gradient = start / half_axes**2
    assert_close(skin.normals[0, :96], gradient / np.linalg.norm(gradient, axis=1, keepdims=True))


def test_both_ends_of_a_bone_follow_the_joint_that_swings_it(skinned):
    rows = np.linspace(0, [20, 30, 10, 60, -20, 30, -50, 40, 70], 3)
    skin = skinned(Piece(at(1), at(2), (0.1, 0.1), GREEN), [TURNS] * 3, rows, "0 0.3 0")
    assert set(skin.joints[0]) == {1}


def test_among_joints_that_move_as_one_each_end_follows_the_nearest(skinned):
    skin = skinned(Piece(at(2), at(1), (0.1, 0.1), GREEN), [TURNS, "", ""], [[0, 0, 0], [20, 30, 40]])
    assert skin.joints[0].tolist() == [2] * 96 + [1] * 96


def test_a_ball_follows_its_own_joint_however_that_turns(skinned):
    skin = skinned(Piece(at(1), at(1), (0.2, 0.2), GREEN), ["", "Zrotation"], np.c_[0:90:10])
    assert set(skin.joints[0]) == {1}


@pytest.mark.parametrize(("breadth", "joints"), [(1, {0, 1}), (2, {1})])
def test_only_a_flattened_solid_follows_the_joint_that_rolls_it(skinned, breadth, joints):
    piece = Piece(at(0), at(1), (0.1, 0.1), GREEN, towards(at(2), at(3)), breadth)
    skin = skinned(piece, ["", "Yrotation", "Zrotation"], np.linspace([0, 90], [90, 90], 9), "0 0.3 0")
    assert set(skin.joints[0]) == joints


@pytest.mark.parametrize(("degrees", "joint"), [(1, 1), (60, 0)])
def test_a_joint_that_hardly_bends_still_carries_the_end_that_is_at_it(skinned, degrees, joint):
    rows = np.linspace([0], [degrees], 9)
    skin = skinned(Piece(at(0), at(1), (0.1, 0.1), GREEN), ["", "Zrotation"], rows, "0 0.3 0")
    assert skin.joints[0].tolist() == [0] * 96 + [joint] * 96


def test_the_skin_is_in_the_pose_of_the_first_frame(skinned):
    skin = skinned(Piece(at(0), at(0), (0.1, 0.1), GREEN), ["Xposition"], np.c_[5:105])
    assert_close(skin.places[0].mean(axis=0), [5, 1, 0])
