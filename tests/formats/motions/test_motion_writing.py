import csv
import gzip
from dataclasses import replace

import bvhio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.motion_files import read_motion, write_motion
from buyofu_studio.progress import CancelledError
from tests.formats.motions.small_bvh import POSITIONS, TEXT, assert_close, chain, renamed

SLIDES = "Xposition Yposition Zposition"
CHANNELS = st.lists(
    st.sampled_from([axis + kind for axis in "XYZ" for kind in ("position", "rotation")]), unique=True
)


@pytest.fixture
def rewritten(tmp_path):
    def rewritten(motion):
        write_motion(motion, tmp_path / "again.bvh")
        return read_motion(tmp_path / "again.bvh")

    return rewritten


@given(st.lists(CHANNELS, min_size=1, max_size=4).filter(any), st.integers(0, 99), st.booleans())
def test_channels_and_places_survive(read, rewritten, channels, seed, right_angles):
    angles = np.random.default_rng(seed).uniform(-200, 200, (5, sum(map(len, channels))))
    rows = (angles / 90).round() * 90 + 90 if right_angles else angles
    motion = read(chain([" ".join(listed) for listed in channels], rows, offset="1 2 3"))
    again = rewritten(motion)
    assert again.skeleton.channels == tuple(map(tuple, channels))
    assert_close(again.points(), motion.points(), 0.01)


def test_names_become_utf8(read, rewritten):
    again = rewritten(read(renamed(["腰 ソ", "a:b.c", "#_End"]).encode("cp932")))
    assert (again.skeleton.names, again.warnings) == (("腰 ソ", "a:b.c", "#_End"), ())


@pytest.mark.parametrize("fps", [120, 125, 29.97, 62.5, 1000 / 30, 1000])
def test_the_rate_survives(read, rewritten, fps):
    again = rewritten(read(TEXT, fps=fps))
    assert (again.fps, again.warnings) == (pytest.approx(fps), ())


def test_added_positions_are_written_as_they_came(read, rewritten):
    again = rewritten(read(chain([SLIDES] * 2, [[5, 0, 0, 0, 0, 0]])))
    assert again.skeleton.adds_positions
    assert_close(again.positions(), [[[5, 1, 0], [5, 2, 0]]])


def test_a_joint_gains_the_rotation_channels_that_it_needs(read, rewritten):
    motion = replace(read(chain(["Xrotation"], [[0]])), rotations=np.float32([[[0, 0, 1, 0]]]))
    assert_close(rewritten(motion).points()[0, 1], [0, 0, 0])


def test_bvhio_reads_the_same_places(read, tmp_path):
    orders = [f"{SLIDES} Yrotation Xrotation Zrotation", "Xrotation Yrotation Zrotation"]
    orders.append("Zrotation Xrotation Yrotation")
    motion = read(chain(orders, np.random.default_rng(0).uniform(-170, 170, (6, 12)), offset="1 2 3"))
    write_motion(motion, tmp_path / "out.bvh")
    root = bvhio.readAsHierarchy(str(tmp_path / "out.bvh"))
    for frame, places in enumerate(motion.positions()):
        root.loadPose(frame)
        assert_close([list(joint.PositionWorld) for joint, _, _ in root.layout()], places, 1e-3)


def test_a_gz_suffix_gzips(read, tmp_path):
    for name in ("踊り.bvh", "踊り.bvh.gz"):
        write_motion(read(TEXT), tmp_path / name)
    assert gzip.decompress((tmp_path / "踊り.bvh.gz").read_bytes()) == (tmp_path / "踊り.bvh").read_bytes()


def test_the_position_table(read, tmp_path):
    write_motion(read(renamed(["腰", "=1+1", "a,b"])), tmp_path / "out.csv")
    header, *rows = csv.reader((tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines())
    assert header[:2] + header[2::3] == ["frame", "time", "腰.x", "'=1+1.x", "a,b.x"]
    assert_close(np.array(rows, float), np.c_[[0, 1, 2], [0, 0.04, 0.08], POSITIONS.reshape(3, 9)])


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


def test_files_of_real_exporters_survive(data, rewritten):
    references = sorted((data / "formats" / "bvh").glob("*.expected.json"))
    assert references
    for reference in references:
        stem = reference.name.removesuffix(".expected.json")
        motion = read_motion(next(reference.parent.glob(f"{stem}.[bB][vV][hH]")))
        again = rewritten(motion)
        assert again.skeleton.names == motion.skeleton.names, stem
        assert again.skeleton.channels == motion.skeleton.channels, stem
        assert again.fps == pytest.approx(motion.fps), stem
        assert_close(again.points(), motion.points(), 1e-4 * motion.body.height)


def test_an_end_site_before_a_child_joint_keeps_its_number(read, rewritten):
    motion = read(TEXT.replace("JOINT Head", "End Site { OFFSET 1 0 0 }\nJOINT Head"))
    assert motion.skeleton.tip_parents == (1, 2)
    assert_close(rewritten(motion).points(), motion.points())
