import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from tests.formats.motions.small_bvh import assert_close
from tests.formats.motions.small_takes import HTR

HTR_LOWER = [[-9, 2, 3], [2, 2, 13], [3, 13, 3]]
BASE, ANGLES = np.array([10, 20, 30]), np.array([40, -50, 60])


def one_segment(settings="", base=BASE, angles=ANGLES, frames=(1,)):
    """It stands at 1 2 3, is moved by 4 5 6 and is 7 long. Its first row is on line 9."""
    base, angles = (" ".join(map(str, each)) for each in (base, angles))
    return (
        f"[Header]\nDataFrameRate 60\n{settings}\n[SegmentNames&Hierarchy]\nArm GLOBAL\n"
        f"[BasePosition]\nArm 1 2 3 {base} 7\n[Arm]\n"
        + "".join(f"{frame} 4 5 6 {angles}\n" for frame in frames)
    )


def test_a_segment_turns_by_the_base_and_then_the_frame(read):
    motion = read(HTR, "take.htr")
    assert (motion.skeleton.names, motion.fps, motion.warnings) == (("Upper", "Lower"), 60, ())
    assert motion.positions()[:, 1] == pytest.approx(np.array(HTR_LOWER), abs=1e-4)
    assert motion.points()[0, 2] == pytest.approx([-4, 2, 3], abs=1e-4)


@pytest.mark.parametrize(
    ("settings", "order", "bone"),
    [("", "ZYX", [0, 7, 0]), ("EulerRotationOrder YXZ\nBoneLengthAxis X", "YXZ", [7, 0, 0])],
)
def test_the_header_orders_the_turns_while_the_columns_stay_x_y_z(read, settings, order, bone):
    columns = ["XYZ".index(axis) for axis in order]
    base, frame = (Rotation.from_euler(order, each[columns], degrees=True) for each in (BASE, ANGLES))
    place = np.array([5, 7, 9])
    assert_close(
        read(one_segment(settings), "take.htr").points(), [[place, place + (base * frame).apply(bone)]]
    )


def test_angles_may_be_radians(read):
    text = one_segment("RotationUnits Radians", np.radians(BASE), np.radians(ANGLES))
    assert_close(read(text, "take.htr").points(), read(one_segment(), "take.htr").points())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[EndOfFile]", "[EndOfFile]\nanything"),
        ("[Upper]", "[ Upper ] # a comment"),
        ("NumFrames 3", "NumFrames 3 frames\nFileVersion 1\nGlobalAxisofGravity"),
        ("Upper\tGLOBAL", "Upper   global"),
        ("Upper", "Upper Arm"),
    ],
)
def test_spelling_changes_nothing(read, old, new):
    motion = read(HTR.replace(old, new), "take.htr")
    assert motion.warnings == ()
    assert_close(motion.positions()[:, 1], HTR_LOWER)


@pytest.mark.parametrize(
    "row",
    [
        "",
        "2 1 0\n",
        "2 5 5 5 5 5 5 5 5\n",
        "2 9999999 9999999 9999999 9999999 0 0 1\n",
        "2 1000000 0 0 0 0 0 1\n",
    ],
)
def test_a_missing_row_is_filled_and_moves_no_other(read, row):
    motion = read(HTR.replace("2 1 0 0 90 0 0 1\n", row), "take.htr")
    assert_close(motion.positions()[1, 0], [2, 2, 3])
    assert_close(motion.positions()[2, 1], HTR_LOWER[2])
    assert "1 frame(s), from frame 1" in motion.warnings[0]


def test_a_segment_without_rows_keeps_its_base_position(read):
    motion = read(HTR[: HTR.index("[Lower]")], "take.htr")
    assert_close(motion.points()[0, 1:], [[-9, 2, 3], [-4, 2, 3]])
    assert motion.warnings == ("These segments have no frames and keep their base pose: Lower.",)


def test_the_take_runs_from_the_first_row_of_any_segment_to_the_last(read):
    motion = read(HTR.replace("1 0 0 0 0 0 0 1\n2 1", "2 1").replace("3 0 1 0", "4 0 1 0"), "take.htr")
    assert_close(motion.positions()[:, 0, 0], [2, 2, 3, 3])
    assert "says “3” frames and there are 4" in motion.warnings[0]


def test_a_tenth_of_the_frames_must_have_rows(read, refusal):
    assert len(read(one_segment(frames=[5, 24]), "take.htr")) == 20
    assert "numbered 5 to 25, and most are missing" in refusal(one_segment(frames=[5, 25]), "take.htr").cause


def test_the_rate_is_30_unless_it_is_stated_or_given(read):
    text = HTR.replace("DataFrameRate 60", "")
    assumed, given = read(text, "take.htr"), read(text, "take.htr", fps=24)
    assert (assumed.fps, len(assumed.warnings), given.fps, given.warnings) == (30, 1, 24, ())


def test_skipped_frames_count_towards_the_limit_on_values(read, refusal, limit_values):
    limit_values(15)
    assert len(read(one_segment(frames=[5, 9]), "take.htr")) == 5
    assert "more values" in refusal(one_segment(frames=[5, 10]), "take.htr").cause


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        (HTR, "", 1, "no [SegmentNames&Hierarchy] section"),
        ("[Header]", "", 3, "does not begin with [Header]"),
        ("NumFrames 3", "FileVersion 2", 4, "this is HTR version 2"),
        ("ZYX", "ZZ", 6, "'zz' is not an order"),
        ("Lower\tUpper", "Lower", 10, "needs a segment and its parent"),
        ("Lower\tUpper", "Upper\tLower", 11, "'Upper' is defined twice"),
        ("Upper\tGLOBAL\n", "".join(f"j{n}\tGLOBAL\n" for n in range(2000)), 2010, "limit of 2000"),
        ("GLOBAL", "Lower", None, "hangs from itself"),
        ("GLOBAL", "Hips", None, "'Hips', which is not defined"),
        ("0 10 0 0 0 0 -5", "0 10 0 0 0 0", 14, "seven numbers"),
        ("0 10 0 0 0 0 -5", "0 10 0 x 0 0 -5", 14, "seven numbers"),
        ("Lower\t0 10 0 0 0 0 -5", "", None, "'Lower' has no line in [BasePosition]"),
        ("[Upper]", "[EndOfFile]", 15, "no rows of motion"),
        ("[Upper]", f"[{'x' * 99}]", 16, f"[{'x' * 40}] is not a segment"),
        ("3 2 0 0", "2.5 2 0 0", 18, "does not begin with a frame's number"),
        ("3 2 0 0", "3000000000 2 0 0", None, "most are missing"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_refusal_names_line_and_cause(refusal, old, new, line, cause):
    error = refusal(HTR.replace(old, new), "take.htr")
    assert cause in error.cause and error.line == line


def test_one_segment_may_be_seen_in_a_single_frame(read):
    rows = "".join(f"{frame} 0 0 0 0 0 0 1\n" for frame in range(1, 21))
    assert (
        len(read(HTR[: HTR.index("[Upper]")] + f"[Upper]\n{rows}[Lower]\n1 0 0 0 0 0 0 1\n", "take.htr"))
        == 20
    )
