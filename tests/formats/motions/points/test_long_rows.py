from pathlib import Path

import numpy as np
import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.points.long_rows import Keys, by_frame, turns_within_frames

NAN = np.nan


def widened(rows, points=1):
    """`rows` are a moment, a person and a joint. Each row's values are its own number."""
    subjects = list(dict.fromkeys(row[1:] for row in rows))
    moments, which = np.array([row[0] for row in rows]), np.array([subjects.index(row[1:]) for row in rows])
    values, warnings = np.arange(len(rows))[:, None, None] * np.ones((points, 3)), []
    firsts, kept, wide = by_frame(Path("take.csv"), moments, subjects, which, values, warnings.append)
    return firsts.tolist(), kept, wide[..., 0, 0], warnings


@pytest.mark.parametrize(
    ("names", "has_one_point", "keys"),
    [
        ("id,Person ID,model,Joint Name", True, Keys(3, 1, 2)),
        ("id,Person ID,model,Joint Name", False, Keys(None, 1, None)),
        ("id,x,y", True, Keys(0, None, None)),
        ("type,x,y", True, Keys(None, None, None)),
    ],
)
def test_only_a_table_of_one_point_has_a_column_of_joints(names, has_one_point, keys):
    assert Keys.among(names.split(","), has_one_point) == keys


@pytest.mark.parametrize(
    ("group", "joint", "name"),
    [
        ("body", "nose", "nose"),
        ("mediapipe_left_hand", "wrist", "left_hand_wrist"),
        ("Right Hand", "RIGHT_WRIST", "RIGHT_WRIST"),
        ("face", "7", None),
    ],
)
def test_a_group_gives_its_side_to_a_joint_and_a_face_has_none(group, joint, name):
    assert Keys(0, 1, 2).subject_of(["Hana", group, joint]) == ("Hana", name)


def test_rows_are_counted_within_each_run_of_one_moment():
    assert turns_within_frames(np.array([5, 5, 5, 6, 7, 7, 5])).tolist() == [0, 1, 2, 0, 0, 1, 0]


def test_rows_go_to_their_frames_in_the_order_of_time():
    firsts, kept, wide, warnings = widened(
        [(9, "A", "a"), (9, "A", "b"), (4, "A", "b"), (4, "A", None), (12, "A", "a")]
    )
    assert (firsts, kept, warnings) == ([2, 0, 4], [("", "a"), ("", "b")], [])
    np.testing.assert_array_equal(wide, [[NAN, 2], [0, 1], [4, NAN]])


def test_the_person_seen_most_comes_first():
    _, kept, wide, _ = widened([(0, "A", "a"), (0, "A", "b"), (0, "A", "c"), (0, "B", "a"), (1, "B", "a")])
    assert kept == [("B", "a"), ("A", "a"), ("A", "b"), ("A", "c")]
    assert wide[0].tolist() == [3, 0, 1, 2]


@pytest.mark.parametrize(("frames", "people"), [(10, ["A", "B"]), (11, [""])])
def test_anyone_seen_under_a_tenth_as_long_is_left_out(frames, people):
    _, kept, _, warnings = widened([*((frame, "A", "a") for frame in range(frames)), (0, "B", "a")])
    assert [person for person, _ in kept] == people
    assert warnings == ["People who are seen only briefly were left out: 1."] * (2 - len(people))


def test_the_last_of_repeated_rows_is_kept():
    _, _, wide, (warning,) = widened([(0, "", "a"), (0, "", "b"), *[(1, "", "a")] * 3, (1, "", "b")])
    assert wide.tolist() == [[0, 1], [4, 5]] and warning.endswith("for the last: 2.")


def test_every_point_of_every_person_counts_towards_the_limit():
    assert len(widened([(0, "A", ""), (0, "B", "")], points=1000)[1]) == 2
    with pytest.raises(FileError, match="limit of 2000"):
        widened([(0, "A", ""), (0, "B", "")], points=1001)
