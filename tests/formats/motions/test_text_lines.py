from pathlib import Path

import numpy as np
import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.text_lines import check_extent, listed, numbered_lines, numbers
from buyofu_studio.formats.text import streams

PATH = Path("take.htr")


@pytest.mark.parametrize("piece", [4, 1000])
def test_blank_lines_are_counted_but_not_given(tmp_path, monkeypatch, piece):
    monkeypatch.setattr(streams, "_PIECE", piece)
    (tmp_path / "take").write_bytes(b"one\n\n \t\nfour\r\nfive")
    assert list(numbered_lines(tmp_path / "take")) == [(1, "one"), (4, "four"), (5, "five")]


@pytest.mark.parametrize("piece", [16, 1000])
@pytest.mark.parametrize(("encoding", "count"), [("utf-8", 0), ("cp932", 1)])
def test_a_guessed_encoding_is_reported_once(tmp_path, monkeypatch, encoding, count, piece):
    monkeypatch.setattr(streams, "_PIECE", piece)
    path, warnings = tmp_path / "take", []
    path.write_bytes("右のてくび\n".encode(encoding) * 3)
    assert (
        list(numbered_lines(path, warnings=warnings))[2] == list(numbered_lines(path))[2] == (3, "右のてくび")
    )
    assert ["not UTF-8" in warning for warning in warnings] == [True] * count


def test_words_and_a_devices_marks_for_none_are_nan():
    found = numbers(["1,5", "-9e11", "1e12", "-1e12", "inf", "x", ""])
    np.testing.assert_array_equal(found, [1.5, -9e11, *[np.nan] * 5])


def test_2000_points_are_the_most():
    check_extent(PATH, 1, 2000)
    with pytest.raises(FileError, match=r"take\.htr, line 7: .* limit of 2000"):
        check_extent(PATH, 1, 2001, 7)


def test_400_million_values_are_the_most():
    check_extent(PATH, 1_333_333, 100)
    with pytest.raises(FileError, match=r"take\.htr, line 7: .* limit of 400,000,000"):
        check_extent(PATH, 1_333_334, 100, 7)


def test_five_names_are_listed():
    assert (listed("abcde"), listed("abcdef")) == ("a, b, c, d, e", "a, b, c, d, e, …")
