"""What each number of an ASF and an AMC means, and how the one is found for the other."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.formats.motions.options import MissingSkeletonError
from tests.formats.motions.small_takes import AMC, ASF

TIPS = np.array([[5, 10, 0], [0, 10, -5], [0, -5, -10]]) + np.array([1, 2, 3])
QUARTER = "1.5707963"


@pytest.fixture
def points(read, tmp_path):
    def read_pair(asf=ASF, amc=AMC):
        (tmp_path / "hana.asf").write_text(asf)
        return read(amc, "take.amc").points()

    return read_pair


def test_an_amc_turns_each_bone_in_its_own_axes(read, tmp_path):
    (tmp_path / "hana.asf").write_text(ASF)
    motion = read(AMC, "take.amc")
    assert motion.points()[:, -1] == pytest.approx(TIPS, abs=1e-4)
    assert motion.fps == 120 and "120" in motion.warnings[0]
    assert read(":SAMPLES-PER-SECOND 30\n" + AMC, "take.amc").fps == 30


def test_the_roots_position_is_added_to_every_frame(points):
    moved = points(ASF.replace("position 0 0 0", "position 10 -20 30"))
    assert moved[:, 0] == pytest.approx(np.tile([11, -18, 33], (3, 1)))
    assert moved[:, -1] == pytest.approx(TIPS + np.array([10, -20, 30]), abs=1e-4)


def test_the_amc_says_its_own_unit_of_angle_and_else_takes_the_skeletons(points):
    in_radians, amc = ASF.replace("angle deg", "angle rad").replace("90", QUARTER), AMC.replace("90", QUARTER)
    for pair in (
        (in_radians, AMC),
        (ASF, amc.replace(":DEGREES", ":RADIANS")),
        (in_radians, amc.replace(":DEGREES\n", "")),
        (ASF, AMC.replace(":DEGREES\n", "")),
    ):
        assert points(*pair)[:, -1] == pytest.approx(TIPS, abs=1e-4)


def test_a_bone_slides_along_its_own_axes(points):
    slid = points(ASF.replace("dof rx ry", "dof tx rx ry"), AMC.replace("upper ", "upper 4 "))
    assert slid[:, -1] == pytest.approx(TIPS + np.array([0, 4, 0]), abs=1e-4)


def test_axes_and_turns_each_have_their_own_order(points):
    asf = ASF.replace("0 0 90 XYZ", "10 20 30 ZXY").replace("dof rx ry", "dof ry rz rx")
    axes = Rotation.from_euler("zxy", [30, 10, 20], degrees=True)
    turn = axes * Rotation.from_euler("yzx", [40, 50, 60], degrees=True) * axes.inv()
    found = points(asf, "1\nroot 0 0 0 0 0 0\nupper 40 50 60\n")
    assert found[0, -1] == pytest.approx(turn.apply([5, 10, 0]), abs=1e-4)


def test_a_bone_without_rows_rests_and_changes_of_length_are_ignored(read, tmp_path):
    (tmp_path / "take.asf").write_text(ASF.replace("dof rx ry", "dof rx l"))
    motion = read("1\nroot 1 2 3 0 0 0\n", "take.amc", fps=30)
    assert motion.fps == 30 and motion.points()[0, -1] == pytest.approx(TIPS[0])
    assert motion.warnings == (
        "These bones have no rows and keep their rest pose: upper.",
        "Changes in the bones' lengths were ignored.",
    )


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


@pytest.mark.parametrize(("name", "doubts"), [("hana.asf", 0), ("07.asf.gz", 0), ("08.asf", 1)])
def test_a_skeleton_that_only_its_bones_speak_for_is_reported(read, tmp_path, name, doubts):
    (tmp_path / name).write_text(ASF)
    warnings = read(AMC, "07_01.amc", fps=30).warnings
    assert [f"The skeleton {name} was taken" in warning for warning in warnings] == [True] * doubts


@pytest.mark.parametrize(("closer", "other"), [("hx", "xhana_01"), ("xhana", "xy"), ("hana", "hanx_01")])
def test_a_shared_start_makes_names_close_and_then_shared_letters(read, tmp_path, closer, other):
    (tmp_path / f"{closer}.asf").write_text(ASF)
    (tmp_path / f"{other}.asf").write_text(ASF.replace("length 10", "length 11"))
    assert read(AMC.partition("\n")[2], "hana_01.amc").skeleton.offsets[2, 1] == 10


def test_hidden_files_and_folders_are_no_skeletons(refusal, tmp_path):
    (tmp_path / "._hana.asf").write_text(ASF)
    (tmp_path / "hana.asf").mkdir()
    assert "there is none in its folder" in refusal(AMC, "take.amc").cause


@pytest.mark.parametrize(
    ("asf", "reason"),
    [
        (
            ASF.replace("upper", "arm"),
            "(hana.asf does not fit: it has no bone 'upper' that moves by 2 number(s))",
        ),
        (ASF.replace("length 10", "length"), "hana.asf, line 13: length needs 1 number(s))"),
    ],
    ids=["unfit", "damaged"],
)
def test_the_fault_of_the_likeliest_skeleton_is_given(refusal, tmp_path, asf, reason):
    (tmp_path / "hana.asf").write_text(asf)
    (tmp_path / "other.asf").write_text("")
    assert reason in refusal(AMC, "take.amc").cause
