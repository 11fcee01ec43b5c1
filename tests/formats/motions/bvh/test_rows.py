from pathlib import Path

import numpy as np
import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.bvh.rows import read_rows
from buyofu_studio.motion import Skeleton


def read(*pieces, channels=2):
    """Rows of one joint, which begin on line 10."""
    skeleton = Skeleton(("a",), (-1,), np.zeros((1, 3)), (("Xrotation",) * channels,))
    return read_rows(Path("take.bvh"), pieces, skeleton, 10)


def test_half_of_the_rows_may_have_the_wrong_width():
    values, (warning,) = read(b"1 2\n\n", b"3\n4 5 6\n7 8\n")
    np.testing.assert_array_equal(values, [[1, 2], [np.nan] * 2, [np.nan] * 2, [7, 8]])
    assert warning == "Rows without 2 values were filled in from their neighbours: 2, from line 12."


def test_more_than_half_are_refused_at_the_first():
    with pytest.raises(FileError, match="line 11: this row has 3 values but the hierarchy has 2 channels"):
        read(b"1 2\n1 2 3\n1\n1\n1 2\n")


def test_words_are_counted_apart_from_rows_of_the_wrong_width():
    _, (words, widths) = read(b"1 x\nx x\n1\n")
    assert words.endswith("neighbours: 3.") and widths.endswith("1, from line 12.")


def test_rows_with_no_number_are_refused_at_the_first():
    with pytest.raises(FileError, match="line 10: the rows of motion hold no numbers"):
        read(b"x x\nx x\n")


@pytest.mark.parametrize(("row", "values"), [(b"1,5 2\n", [1.5, 2]), (b"1,5\n", [1, 5])])
def test_a_comma_is_whatever_makes_the_row_whole(row, values):
    assert read(row)[0].tolist() == [values]


@pytest.mark.parametrize(("channels", "limit"), [(1, 12), (5, 20)])
def test_a_joint_counts_as_its_channels_or_as_three_values(limit_values, channels, limit):
    row = b"0 " * channels + b"\n"
    limit_values(limit)
    assert len(read(row * 3, row, channels=channels)[0]) == 4
    limit_values(limit - 1)
    with pytest.raises(FileError, match=f"line 14: there are more values than the limit of {limit - 1}"):
        read(row * 3, row, channels=channels)


@pytest.mark.parametrize(("whole", "short"), [(0, 10_000), (1001, 9009)])
def test_a_bad_start_may_be_outweighed(whole, short):
    values, _ = read(b"1 2\n" * whole + b"1\n" * short, b"1 2\n" * 10_000)
    assert len(values) == whole + short + 10_000


def test_reading_stops_when_under_a_tenth_of_over_10000_rows_fit():
    with pytest.raises(FileError, match="most rows are like it"):
        read(b"1 2\n" * 1000 + b"1\n" * 9001, b"1 2\n" * 10_000)
