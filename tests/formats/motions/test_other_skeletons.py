import json

import numpy as np
import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.motion_files import read_motion, write_motion
from buyofu_studio.formats.motions.options import MissingSkeletonError
from tests.formats.motions.small_takes import AMC, ASF, HTR

HTR_LOWER = [[-9, 2, 3], [2, 2, 13], [3, 13, 3]]


def test_htr_turns_by_the_base_and_then_the_frame(read):
    motion = read(HTR, "take.htr")
    assert (motion.skeleton.names, motion.fps, motion.warnings) == (("Upper", "Lower"), 60, ())
    assert motion.positions()[:, 1] == pytest.approx(np.array(HTR_LOWER), abs=1e-4)
    assert motion.points()[0, 2] == pytest.approx([-4, 2, 3], abs=1e-4)


@pytest.mark.parametrize("row", ["", "2 1 0\n", "2 9999999 9999999 9999999 9999999 0 0 1\n"])
def test_a_missing_htr_row_is_filled_and_moves_no_other(read, row):
    motion = read(HTR.replace("2 1 0 0 90 0 0 1\n", row), "take.htr")
    assert motion.positions()[1, 0] == pytest.approx([2, 2, 3])
    assert motion.positions()[2, 1] == pytest.approx(HTR_LOWER[2], abs=1e-4)
    assert "1 frame(s), from frame 1" in motion.warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("GLOBAL", "Lower", "hangs from itself"),
        ("GLOBAL", "Hips", "'Hips', which is not defined"),
        ("3 2 0 0", "3000000000 2 0 0", "most are missing"),
        ("NumFrames 3", "FileVersion 2", "line 4: this is HTR version 2"),
        ("ZYX", "ZZ", "line 6: 'zz' is not an order"),
        ("Upper\tGLOBAL\n", "".join(f"j{n}\tGLOBAL\n" for n in range(2001)), "limit of 2000"),
    ],
    ids=range(6),
)
def test_htr_refusals(read, old, new, cause):
    with pytest.raises(FileError, match=cause):
        read(HTR.replace(old, new), "take.htr")


def test_an_amc_turns_each_bone_in_its_own_axes(read, tmp_path):
    (tmp_path / "hana.asf").write_text(ASF)
    motion = read(AMC, "take.amc")
    tips = np.add([[5, 10, 0], [0, 10, -5], [0, -5, -10]], [1, 2, 3])
    assert motion.points()[:, -1] == pytest.approx(tips, abs=1e-4)
    assert motion.fps == 120 and "120" in motion.warnings[0]
    assert read(":SAMPLES-PER-SECOND 30\n" + AMC, "take.amc").fps == 30


def test_the_skeleton_is_the_named_one_then_the_closest_that_fits_then_asked_for(read, tmp_path):
    def length(**options):
        return read(AMC, "07_01.amc", **options).skeleton.offsets[2, 1]

    with pytest.raises(MissingSkeletonError, match="none in its folder"):
        length()
    (tmp_path / "07_0.asf").write_text(ASF.replace("dof rx ry", "dof rx"))
    with pytest.raises(MissingSkeletonError, match="does not fit"):
        length()
    for name, bone in (("x", 11), ("y", 12)):
        (tmp_path / f"{name}.asf").write_text(ASF.replace("length 10", f"length {bone}"))
    with pytest.raises(MissingSkeletonError, match="several"):
        length()
    for name, bone in (("07", 13), ("HANA", 14)):
        (tmp_path / f"{name}.asf").write_text(ASF.replace("length 10", f"length {bone}"))
        assert length() == bone
    assert length(skeleton=tmp_path / "y.asf") == 12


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
