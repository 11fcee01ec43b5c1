from pathlib import Path

import pytest

from buyofu_studio.formats.tables.header import Header, cells_of, find_header
from tests.formats.text.files import refused

PATH = Path("take.csv")
NO_HEADER = "needs a row of column names"
TRC_SETTINGS = ["PathFileType,4,(X/Y/Z),take.trc", "DataRate,CameraRate,Units", "60,120,mm"]
LISTED = ["Head X", "Head Y", "Head Z", "Toe X", "Toe Y", "Toe Z"]


def header_of(*lines):
    return find_header(PATH, "\n".join(lines) + "\n")


def layout_of(*lines):
    """The names, and the line on which the numbers begin."""
    header = header_of(*lines)
    return header.names, header.first_line


def test_cells_lose_their_spaces_quotes_and_invisible_marks():
    assert cells_of('\ufeffa , "b, c",\u200b', ",") == ["a", "b, c", ""]


@pytest.mark.parametrize("gap", [",", ";", "\t", "|", "，", "、", " "])
def test_the_delimiter_is_the_one_that_gives_the_most_named_numbers(gap):
    header = header_of("Take 1, by Hana", gap.join(["time", "a", "b"]), gap.join(["0", "1.5", "2"]))
    assert (header.delimiter, header.names, header.first_line) == (gap, ["time", "a", "b"], 3)
    assert (header.is_ragged, header.rate, header.kinds) == (False, None, {})


def test_decimal_commas_are_no_delimiters():
    assert header_of("time;a", "0,5;1,5").delimiter == ";"


def test_one_column_is_taken_for_csv():
    assert header_of("Bon dance", "angle", "1") == Header(",", 3, ["angle"])


@pytest.mark.parametrize(
    ("lines", "first_line"),
    [
        (["Bon dance", "", "time,a,b,", "0,1,2,"], 4),
        (["time,a,b", "s,deg,deg", "0,1,2"], 3),
        (["one,two,three", "time,a,b", "0,1,2"], 3),
        (["time,a,b", "# 1,2,3,4,5,6,7", "", "0,1,2"], 4),
        (["Akita, August, by Hana, slow", "time,a,b", "0,1,2"], 3),
        (["time,a,b", "0,,", "1,1,2"], 2),
        (["rate,50", "time,a,b", "0,1,2"], 3),
    ],
)
def test_names_are_told_from_titles_units_comments_and_settings(lines, first_line):
    assert layout_of(*lines) == (["time", "a", "b"], first_line)


def test_names_may_be_a_comment_as_numpy_writes_them():
    assert layout_of("Bon dance", "# time,a,b", "0,1,2") == (["# time", "a", "b"], 3)
    assert layout_of("# time a b", "0 1 2", "# 3 4 5 6 7 8 9") == (["time", "a", "b"], 2)


def test_a_hash_over_a_column_of_its_own_is_that_columns_name():
    assert layout_of("# a b", "0 1 2")[0] == ["#", "a", "b"]
    assert layout_of("#,a,b", "0,1")[0] == ["#", "a", "b"]
    assert layout_of("n a b", "0 1")[0] == ["n", "a", "b"]


def test_the_fullest_row_of_numbers_says_how_many_names_to_look_for():
    assert layout_of("time,a,b", "s,deg,deg", "0,1,2", "1")[0] == ["time", "a", "b"]


def test_fewer_than_half_of_the_names_may_be_numbers():
    assert layout_of("time,a,b,1,2", "0,1,2,3,4") == (["time", "a", "b", "1", "2"], 2)
    with refused(PATH, NO_HEADER):
        header_of("time,a,1,2", "0,1,2,3")


@pytest.mark.parametrize("lines", [[], ["a,b", "c,d"], ["1,2", "3,4"], [",,", "1,2,3"]])
def test_a_table_needs_both_names_and_numbers(lines):
    with refused(PATH, NO_HEADER):
        header_of(*lines)


def test_the_numbers_begin_within_100_lines():
    assert layout_of(*["title"] * 98, "a,b", "1,2") == (["a", "b"], 100)
    with refused(PATH, NO_HEADER):
        header_of(*["title"] * 99, "a,b", "1,2")


def test_vicon_names_each_point_over_its_first_axis():
    header = header_of(
        "Trajectories,,",
        "100,,",
        ",,Hana:Head,,,Hana:Toe",
        "Frame,Sub Frame,X,Y,Z,X,Y,Z,",
        ",,mm,mm,mm,mm,mm,mm",
        "1,0,1,2,3,4,5,6",
    )
    assert header.names == ["Frame", "Sub Frame", *(f"Hana:{name.replace(' ', '.')}" for name in LISTED)]
    assert (header.first_line, header.rate, header.is_ragged) == (6, "100", False)


def test_motive_gives_kinds_and_tells_rotations_from_positions():
    header = header_of(
        "Format Version,1.23,Capture Frame Rate,240,Export Frame Rate,120",
        "",
        ",Type,Bone,Bone,Bone,Rigid Body,Rigid Body",
        ",Name,Hip,Hip,Hip,Fan,Fan",
        ",ID,a,a,a,b,b",
        ",,Rotation,Rotation,Position,Mean Marker Error,Position",
        "Frame,Time,X,W,X,,Z",
        "0,0,1,2,3,4,5",
    )
    assert header.names == ["Frame", "Time", "Hip.rX", "Hip.rW", "Hip.X", "Fan.Mean Marker Error", "Fan.Z"]
    assert header.kinds == {2: "bone", 3: "bone", 4: "bone", 5: "rigidbody", 6: "rigidbody"}
    assert (header.first_line, header.rate) == (8, "120")


def test_deeplabcut_names_the_individual_before_the_body_part():
    assert layout_of(
        "bodyparts,nose,nose,nose,nose",
        "individuals,Hana,Hana,Taro,Taro",
        "coords,x,likelihood,x,likelihood",
        "0,1,2,3,4",
    ) == (["coords", "Hana:nose.x", "Hana:nose.likelihood", "Taro:nose.x", "Taro:nose.likelihood"], 4)


def test_untitled_names_are_the_nearest_row_that_holds_neither_numbers_nor_measures():
    assert layout_of(
        "Bon dance,Akita",
        "time,Head,,Toe",
        ",7,,left",
        ",Position,Position,Position,Position",
        "remark",
        ",x,y,x,y",
        ",1,2,3,4",
    ) == (["time", "Head.x", "Head.y", "Toe.x", "Toe.y"], 7)


def test_a_single_point_is_named_only_by_a_row_with_nothing_before_the_name():
    assert layout_of(",Head", "time,x,y,z", "0,1,2,3")[0] == ["time", "Head.x", "Head.y", "Head.z"]
    assert layout_of("Dancer,,Hana", "n,t,x,y,z", "1,0,1,2,3")[0] == ["n", "t", "x", "y", "z"]
    assert layout_of("time,x,y,z", "0,1,2,3")[0] == ["time", "x", "y", "z"]


@pytest.mark.parametrize(
    ("row", "last"), [("a,b,x,y", "Head.y"), ("a,b,x,y,c", "c"), ("a,b,x", "x"), ("a,b,x,y,,,", "Head.y")]
)
def test_a_row_of_axes_has_two_or_more_and_is_half_made_of_them(row, last):
    assert header_of(",,Head", row, "1,2,3").names[-1] == last


def test_two_columns_of_axes_are_enough_but_one_is_not():
    assert header_of(",Head", "t,x,y", "1,2,3").names == ["t", "Head.x", "Head.y"]
    assert header_of(",Head", "t,x", "1,2").names == ["t", "x"]


@pytest.mark.parametrize("names", ["Head,,,Toe,,", "Head,,,Toe", "Head,Toe", "Head,,Toe"])
def test_trc_lists_each_marker_once_with_or_without_empty_cells(names):
    header = header_of(*TRC_SETTINGS, f"Frame#,Time,{names}", ",,X1,Y1,Z1,X2,Y2,Z2", "", "1,0,1,2,3,4,5,6")
    assert (header.names, header.first_line) == (["Frame#", "Time", *LISTED], 7)
    assert (header.is_ragged, header.rate, header.settings["units"]) == (True, "60", "mm")


def test_a_trc_marker_without_a_name_keeps_its_three_columns():
    names, _ = layout_of("Frame#,Time,Head,,,,,,Toe", "1,0,1,2,3")
    assert names[2::3] == ["Head X", " X", "Toe X"]


@pytest.mark.parametrize(
    ("lines", "is_trc"),
    [
        (["Frame#,Time,Head"], True),
        (["PathFileType,4", "", "Bon dance", "Frame,Time,Head"], True),
        (["DataRate,Units", "Frame,Time,Head"], True),
        (["Frame,Time,Head"], False),
        (["Frame#,Time,Head_X"], False),
        (["Frame#,Time,Head,Toe_X"], True),
    ],
)
def test_trc_is_told_by_its_hash_or_its_settings_unless_the_columns_name_their_axes(lines, is_trc):
    assert header_of(*lines, "1,0,1").is_ragged is is_trc


def test_trc_names_that_fall_out_of_step_are_taken_one_after_another():
    names, first_line = layout_of("Frame#,Time,Head,,,Toe,Heel", "take 2", "1,0,1,2,3")
    assert (names[2::3], first_line) == (["Head X", "Toe X", "Heel X"], 3)


@pytest.mark.parametrize("names", ["Frame#,Time,,,", "Frame#,Time"])
def test_a_trc_that_names_no_marker_is_refused_at_that_line(names):
    with refused(PATH, "no marker is named", 4):
        header_of(*TRC_SETTINGS, names, "1,0,1,2,3")


def test_spaces_in_trc_names_do_not_make_the_space_its_delimiter():
    header = header_of("Frame# \tTime \tLeft big toe", "1 \t0 \t1 \t2 \t3")
    assert (header.delimiter, header.names[2:]) == ("\t", [f"Left big toe {axis}" for axis in "XYZ"])


@pytest.mark.parametrize(("cells", "lead"), [("", []), ("1,", ["Frame"]), ("1,0.5,", ["Frame", "Time"])])
def test_qualisys_has_a_frame_and_a_time_where_its_fullest_row_has_room(cells, lead):
    header = header_of("FREQUENCY,100", "MARKER_NAMES,Head,Toe,", f"{cells}1,2", f"{cells}1,2,3,4,5,6,")
    assert (header.names, header.first_line, header.rate) == ([*lead, *LISTED], 3, "100")


@pytest.mark.parametrize("names", [["Frame", "a", "b", "c"], ["Head X", "Head Y", "Head Z"]])
def test_a_row_of_names_is_preferred_to_qualisys_list(names):
    header = header_of("MARKER_NAMES,Toe", "", ",".join(names), ",".join("1" * len(names)))
    assert (header.names, header.is_ragged) == (names, False)


def test_a_list_of_markers_without_numbers_is_no_table():
    with refused(PATH, NO_HEADER):
        header_of("MARKER_NAMES,Head,Toe")


@pytest.mark.parametrize(
    ("lines", "rate"),
    [
        (["# fps: 59.94"], "59.94"),
        (["Sample rate = 50 Hz"], "50"),
        (["Frame Rate,５０"], "50"),
        (["fps,25", "", "Frequency,50"], "50"),
        (["a,b,c,d,e,f,g,DataRate", ",,,,,,,50"], "50"),
        (["a,b,c,d,e,f,g,h,DataRate", ",,,,,,,,50"], None),
        (["Trajectories", "50,60"], None),
        (["Bon dance", "50"], None),
        (["fps,fast,50"], None),
    ],
)
def test_a_rate_stated_above_the_names(lines, rate):
    names, numbers = ",".join("abcdefghijkl"), ",".join("1" * 12)
    assert header_of(*lines, names, numbers).rate == rate


def test_the_last_line_above_the_numbers_may_be_a_setting_and_the_first_numbers_are_none():
    assert header_of("time,a,b", "# fps: 50", "0,1,2").settings == {"framerate": "50"}
