import sys

import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.fbx import reader as fbx_reader
from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.progress import CancelledError
from tests.formats.motions.small_bvh import assert_close
from tests.formats.motions.small_exports import ARM
from tests.formats.motions.small_fbx import FBX, WAVE, Take, fbx

SLIDE = ("Upper", "Translation", "X", {0: 0, 0.04: 2})


def test_only_takes_that_move_something_are_offered(read):
    late = Take(
        "Late", [("Upper", "Translation", "X", {1: 5, 1.02: 6}), ("Upper", "Translation", "Y", {1.1: 0})]
    )
    text = fbx(Take("Empty", []), WAVE, late, Take("Pose", [("Upper", "Translation", "X", {2: 1})]))
    motion = read(text, "take.fbx")
    assert "3 animations: 1. Wave (0.0 s), 2. Late (0.1 s), 3. Pose (0.0 s)." in motion.warnings[0]
    assert_close(motion.positions()[:, 0, 0], [5, 6, 6, 6, 6, 6])


@pytest.mark.parametrize(("end", "path"), [(0.049, [1, 2]), (0.051, [1, 2, 2])])
def test_a_takes_own_span_outranks_its_keys_and_is_rounded_to_frames(read, end, path):
    assert_close(read(fbx(Take("Cut", [SLIDE], (0.02, end))), "take.fbx").positions()[:, 0, 0], path)


def test_a_changing_scale_is_held_at_its_median(read):
    grown = Take("Grow", [("Upper", "Scaling", "Y", {0: 2, 0.02: 3, 0.04: 9})])
    assert_close(read(fbx(grown), "take.fbx").positions()[:, 1], [[0, 30, 0]] * 3)


@pytest.mark.parametrize(
    ("kinds", "name", "path"),
    [
        (("FKEffector", "LimbNode"), "Lower", ARM[:, 1]),
        (("Null", "FKEffector"), "Lower", ARM[:, 1]),
        (("Null", "Null"), "Upper", ARM[:, 0]),
        (("Marker", "Camera"), "Upper", ARM[:, 0]),
    ],
    ids=["bones", "markers", "empty nodes", "optical markers"],
)
def test_joints_are_the_bones_or_else_the_markers_or_else_the_empty_nodes_that_move(read, kinds, name, path):
    motion = read(fbx(WAVE, kinds=kinds), "take.fbx")
    assert motion.skeleton.names == (name,)
    assert_close(motion.positions()[:, 0], path)


def test_a_given_rate_changes_the_speed_and_not_the_frames(read):
    motion = read(FBX, "take.fbx", fps=24)
    assert (motion.fps, len(motion)) == (24, 3)


def test_an_impossible_rate_gives_way_to_30(read):
    motion = read(fbx(Take("Long", [SLIDE], (0, 1)), fps=0.1), "take.fbx")
    assert (motion.fps, len(motion)) == (30, 31) and "no usable rate" in motion.warnings[0]


@pytest.mark.parametrize(
    ("kinds", "take", "limit", "cause"),
    [
        (("LimbNode", "LimbNode"), WAVE, 17, "more values"),
        (("Camera", "Camera"), Take("Both", [SLIDE, ("Lower", *SLIDE[1:])], (0, 0.02)), 11, "more values"),
        (("Camera", "Camera"), WAVE, 9, "moves no bones or markers"),
    ],
    ids=["joints", "moving nodes", "within it"],
)
def test_joints_or_moving_nodes_count_towards_the_limit_on_values(
    refusal, limit_values, kinds, take, limit, cause
):
    limit_values(limit)
    assert cause in refusal(fbx(take, kinds=kinds), "take.fbx").cause


def test_without_ufbx_the_message_says_what_is_needed(refusal, monkeypatch):
    monkeypatch.setattr(fbx_reader, "find_spec", lambda name: None)
    assert "needs the package ufbx" in refusal(FBX, "take.fbx").cause


def test_a_sampler_that_gives_no_answer_in_time_refuses_the_file(refusal, monkeypatch):
    monkeypatch.setattr(fbx_reader, "_PATIENCE", 0.2)
    monkeypatch.setattr(
        fbx_reader, "child_command", lambda module: [sys.executable, "-c", "import time; time.sleep(600)"]
    )
    assert "damaged" in refusal(FBX, "take.fbx").cause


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


def test_progress_rises_node_by_node(tmp_path):
    shares = []
    (tmp_path / "take.fbx").write_text(FBX)
    read_motion(tmp_path / "take.fbx", progress=shares.append)
    assert shares == sorted(shares) and 0.5 < shares[-1] <= 1


def test_a_take_whose_curves_are_gone_is_one_frame(read):
    text = "".join(
        line for line in FBX.splitlines(keepends=True) if not line.startswith("C:") or '"d|' not in line
    )
    assert len(read(text, "take.fbx")) == 1
