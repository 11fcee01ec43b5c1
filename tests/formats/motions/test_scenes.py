import base64
import sys

import numpy as np
import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.fbx import reader as fbx_reader
from buyofu_studio.formats.motions.gltf.writer import write_glb
from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.formats.motions.options import ReadOptions, SeveralAnimationsError
from buyofu_studio.progress import CancelledError, silent
from tests.formats.motions.small_exports import FBX, gltf
from tests.motion.stick_figure import dancer, unnamed
from tests.support import short_motion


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


def test_steps_and_splines_between_keys(read):
    def stepped(scene):
        scene["animations"][0]["samplers"][1]["interpolation"] = "STEP"

    def eased(scene):
        keys = np.float32([[0, 0, 0], [0, 0, 0], [0, 100, 0], [0, 0, 0], [1, 0, 0], [0, 0, 0]])
        scene["buffers"].append({"uri": "data:;base64," + base64.b64encode(keys.tobytes()).decode()})
        scene["bufferViews"].append({"buffer": 4, "byteLength": keys.nbytes})
        scene["accessors"].append({"bufferView": 4, "count": 6, "type": "VEC3", "componentType": 5126})
        scene["animations"][0]["samplers"].append({"input": 2, "output": 4, "interpolation": "CUBICSPLINE"})
        scene["animations"][0]["channels"].append(
            {"sampler": 2, "target": {"node": 0, "path": "translation"}}
        )

    assert read(gltf(stepped), "a.gltf").positions()[1, 1] == pytest.approx([1, 10, 0], abs=1e-3)
    assert read(gltf(eased), "a.gltf").translations[1, 1] == pytest.approx([1, 1, 0], abs=1e-3)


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


def test_an_fbx_reader_that_dies_or_hangs_takes_nothing_with_it(read, tmp_path, monkeypatch):
    monkeypatch.setattr(
        fbx_reader, "child_command", lambda module: [sys.executable, "-c", "import os; os._exit(139)"]
    )
    with pytest.raises(FileError, match="damaged"):
        read(FBX, "a.fbx")

    calls = []

    def cancel(share):
        calls.append(share)
        if len(calls) > 3:
            raise CancelledError

    monkeypatch.setattr(
        fbx_reader, "child_command", lambda module: [sys.executable, "-c", "import time; time.sleep(600)"]
    )
    with pytest.raises(CancelledError):
        read_motion(tmp_path / "a.fbx", progress=cancel)
