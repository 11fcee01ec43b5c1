import json
import os
import shutil
import struct
import subprocess
from dataclasses import replace
from pathlib import Path

import bvhio
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.errors import FileError
from buyofu_studio.motion import Motion
from buyofu_studio.motion.figure.mannequin import figure_for
from buyofu_studio.motion.skeleton import Skeleton
from buyofu_studio.progress import CancelledError
from buyofu_studio.project.exchange.segment_exports import export_with_table
from buyofu_studio.project.exchange.take_exports import export_eaf, export_glb, export_npz
from tests.project.exchange.annotated import annotated, blank, imported, spans
from tests.support import short_motion

TESTS = Path(__file__).parents[2]
NODE_MODULES = TESTS.parent / ".venv-node/node_modules"


def markers():
    """In millimetres, with Z up."""
    motion = short_motion()
    count, body = len(motion.skeleton), motion.body
    channels = (("Xposition", "Yposition", "Zposition"),) * count
    skeleton = Skeleton(motion.skeleton.names, (-1,) * count, np.zeros((count, 3)), channels)
    places = 1600 * body.to_stage(motion.positions())[..., [2, 0, 1]]
    standing = replace(body, members=tuple(range(count)), up=(0, 0, 1.0), height=1600.0, floor=0.0)
    return Motion(skeleton, motion.fps, places, None, given_body=standing)


class Glb:
    """Plays a file by the rules of glTF."""

    def __init__(self, path):
        content = path.read_bytes()
        (size,) = struct.unpack_from("<I", content, 12)
        self.scene, self.binary = json.loads(content[20 : 20 + size]), content[28 + size :]

    def array(self, index):
        accessor = self.scene["accessors"][index]
        width = {"SCALAR": 1, "VEC3": 3, "VEC4": 4, "MAT4": 16}[accessor["type"]]
        start = self.scene["bufferViews"][accessor["bufferView"]]["byteOffset"] + accessor["byteOffset"]
        kind = {5123: "<u2", 5126: "<f4"}[accessor["componentType"]]
        return np.frombuffer(self.binary, kind, accessor["count"] * width, start).reshape(-1, width)

    def joints(self, animation, frame):
        nodes, played = [dict(node) for node in self.scene["nodes"]], self.scene["animations"][animation]
        for channel in played["channels"]:
            values = self.array(played["samplers"][channel["sampler"]]["output"])
            nodes[channel["target"]["node"]][channel["target"]["path"]] = values[frame].tolist()
        world = np.tile(np.eye(4), (len(self.scene["skins"][0]["joints"]), 1, 1))
        for matrix, node in zip(world, nodes, strict=False):
            local = np.eye(4)
            local[:3, :3], local[:3, 3] = (
                Rotation.from_quat(node["rotation"]).as_matrix(),
                node["translation"],
            )
            matrix[:] = matrix @ local
            world[node.get("children", [])] = matrix
        return world

    def vertices(self, frame):
        binds = self.array(self.scene["skins"][0]["inverseBindMatrices"]).reshape(-1, 4, 4)
        moves = self.joints(0, frame) @ binds.transpose(0, 2, 1)
        parts = [part["attributes"] for part in self.scene["meshes"][0]["primitives"]]
        places, joints = (
            np.vstack([self.array(p[name]) for p in parts]) for name in ("POSITION", "JOINTS_0")
        )
        return np.einsum("vij,vj->vi", moves[joints[:, 0], :3], np.c_[places, np.ones(len(places))])


@pytest.mark.parametrize(
    "document",
    [annotated, lambda: annotated(markers()), lambda: blank(short_motion(1))],
    ids=["rig", "markers", "pose"],
)
def test_the_khronos_validator_finds_no_fault(tmp_path, document):
    if not shutil.which("node") or not (NODE_MODULES / "gltf-validator").is_dir():
        pytest.skip("gltf-validator is not installed; packaging/test.sh installs it where there is npm")
    export_glb(document(), 1, tmp_path / "take.glb")
    command = ["node", TESTS / "peers/validate_glb.js", tmp_path / "take.glb"]
    report = json.loads(subprocess.check_output(command, env=os.environ | {"NODE_PATH": str(NODE_MODULES)}))
    assert report["issues"]["messages"] == [] and report["info"]["hasSkins"]


@pytest.mark.parametrize("make", [short_motion, markers])
def test_each_animation_dances_its_frames_upright_in_metres(tmp_path, make):
    motion = make()
    export_glb(annotated(motion), 1, tmp_path / "take.glb")
    file, staged = Glb(tmp_path / "take.glb"), motion.body.to_stage(motion.positions())
    assert [each["name"] for each in file.scene["animations"]] == ["dance", "送り足", "=1+1 & <b>"]
    height = np.ptp(file.joints(0, 0)[:, 1, 3]) / np.ptp(staged[0, :, 1])
    assert height == pytest.approx(1.6, abs=0.15 if motion.rotations is not None else 1e-4)
    for animation, (start, end) in enumerate([(0, 120), (0, 31), (7, 8)]):
        times = file.array(file.scene["animations"][animation]["samplers"][0]["input"])
        np.testing.assert_allclose(times[:, 0], np.arange(end - start) / motion.fps, atol=1e-5)
        np.testing.assert_allclose(file.joints(animation, -1)[:, :3, 3], height * staged[end - 1], atol=1e-3)


def test_the_skin_stays_on_the_figure_of_the_stage(tmp_path):
    motion = short_motion(600)
    export_glb(blank(motion), 1, tmp_path / "take.glb")
    file, (places, axes) = Glb(tmp_path / "take.glb"), motion.pose(slice(None))
    height = file.joints(0, 0)[0, 1, 3] / motion.body.to_stage(places[0, 0])[1]
    for frame in (0, 217, 599):
        solids = figure_for(motion).solids(places[frame], axes[frame])
        gaps = [
            np.linalg.norm(file.vertices(frame)[:, None] / height - solids[end], axis=-1)
            - solids[f"{end}_radius"] * solids["breadth"]
            for end in ("start", "end")
        ]
        assert np.min(gaps, axis=(0, 2)).max() < 0.015


def test_bvhio_reads_the_bvh_and_we_its_table(tmp_path):
    export_with_table(annotated(), 1, tmp_path / "out.bvh")
    root = bvhio.readAsHierarchy(str(tmp_path / "out.bvh")).loadPose(50)
    theirs = {joint.Name: list(joint.PositionWorld) for joint, *_ in root.layout()}
    motion = short_motion()
    np.testing.assert_allclose(
        [theirs[name] for name in motion.skeleton.names], motion.positions()[50], atol=0.01
    )
    assert spans(imported(tmp_path / "out.segments.csv")[0])["左手 <i>"] == [(7, 8, "=1+1 & <b>")]


def test_markers_with_no_limbs_cannot_be_bvh_and_leave_no_table(tmp_path):
    take = markers()
    heap = replace(take, given_body=replace(take.body, roles={"pelvis": 0}))
    with pytest.raises(FileError, match="needs a skeleton"):
        export_with_table(annotated(heap), 1, tmp_path / "out.bvh")
    assert not list(tmp_path.iterdir())


def test_arrays_load_without_pickle(tmp_path):
    export_npz(annotated(), 1, tmp_path / "take.npz")
    with np.load(tmp_path / "take.npz", allow_pickle=False) as file:
        arrays = dict(file)
    np.testing.assert_array_equal(arrays["positions"], short_motion().positions())
    assert arrays["labels"][0].tolist() == [0] * 31 + [1] * 28 + [-1] * 61
    assert arrays["code_names"][arrays["labels"][1, 7]] == "=1+1 & <b>"
    assert arrays["status_names"][arrays["status"][0, 60]] == "rejected"
    assert arrays["segments"][0, [79, 80, 90]].tolist() == [2, -1, 3]
    assert arrays["tier_parts"].tolist() == ["whole_body", "left_arm"]


@pytest.mark.parametrize("export", [export_with_table, export_eaf, export_glb, export_npz])
def test_a_cancelled_export_leaves_what_was_there(tmp_path, export):
    def cancel(share):
        raise CancelledError

    (tmp_path / "out.bvh").write_text("earlier")
    with pytest.raises(CancelledError):
        export(annotated(), 1, tmp_path / "out.bvh", cancel)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]
