import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.formats.text.number_rows import parse_rows


@given(st.lists(st.floats(-1e9, 1e9), min_size=1), st.sampled_from(["{!r}", "{:f}", "{:+.3E}", "{:.0f}."]))
def test_numbers_are_read_as_python_reads_them(numbers, spelling):
    words = [spelling.format(number) for number in numbers]
    values, _, _ = parse_rows(" ".join(words).encode() + b"\n", len(words), False)
    np.testing.assert_allclose(values[0], [float(word) for word in words], rtol=1e-7, atol=1e-30)


def test_every_row_reports_its_width_and_line():
    values, widths, lines = parse_rows(b"1 2\n\n# note\n3\n4 5 6\n7-8\n", 2, False)
    assert values.tolist() == [[1, 2], [7, -8]]
    assert (widths.tolist(), lines.tolist()) == ([2, 1, 3, 2], [0, 3, 4, 5])


@given(st.text("01-+.,e#/ \nx"), st.integers(1, 4), st.booleans())
def test_any_text_gives_one_row_of_values_for_each_whole_row(text, width, decimal_comma):
    values, widths, _ = parse_rows(text.encode() + b"\n", width, decimal_comma)
    assert len(values) == np.count_nonzero(widths == width)
    assert not np.isinf(values).any()


def row_of(text, decimal_comma=False):
    line = text.encode() + b"\n"
    _, (width,), _ = parse_rows(line, 1, decimal_comma)
    (row,), _, _ = parse_rows(line, int(width), decimal_comma)
    return row


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("1234567 890", [1234567, 890]),
        ("-1.25 +2.5 .5 -.75 3.", [-1.25, 2.5, 0.5, -0.75, 3]),
        ("1e3 2.5E+2 -4e-2 1e-007 12.5e0", [1000, 250, -0.04, 1e-7, 12.5]),
        ("1,2;3\t4  5\r", [1, 2, 3, 4, 5]),
        ("0.0-7.5+2-1e1-3", [0, -7.5, 2, -10, -3]),
        ("9e11 -9e11 1e-400 0e400", [9e11, -9e11, 0, 0]),
    ],
)
def test_every_spelling_and_separator(text, numbers):
    np.testing.assert_allclose(row_of(text), numbers, rtol=1e-7)


def test_a_decimal_comma_is_no_separator_and_a_point_still_counts():
    assert row_of("1,5;-2,25 3.5", decimal_comma=True).tolist() == [1.5, -2.25, 3.5]


@pytest.mark.parametrize(
    "word",
    [
        "nan",
        "-inf",
        "x",
        "-",
        ".",
        "e5",
        "1e",
        "1e+",
        "1x",
        "1.2.3",
        "1.#QNAN",
        "#",
        "/",
        "1e12",
        "-1e400",
        "x1-2",
    ],
)
def test_what_is_no_finite_number_is_one_missing_value(word):
    np.testing.assert_array_equal(row_of(f"1 {word} 2"), [1, np.nan, 2])


def test_a_number_glued_to_a_word_is_still_read():
    np.testing.assert_array_equal(row_of("nan-2.5 3"), [np.nan, -2.5, 3])


def test_comments_may_be_indented_and_of_any_length():
    values, _, lines = parse_rows(b"#\n1 2\n // 8 9\n3 4\n#9\n5 6\n", 2, False)
    assert (values.tolist(), lines.tolist()) == ([[1, 2], [3, 4], [5, 6]], [1, 3, 5])


def test_rows_of_the_wrong_width_leave_no_trace_in_the_values():
    values, widths, _ = parse_rows(b"1 2 3\n9\n9 9 9 9 9\n4 5 6\n9 9\n", 3, False)
    assert (values.tolist(), widths.tolist()) == ([[1, 2, 3], [4, 5, 6]], [3, 1, 5, 3, 2])


def test_many_short_lines_take_no_room_as_wide_rows():
    values, widths, _ = parse_rows(b"1\n" * 100, 1000, False)
    assert (values.shape, len(widths)) == ((0, 1000), 100)
    assert values.base.nbytes < 10_000
