from dataclasses import replace

import bvhio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.formats.motions.motion_files import read_motion, write_motion
from tests.formats.motions.small_bvh import SLIDES, TEXT, assert_close, chain, renamed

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


def test_the_text_is_laid_out_as_other_programs_expect(read, tmp_path):
    write_motion(read(chain(["Yposition Zrotation", "Xrotation"], [[1.5, 20, -30]])), tmp_path / "out.bvh")
    assert (tmp_path / "out.bvh").read_text().replace("\t", "  ").replace(".000000 ", " ") == (
        "HIERARCHY\n"
        "ROOT j0\n{\n  OFFSET 0 1 0.000000\n  CHANNELS 2 Yposition Zrotation\n"
        "  JOINT j1\n  {\n    OFFSET 0 1 0.000000\n    CHANNELS 1 Xrotation\n"
        "    End Site\n    {\n      OFFSET 0 1 0.000000\n    }\n  }\n}\n"
        "MOTION\nFrames: 1\nFrame Time: 0.0400000000\n1.500000 20.0000 -30.0000\n"
    )


def test_a_long_take_is_written_whole_with_steady_progress(read, tmp_path):
    shares = []
    write_motion(read(chain(["Xposition"], np.c_[:600])), tmp_path / "out.bvh", shares.append)
    assert_close(read_motion(tmp_path / "out.bvh").positions()[:, 0, 0], range(600))
    assert shares == sorted(shares) and 0.5 < shares[-1] <= 1


def test_a_joint_that_gains_rotation_channels_keeps_its_position_channels(read, rewritten):
    motion = replace(read(chain(["Xrotation Yposition"], [[0, 4]])), rotations=np.float32([[[0, 0, 1, 0]]]))
    assert rewritten(motion).skeleton.channels == (("Yposition", "Zrotation", "Xrotation", "Yrotation"),)
