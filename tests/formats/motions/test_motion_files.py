import gzip
import json
from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.formats.motions.motion_files import MOTION_FORMATS, read_motion, write_motion
from buyofu_studio.formats.motions.options import READABLE_SUFFIXES
from buyofu_studio.progress import CancelledError
from tests.formats.motions.small_bvh import POSITIONS, TEXT, assert_close
from tests.formats.motions.small_exports import ARM, MVNX, gltf
from tests.formats.motions.small_fbx import FBX
from tests.formats.motions.small_takes import AMC, ASF, HTR, TRC, c3d_bytes


@pytest.mark.parametrize(
    ("name", "content"), [("a.fbx", FBX), ("a.gltf", gltf()), ("a.mvnx", MVNX), ("a.xml", MVNX)], ids=range(4)
)
def test_each_scene_format_gives_the_same_arm_at_its_own_rate(read, name, content):
    motion = read(content, name)
    assert (motion.skeleton.names, motion.fps, motion.warnings) == (("Upper", "Lower"), 50, ())
    assert motion.positions() == pytest.approx(ARM, abs=2e-3)
    assert list(motion.skeleton.sliding) == [0]


def test_content_outranks_a_suffix(read):
    assert read(HTR, "take.fbx").skeleton.names == ("Upper", "Lower")
    assert set(READABLE_SUFFIXES) == {suffix for suffix, known in MOTION_FORMATS.items() if known.read}


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.fbx", b"anything", "not an FBX file"),
        ("a.bvh", b"Kaydara FBX Binary  \0\x1a\0", "FBX.*cut short"),
        ("a.csv", b"<COLLADA>", "COLLADA.*export BVH"),
        ("a.c3d", b"Vocaloid Motion Data 0002\0", "VMD.*Blender"),
        ("a.asf", ASF, "open the AMC"),
        ("a.c3d", c3d_bytes()[:600], "cut short"),
        ("a.trc", TRC.replace("頭", "").replace("右手首", ""), "line 4: no marker is named"),
        ("a.trc", TRC.replace("3.5", "oops"), 'line 9: 頭 X is "oops"'),
        ("a.trc", TRC.replace("頭", "\t\t\t".join(map(str, range(2001)))), "limit of 2000"),
    ],
    ids=range(9),
)
def test_a_refusal_names_its_cause(read, name, content, cause):
    with pytest.raises(FileError, match=cause):
        read(content, name)


def test_corrections_are_applied_to_what_was_read(read):
    motion = read(TEXT, scale=0.1, up="-X")
    assert_close(motion.positions(), POSITIONS / 10)
    assert motion.body.up == (-1, 0, 0)


def test_an_impossible_correction_is_refused_before_the_file_is_read(read):
    with pytest.raises(BuyofuError, match="The scale must be between"):
        read("", scale=0)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("song.mp3", "ID3", "this is music or video"),
        ("notes.txt", "Dear all", "no motion that can be read; those are .bvh .htr"),
        ("take.txt", gzip.compress(b"HIERARCHY")[:12], "gzip data is damaged"),
        ("take.txt", "HIERARCHY\n", "no ROOT"),
        ("take.htr", "Dear all", "not an HTR file"),
        ("take.vmd", "Dear all", "MikuMikuDance"),
        ("take.vrma", '{"asset": 1', "not a glTF file"),
    ],
    ids=range(7),
)
def test_what_is_no_motion_is_called_what_it_is(refusal, name, content, cause):
    assert cause in refusal(content, name).cause


@pytest.mark.parametrize("name", ["song.mp3", "take.vmd"])
def test_a_missing_file_is_missing_whatever_its_suffix(tmp_path, name):
    with pytest.raises(FileError, match="No such file"):
        read_motion(tmp_path / name)


def test_the_formats_that_can_be_written_are_named(read, tmp_path):
    with pytest.raises(FileError, match=r"out\.htr: a motion can be written as \.bvh, \.csv$"):
        write_motion(read(TEXT), tmp_path / "out.htr")


def test_a_gz_suffix_gzips(read, tmp_path):
    for name in ("踊り.bvh", "踊り.bvh.gz"):
        write_motion(read(TEXT), tmp_path / name)
    assert gzip.decompress((tmp_path / "踊り.bvh.gz").read_bytes()) == (tmp_path / "踊り.bvh").read_bytes()


@pytest.mark.parametrize("name", ["out.bvh", "out.csv", "out.csv.gz"])
def test_cancelling_leaves_the_old_file(read, tmp_path, name):
    def cancel(share):
        raise CancelledError

    (tmp_path / name).write_text("old")
    with pytest.raises(CancelledError):
        write_motion(read(TEXT), tmp_path / name, cancel)
    assert (tmp_path / name).read_text() == "old"
    assert {path.name for path in tmp_path.iterdir()} == {name, "take.bvh"}


def test_what_cannot_be_written_is_refused(read, tmp_path):
    with pytest.raises(FileError, match="needs a skeleton"):
        write_motion(replace(read(TEXT), rotations=None), tmp_path / "out.bvh")
    with pytest.raises(FileError, match=r"\.bvh"):
        write_motion(read(TEXT), tmp_path / "out.docx")


@pytest.mark.parametrize(("text", "name"), [(HTR, "take.htr"), (AMC, "take.amc")], ids=["htr", "amc"])
def test_bvh_made_of_it_has_the_same_points(read, tmp_path, text, name):
    (tmp_path / "hana.asf").write_text(ASF)
    motion = read(text, name)
    write_motion(motion, tmp_path / "out.bvh")
    assert read_motion(tmp_path / "out.bvh").points() == pytest.approx(motion.points(), abs=1e-3)


def test_real_files_and_their_bvh_have_the_reference_positions(data, tmp_path):
    references = [path for folder in ("htr", "asf_amc") for path in data.glob(f"formats/{folder}/*.json")]
    assert references
    for reference in references:
        want = json.loads(reference.read_text(encoding="utf-8"))
        motion = read_motion(reference.with_name(want["file"]))
        write_motion(motion, tmp_path / "out.bvh")
        for take in (motion, read_motion(tmp_path / "out.bvh")):
            joints = [take.skeleton.names.index(name) for name in want["joints"]]
            places = take.positions(np.array(list(want["positions"]), int))[:, joints]
            assert np.abs(places - list(want["positions"].values())).max() < 1e-4 * motion.body.height
