import gzip

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.glove import glove_columns, guess_fingers, read_glove, write_glove
from buyofu_studio.formats.motions.motion_files import read_motion, write_motion
from buyofu_studio.motion.hands.conversions import lone_hand

PLAIN = "time,index1,薬指2,label\n0,1.5,10,グー\n0.04,2.5,20,グー\n0.08,3.5,30,パー\n"


def saved(folder, content):
    path = folder / "glove.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        gzip.compress(PLAIN.encode(), mtime=0),
        PLAIN.encode("cp932"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace(",", ";").replace(".", ","),
        "Session 3, left to right\n\n" + PLAIN.replace("label\n", "label\ns,deg,deg,\n") + ",,,\n",
        PLAIN.replace("time", "Time (ms)").replace("0.04", "40").replace("0.08", "80"),
    ],
)
def test_a_table_reads_alike_however_it_was_saved(content, tmp_path):
    path = saved(tmp_path, content)
    table = read_glove(path)
    channels = table.channels
    assert (channels.fingers, channels.fps, channels.are_angles) == (("index", "ring"), 25, True)
    assert channels.values.tolist() == [[1.5, 10], [2.5, 20], [3.5, 30]]
    assert table.labels == ((0, 2, "グー"), (2, 3, "パー"))
    assert glove_columns(path)[1:] == ["index1", "薬指2", "label"]


def test_the_user_maps_channels_and_names_the_labels(tmp_path):
    path = saved(tmp_path, "index,a,ring,move\n0,200,5,1\n1,210,5,1\n2,220,5,2\n")
    table = read_glove(path, {"a": "thumb", "ring": None}, "move")
    assert table.channels.fingers == (None, "thumb", None) and not table.channels.are_angles
    assert table.labels == ((0, 2, "1"), (2, 3, "2"))
    assert "assumed" in table.warnings[0]


def test_gaps_and_missing_values_are_repaired_aloud(tmp_path):
    table = read_glove(saved(tmp_path, "t,index1\n0,0\n0.1,NaN\n0.2,20\n0.5,50\n0.6,60\n"))
    assert table.channels.fps == 10
    np.testing.assert_allclose(table.channels.values[:, 0], np.arange(0, 70, 10), atol=1e-4)
    assert "line 3" in table.warnings[0] and "uneven" in table.warnings[1]


def test_a_missing_first_time_and_a_misspelt_label_are_noticed(tmp_path):
    table = read_glove(saved(tmp_path, "t,index1,label\n,0,rock\n0.1,5,Rock\n0.2,9,rock\n"))
    assert (table.channels.fps, len(table.channels)) == (10, 3)
    assert '"rock" and "Rock"' in table.warnings[-1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "column names"),
        ("1,2\n3,4\n", "column names"),
        ("t,index1\n0,1\n1,2\n2,x\n", 'line 4: index1 is "x"'),
        ("t,index1,index1\n0,1,2\n", "two columns"),
        ("t,a,b\n0,1,2\n1,2,3\n", "finger"),
    ],
)
def test_what_cannot_be_a_hand_is_refused_with_its_cause(content, cause, tmp_path):
    with pytest.raises(FileError, match=cause):
        read_motion(saved(tmp_path, content))


def test_a_table_opens_as_a_hand_and_its_positions_as_points(tmp_path):
    hand = read_motion(saved(tmp_path, PLAIN.replace("index1", "L_index1")))
    assert lone_hand(hand) == "left_hand" and hand.glove.names == ("L_index1", "薬指2")
    write_motion(hand, tmp_path / "positions.csv")
    again = read_motion(tmp_path / "positions.csv")
    assert again.glove is None and np.allclose(again.positions(), hand.positions(), atol=1e-4)


def test_a_written_table_reads_back(tmp_path):
    channels, labels = read_glove(saved(tmp_path, PLAIN)).channels, ((0, 1, "=1+1"), (2, 3, 'a, "b"'))
    write_glove(tmp_path / "out.csv.gz", channels, labels)
    again = read_glove(tmp_path / "out.csv.gz")
    assert (again.labels, again.warnings, again.channels.fps) == (labels, (), 25)
    assert (again.channels.values == channels.values).all()


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text('0123456789,,,;.\n\n\n "-e#', max_size=40))
def test_any_text_gives_finite_channels_or_a_plain_error(tmp_path_factory, body):
    try:
        channels = read_glove(saved(tmp_path_factory.getbasetemp(), "t,index1\n" + body)).channels
    except FileError:
        return
    assert len(channels) and np.isfinite(channels.values).all() and channels.fps > 0


def test_ninapro_opens_with_its_sensors_on_fingers(data):
    table = read_glove(data / "hands/ninapro_S01.csv.gz", label_column="restimulus")
    fingers = dict(zip(table.channels.names, table.channels.fingers, strict=True))
    assert (fingers["g05"], fingers["g18"], fingers["g11"], fingers["stimulus"]) == (
        "index",
        "pinky",
        None,
        None,
    )
    assert len({text for *_, text in table.labels}) == 13 and not table.channels.are_angles


def test_22_numbered_sensors_are_a_cyberglove(tmp_path):
    names = [f"g{n:02}" for n in range(1, 23)]
    path = saved(tmp_path, f"emg1,{','.join(names)}\n" + "5," * 22 + "5\n")
    table = read_glove(path)
    assert "".join((finger or "-")[0] for finger in table.channels.fingers) == "-ttttiiimmm-rrr-ppp----"
    assert "CyberGlove" in table.warnings[0]
    assert "CyberGlove" not in str(read_glove(path, dict.fromkeys(names, "ring")).warnings)
    assert not any(guess_fingers(names[1:]).values())
    assert guess_fingers([*names, "thumb"]) == dict.fromkeys(names) | {"thumb": "thumb"}


@pytest.mark.parametrize(
    ("name", "last", "finger"), [("index", 2, None), ("index", 3, "index"), ("index1", 2, "index")]
)
def test_a_column_index_that_counts_the_rows_is_no_finger(tmp_path, name, last, finger):
    channels = read_glove(saved(tmp_path, f"{name},ring\n0,5\n1,6\n{last},7\n")).channels
    assert channels.fingers == (finger, "ring")


@pytest.mark.parametrize(
    ("index", "ring", "are_angles"),
    [
        (-120, 150, True),
        (-120.5, 20, False),
        (20, 150.5, False),
        (44.5, 90, True),
        (45, 90, False),
        (0, 3.1, False),
        (0, 3.2, True),
        (-3.2, 0, True),
    ],
)
def test_angles_fit_a_fingers_range_in_degrees_and_come_near_to_straight(tmp_path, index, ring, are_angles):
    path = saved(tmp_path, f"index1,ring1,force\n{index},{ring},999\n")
    assert read_glove(path).channels.are_angles is are_angles


@pytest.mark.parametrize("wild", [-999, 999])
@pytest.mark.parametrize(("count", "are_angles"), [(1, True), (2, False)])
def test_one_wild_value_in_a_hundred_is_overlooked(tmp_path, wild, count, are_angles):
    path = saved(tmp_path, "index1\n" + f"{wild}\n" * count + "20\n" * (101 - count))
    assert read_glove(path).channels.are_angles is are_angles


def test_every_channel_of_angles_names_its_joint(tmp_path):
    assert not read_glove(saved(tmp_path, "index1,ring\n10,20\n")).channels.are_angles


def test_skipped_frame_numbers_are_interpolated_and_take_the_nearest_label(tmp_path, limit_values):
    path = saved(tmp_path, "frame,index1,label\n5,0,\n6,10,a\n9,40,b\n10,50,b\n")
    table = read_glove(path)
    assert table.channels.values[:, 0] == pytest.approx([0, 10, 20, 30, 40, 50])
    assert table.labels == ((1, 3, "a"), (3, 6, "b"))
    limit_values(12)
    with pytest.raises(FileError, match="more values"):
        read_glove(path)


def test_times_outrank_frame_numbers(tmp_path):
    channels = read_glove(saved(tmp_path, "frame,t,index1\n5,0,0\n6,0.1,10\n9,0.2,40\n")).channels
    assert (channels.names, channels.values[:, 0].tolist()) == (("index1",), [0, 10, 40])


def test_each_repair_names_its_column(tmp_path):
    rows = "t,index1,note,\n0,1,a,\n0.1,,b,\n,1e15,c,\n0.3,4,d,\n"
    assert read_glove(saved(tmp_path, rows)).warnings == (
        "These columns hold no numbers and were left out: note.",
        "index1 lacks 2 value(s), the first on line 3; they were filled in.",
        "t lacks 1 value(s), the first on line 4; they were filled in.",
    )


@pytest.mark.parametrize(
    ("title", "label", "warns"), [("", "おどりのて", True), ("おどりのて", "rock", False)]
)
def test_a_guessed_encoding_matters_only_to_names_and_labels(tmp_path, title, label, warns):
    path = saved(tmp_path, f"{title}\nt,index1,label\n0,1,{label}\n0.1,2,\n".encode("cp932"))
    assert ["not UTF-8" in warning for warning in read_glove(path).warnings] == [True] * warns


@pytest.mark.parametrize(
    ("content", "label_column", "cause"),
    [
        (PLAIN, "move", "needs a header that names move"),
        ("t,note\n0,a\n", None, "no channel of numbers"),
        ("t,index1\n0,1e15\n", None, "index1 is empty"),
    ],
)
def test_a_table_that_lacks_a_column_says_which(tmp_path, content, label_column, cause):
    with pytest.raises(FileError, match=cause):
        read_glove(saved(tmp_path, content), label_column=label_column)


def test_of_both_hands_the_right_is_opened(read):
    hand = read("t,L_index1,R_index1,force\n0,10,20,1\n0.1,10,20,1\n", "glove.csv", fps=24)
    assert (lone_hand(hand), hand.fps) == ("right_hand", 24)
    assert hand.warnings == ("The table holds both hands; the right one was taken.",)
    assert read(PLAIN, "glove.csv").warnings == ()
