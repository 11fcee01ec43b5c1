import json

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline
from scipy.spatial.transform import Rotation, Slerp

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.gltf.reader import _rate
from buyofu_studio.formats.motions.gltf.writer import write_glb
from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.formats.motions.options import ReadOptions, SeveralAnimationsError
from buyofu_studio.progress import silent
from tests.formats.motions.small_bvh import assert_close
from tests.formats.motions.small_exports import gltf, gltf_scene
from tests.motion.stick_figure import dancer, unnamed
from tests.support import short_motion

ARM = [{"name": "a", "children": [1]}, {"name": "b", "translation": [0, 5, 0]}]
TENTHS = np.arange(11) / 10
NTSC = [24_000 / 1001, 30_000 / 1001, 60_000 / 1001]


def resting(node, times=TENTHS):
    """Keys that only set the rate and the length."""
    return node, "rotation", times, [[0, 0, 0, 1]] * len(times)


@pytest.fixture
def played(read):
    def played(*tracks, nodes=ARM, options=(), **lists):
        return read(json.dumps(gltf_scene(nodes, *tracks) | lists), "take.gltf", **dict(options))

    return played


def test_linear_keys_are_joined_by_lines_and_held_before_and_after(played):
    times, places = [0.2, 0.4, 0.9], np.array([[1, 2, 3], [5, -2, 4], [0, 8, 9]])
    motion = played((0, "translation", times, places), resting(1))
    assert_close(motion.translations[:, 0].T, [np.interp(TENTHS, times, column) for column in places.T])


def test_linear_keys_turn_at_a_steady_speed(played):
    turns = Rotation.from_rotvec([[0.2, 0, 0.1], [1, 2, 0]])
    motion = played((0, "rotation", [0, 1], turns.as_quat()), resting(1))
    assert_close(motion.rotations[:, 0], Slerp([0, 1], turns)(TENTHS).as_quat())


def test_a_step_comes_in_the_frame_of_its_key_despite_rounding(played):
    motion = played((0, "translation", [0.1, 0.3, 0.8], np.diag([1, 2, 3]), "STEP"), resting(1))
    assert motion.translations[:, 0].sum(axis=1).tolist() == [1] * 3 + [2] * 5 + [3] * 3


def test_cubic_keys_are_hermite_splines_with_a_tangent_on_each_side(played):
    keys = np.random.default_rng(0).uniform(-5, 5, (3, 3, 3))
    (_, first, leaving), (arriving, second, _) = keys[:2]
    motion = played((0, "translation", [0, 0.7, 1], np.vstack(keys), "CUBICSPLINE"), resting(1))
    spline = CubicHermiteSpline([0, 0.7], [first, second], [leaving, arriving])
    assert_close(motion.translations[[*range(8), 10], 0], [*spline(TENTHS[:8]), keys[2, 1]])


def test_the_take_runs_from_the_first_key_of_any_node_to_the_last(played):
    motion = played(resting(0, TENTHS + 2.013), resting(1, [2.513, 3.513]), options={"fps": 24})
    assert (len(motion), motion.fps) == (16, 24)


def test_a_changing_scale_is_held_at_its_median(played):
    motion = played((0, "scale", TENTHS[:3], [[1, 2, 1], [1, 3, 1], [1, 9, 1]]))
    assert_close(motion.positions()[:, 1], [[0, 15, 0]] * 3)


def test_a_node_that_says_nothing_moves_nothing(played):
    nodes = [ARM[0], {"translation": [1, 2, 3]}, {"children": [0]}]
    assert_close(played(resting(1), resting(0), nodes=nodes).positions()[0], [[0, 0, 0], [1, 2, 3]])


@pytest.mark.parametrize("scale", [(2, 3, 4), (2, -3, 4)])
def test_a_matrix_is_a_scale_a_turn_and_a_shift_even_if_it_mirrors(played, scale):
    matrix = np.eye(4)
    matrix[:3] = np.c_[Rotation.from_rotvec([0.3, 1, -0.5]).as_matrix() * scale, [7, 8, 9]]
    nodes = [ARM[0], {"translation": [1, 2, 3]}, {"children": [0], "matrix": matrix.T.ravel().tolist()}]
    assert_close(played(resting(0), nodes=nodes).positions()[0], [[7, 8, 9], (matrix @ [1, 2, 3, 1])[:3]])


@pytest.mark.parametrize("fps", [24, 25, 30, 50, 60, 72, 80, 90, 100, 120, 200, 240, *NTSC])
def test_a_few_keys_tell_a_usual_rate_by_falling_on_its_frames(fps):
    assert _rate([np.array([0, 1, 13, 370, 1001]) / fps], []) == pytest.approx(fps, rel=1e-9)


@pytest.mark.parametrize(
    ("times", "fps"),
    [
        (np.arange(3) / 47.01, 47),
        (np.arange(99) / 47.3, 47.3),
        (np.arange(3) / 8, 8),
        (np.arange(3) / 7.5, 30),
        (np.arange(2) / 10, 30),
        (np.arange(3) / 20_000, 30),
        ([0], 30),
        ([0, 1.03 / 30], 30),
        ([0, 1.05 / 30], 200),
        ([0, 100_000.05 / 30], 30),  # late times are coarse in 32 bits
    ],
    ids=range(10),
)
def test_three_keys_or_more_at_eight_a_second_or_more_are_frames(times, fps):
    warnings = []
    assert (_rate([np.zeros(1), np.array(times)], warnings), warnings) == (fps, [])


def test_keys_at_uneven_times_are_resampled_at_60(played):
    motion = played(resting(0, [0, 0.1234, 0.5678, 1]))
    assert (motion.fps, len(motion)) == (60, 61) and "resampled at 60" in motion.warnings[0]


@pytest.mark.parametrize(
    ("moved", "lists", "names"),
    [
        ([1, 4], {}, "bcd"),
        ([1, 4], {"skins": [{"joints": [0, 1]}, {"joints": [2, 3]}]}, "ab"),
        ([3], {"extensions": {"VRMC_vrm": {"humanoid": {"humanBones": {"hips": {"node": 2}}}}}}, "cd"),
    ],
    ids=["what moves and what it carries", "a skin that moves", "humanoid bones"],
)
def test_which_nodes_are_joints(played, moved, lists, names):
    nodes = [{"name": name, "children": [at + 1], "translation": [0, 1, 0]} for at, name in enumerate("abc")]
    nodes += [{"name": "d"}, {"name": "view", "camera": 0}]
    assert played(*map(resting, moved), nodes=nodes, **lists).skeleton.names == tuple(names)


def test_animations_of_nothing_but_faces_are_passed_over_and_nameless_ones_numbered(read):
    scene = gltf_scene(ARM, resting(0, TENTHS + 2), resting(1, [2.5, 3.5]))
    moves = scene["animations"][0]
    faces = [
        {"sampler": 0, "target": target} for target in ({"node": 0, "path": "weights"}, {"path": "scale"})
    ]
    scene["animations"] = [
        moves | {"channels": each} for each in (faces, moves["channels"][:1], moves["channels"])
    ]
    assert "2 animations: 1. 1 (1.0 s), 2. 2 (1.5 s)." in read(json.dumps(scene), "take.gltf").warnings[0]


@pytest.mark.parametrize("times", [[0, 0.2, 0.1], [0, 0.1, np.inf]])
def test_keys_out_of_order_are_damage(played, times):
    with pytest.raises(FileError, match=r"take\.gltf: .*damaged"):
        played(resting(0), (1, "scale", times, np.ones((3, 3))), options={"animation": "none"})


def test_frames_and_joints_count_towards_the_limit_on_values(played, limit_values):
    limit_values(3 * 31 * 2)
    assert len(played(resting(0, [0, 1]))) == 31
    limit_values(3 * 31 * 2 - 1)
    with pytest.raises(FileError, match="more values"):
        played(resting(0, [0, 1]))


@pytest.mark.parametrize(("nodes", "cause"), [(32, "damaged"), (33, "more values")])
def test_too_many_keys_are_refused_before_the_nodes_are_looked_at(played, limit_values, nodes, cause):
    limit_values(300)
    crowded = resting(0, [0] * 10)
    with pytest.raises(FileError, match=cause):
        played(crowded, *(resting(node, [0]) for node in range(1, nodes)))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (
            lambda scene: scene["bufferViews"][1].update(extensions={"EXT_meshopt_compression": {}}),
            "EXT_meshopt",
        ),
        (lambda scene: scene["buffers"][0].update(uri="../elsewhere.bin"), "same folder"),
        (lambda scene: scene["accessors"][1].update(count=10**9), "limit"),
        (lambda scene: scene["nodes"][0].update(children=[2]), "hangs from itself"),
        (lambda scene: scene.pop("animations"), "no animation"),
    ],
)
def test_a_gltf_that_cannot_be_used_says_why(read, change, cause):
    with pytest.raises(FileError, match=cause):
        read(gltf(change), "a.gltf")


def test_our_own_export_opens_again_and_its_animations_are_chosen(tmp_path):
    motion, path = short_motion(60), tmp_path / "out.glb"
    write_glb(path, motion, "take", {"礼": slice(10, 30), "whole": slice(0, 60)}, silent)
    whole = read_motion(path)
    assert (whole.skeleton.names, whole.fps) == (motion.skeleton.names, motion.fps)
    assert whole.body.to_stage(whole.positions()) == pytest.approx(
        motion.body.to_stage(motion.positions()), abs=0.02
    )
    assert "2 animations" in whole.warnings[0]
    for choice in ("礼", "1", 0):
        assert read_motion(path, ReadOptions(animation=choice)).positions() == pytest.approx(
            whole.positions()[10:30], abs=1e-4
        )
    with pytest.raises(SeveralAnimationsError) as caught:
        read_motion(path, ReadOptions(asks=True))
    assert caught.value.longest == 1 and caught.value.titles[0].startswith("1. 礼")
    with pytest.raises(FileError, match="no animation “jump”"):
        read_motion(path, ReadOptions(animation="jump"))


def test_vrma_names_the_limbs_in_its_extension(tmp_path):
    motion, path = unnamed(dancer()), tmp_path / "a.vrma"
    write_glb(path, motion, "take", {"whole": slice(0, 20)}, silent)
    # The sides are named the other way round, so that only the extension can have given them.
    sides = {"Left": "right", "Right": "left"}
    names = [
        next((sides[s] + name[len(s) :] for s in sides if name.startswith(s)), name)
        for name in dancer().skeleton.names
    ]
    bones = ",".join(f'"{name}":{{"node":{node}}}' for node, name in enumerate(names))
    extension = ('"extensions":{"VRMC_vrm_animation":{"humanoid":{"humanBones":{' + bones + "}}}},").encode()
    content = path.read_bytes()
    size = int.from_bytes(content[12:16], "little") + len(extension)
    path.write_bytes(content[:12] + size.to_bytes(4, "little") + content[16:21] + extension + content[21:])
    assert read_motion(path).body.roles["left_wrist"] == motion.body.roles["right_wrist"]
