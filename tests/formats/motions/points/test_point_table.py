import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from tests.formats.motions.small_bvh import assert_close
from tests.formats.motions.small_takes import CSV, TRC

PLACE, ANGLES = "a.x,a.y,a.z", "a.rx,a.ry,a.rz"


def timed(header, *leads):
    """One point, whose X is the number of its row from 1."""
    return f"{header},{PLACE}\n" + "".join(f"{lead},{row},2,3\n" for row, lead in enumerate(leads, 1))


def trc(rate, times, frames=""):
    rows = "".join(f"{row}\t{time}\t{row}\t2\t3\n" for row, time in enumerate(times, 1))
    settings = f"PathFileType\t4\nDataRate\tNumFrames\tUnits\n{rate}\t{frames}\tmm\n"
    return f"{settings}Frame#\tTime\ta\n\t\tX1\tY1\tZ1\n{rows}"


def motive(points, space="Global"):
    """`points` are kinds and names."""
    rows = [
        ["Format Version", "1.23", "Coordinate Space", space],
        ["", "Type", *(kind for kind, _ in points for _ in "XYZ")],
        ["", "Name", *(name for _, name in points for _ in "XYZ")],
        ["Frame", "Time", *"XYZ" * len(points)],
        *([str(frame), str(frame / 10), *"123" * len(points)] for frame in range(2)),
    ]
    return "\n".join(map(",".join, rows))


@pytest.mark.parametrize(
    ("text", "fps", "path"),
    [
        (timed("frame", 7, 8, 10, 11), 30, [1, 2, 2.5, 3, 4]),
        (timed("time", 7, 8, 10, 11), 30, [1, 2, 2.5, 3, 4]),
        (timed("time", 0, 0.1, 0.3, 0.4), 10, [1, 2, 2.5, 3, 4]),
        (timed("frame,time", "7,0", "8,0.1", "10,0.2", "11,0.3"), 10, [1, 2, 3, 4]),
        (timed("frame,time", "7,a", "8,b", "10,c", "11,d"), 30, [1, 2, 2.5, 3, 4]),
        (timed("fps: 50\nframe,time", "7,0", "8,0.01", "10,0.02", "11,0.03"), 50, [1, 2, 2.5, 3, 4]),
        (timed("fps: 50\nindex", 7, 8, 10, 11), 50, [1, 2, 3, 4]),
        (timed("fps: 50\ntime", 0, 0.1, 0.3, 0.4), 10, [1, 2, 2.5, 3, 4]),
    ],
    ids=range(8),
)
def test_frame_numbers_keep_time_unless_times_are_all_that_give_a_rate(captured, text, fps, path):
    for motion, rate in ((captured(text), fps), (captured(text, fps=24), 24)):
        assert motion.fps == rate
        assert_close(motion.positions()[:, 0, 0], path)


def test_a_given_rate_is_not_called_assumed(captured):
    text = timed("frame", 1, 2, 3)
    assert "assumed" in captured(text).warnings[0] and captured(text, fps=24).warnings == ()


@pytest.mark.parametrize(
    ("times", "fps"),
    [
        ([5, 5.06, 5.11], 18.18),
        ([5, 5.04, 5.09], 60),
        (["0:00", "0:01.9", "0:03.8"], 0.5263),
        (["0:00", "0:02.1", "0:04.2"], 60),
        (["", "", ""], 60),
        (np.arange(1200) / 11_000, 10_000),
    ],
    ids=range(6),
)
def test_a_trc_without_a_rate_takes_it_from_enough_of_its_times_or_else_is_60(captured, times, fps):
    motion = captured(trc("", times), "take.trc")
    assert motion.fps == fps and "no usable rate" in motion.warnings[0]


@pytest.mark.parametrize(("timed_fps", "warns"), [(44.5, True), (45.5, False), (54.5, False), (55.5, True)])
def test_times_that_are_over_a_tenth_off_the_stated_rate_are_reported(captured, timed_fps, warns):
    motion = captured(trc(50, np.arange(9) / timed_fps), "take.trc")
    assert (
        motion.warnings
        == (f"The times suggest {timed_fps} frames a second; the stated 50 was used.",) * warns
    )


@pytest.mark.parametrize(("said", "warns"), [("002", False), ("20", True)])
def test_a_wrong_count_of_frames_is_reported(captured, said, warns):
    warning = f"The header says “{said}” frames and there are 2; the rows were trusted."
    assert captured(trc(50, [0, 0.02], said), "take.trc").warnings == (warning,) * warns


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (timed("frame", *range(6)), 7),
        (timed("fps: 50\nframe", 0, 1, 2, 9), None),
        (timed("time", 0, 0.1, 0.2, 0.9), None),
    ],
    ids=["rows", "skipped frames", "skipped times"],
)
def test_gaps_count_towards_the_limit_on_values(refusal, limit_values, text, line):
    limit_values(15)
    error = refusal(text, "take.csv")
    assert "more values" in error.cause and error.line == line


@pytest.mark.parametrize(("title", "middle"), [("NO_OF_FRAMES,3\n", 1), ("", 0)])
def test_only_qualisys_means_hidden_by_any_row_of_zeros(captured, title, middle):
    motion = captured(f"{title}{PLACE}\n1,0,2\n0,0,0\n1,0,4\n")
    assert motion.positions()[:, 0].tolist() == [[1, 0, 2], [middle, 0, 3 * middle], [1, 0, 4]]


def test_a_devices_mark_for_none_is_a_gap(captured):
    assert captured(f"{PLACE}\n1,1,1\n1e300,5,5\n3,1,1\n").positions()[1, 0].tolist() == [2, 1, 1]


def test_a_faces_mesh_is_left_out_unless_it_is_all_there_is(captured):
    face = "face_1_x,face_1_y,face_1_z"
    assert captured(f"{face},{PLACE}\n1,2,3,4,5,6\n").skeleton.names == ("a",)
    assert captured(f"{face}\n1,2,3\n").skeleton.names == ("face_1",)


@pytest.mark.parametrize(("markers", "kept"), [(12, "m"), (11, "b")])
def test_motives_markers_are_the_dancer_if_twelve_have_labels(captured, markers, kept):
    points = [*(("Bone", f"b{n}") for n in range(12)), *(("Marker", f"m{n}") for n in range(markers))]
    names = captured(motive([*points, ("Marker", "Unlabeled 7")])).skeleton.names
    assert names == tuple(f"{kept}{n}" for n in range(12))


def test_only_bones_are_spoilt_by_local_coordinates(captured, refusal):
    points = [("Bone", "b"), ("Marker", "m")]
    assert "export them as Global" in refusal(motive(points, "Local"), "take.csv").cause
    assert captured(motive(points[::-1], "Local")).skeleton.names == ("m", "b")


@pytest.mark.parametrize(
    ("unit", "angles", "in_degrees", "warns"),
    [
        ("", [1, 2, -6.3], True, False),
        ("", [1, 2, -6.29], False, True),
        ("", [0.1, 0.2, 0.3], False, True),
        ("", [0, 0, 0], True, False),
        (" (rad)", [1, 2, 3], False, False),
        (" (rad)", [1, 2, 30], False, False),
    ],
)
def test_angles_are_degrees_unless_called_radians_or_within_one_turn(
    captured, unit, angles, in_degrees, warns
):
    motion = captured(f"{PLACE},{ANGLES}{unit}\n4,5,6,{','.join(map(str, angles))}\n", fps=30)
    assert_close(motion.rotations[0, 0], Rotation.from_euler("xyz", angles, degrees=in_degrees).as_quat())
    assert ["read as radians" in warning for warning in motion.warnings] == [True] * warns


def test_a_quaternion_is_normalised_and_one_of_zeros_is_a_gap(captured):
    motion = captured(f"{PLACE},a.qw,a.qx,a.qy,a.qz\n4,5,6,0.4,0.1,0.2,0.2\n4,5,6,0,0,0,0\n", fps=30)
    assert_close(motion.rotations[:, 0], [[0.2, 0.4, 0.4, 0.8]] * 2)
    assert motion.warnings == ("Missing rotations were filled in from their neighbours: 1.",)


def test_rotations_are_kept_only_if_every_sensor_has_them(captured):
    motion = captured(f"{PLACE},{ANGLES},b.x,b.y,b.z\n1,2,3,40,50,60,7,8,9\n")
    assert (
        motion.rotations is None and motion.warnings[0] == "Rotations were left out, as these have none: b."
    )


def test_a_table_without_z_is_flat(captured):
    motion = captured("a.x,a.y,b.x,b.y\n1,2,3,4\n")
    assert motion.positions().tolist() == [[[1, 2, 0], [3, 4, 0]]] and "no depth" in motion.warnings[0]


@pytest.mark.parametrize(
    ("content", "name", "warning"),
    [
        (timed("frame,a_visibility,force", "0,1,9"), "take.csv", "These columns were left out: force."),
        (TRC.replace("\t6\n", "\t6\t7\n"), "take.trc", "Columns after those of the last named marker"),
        (CSV.encode("cp932"), "take.csv", "The names are not UTF-8"),
    ],
    ids=range(3),
)
def test_what_was_left_out_or_guessed_is_reported(captured, content, name, warning):
    assert captured(content, name).warnings[0].startswith(warning)


def test_the_encoding_of_a_title_is_not_worth_a_warning(captured):
    assert captured(timed("おどりの記録\ntime", 0, 0.1).encode("cp932")).warnings == ()


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("joint,x,y,z\nhip,1,2,3\narm,2,2,3\nhip,3,2,3\narm,4,2,3\n", ("hip", "arm")),
        (timed("time,person", "0,A", "0,B", "0.1,A", "0.1,B"), ("A:a", "B:a")),
        (timed("frame", 0, 0, 1, 1), ("0", "1")),
    ],
    ids=["joints without a clock", "people", "unnamed joints"],
)
def test_rows_of_one_frame_become_its_points(captured, text, names):
    motion = captured(text)
    assert (motion.skeleton.names, motion.positions()[..., 0].tolist()) == (names, [[1, 2], [3, 4]])


def test_unnamed_rows_of_several_points_are_people(captured):
    text = timed("frame,b.x,b.y,b.z", *(f"{frame},7,8,9" for frame in (0, 0, 1, 1)))
    motion = captured(text, fps=30)
    assert (motion.skeleton.names, motion.warnings) == (("1:b", "1:a", "2:b", "2:a"), ())


def test_a_few_repeated_frame_numbers_make_no_second_person(captured):
    assert captured(timed("frame", 0, 1, 1, 2, 3, 3, 4)).positions().shape == (7, 1, 3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,b\n1,2\n", "no columns are positions"),
        (trc(50, []), "no rows of motion"),
        (timed("frame", *[0] * 2002), "limit of 2000"),
    ],
    ids=range(3),
)
def test_a_refusal_names_its_cause(refusal, text, cause):
    assert cause in refusal(text, "take.trc").cause
