import numpy as np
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
