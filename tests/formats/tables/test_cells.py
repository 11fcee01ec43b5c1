import math

import pytest

from buyofu_studio.formats.tables.cells import column_key, count_numbers, number_in


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("12.5", 12.5),
        ("12,5", 12.5),
        ("−１２．５", -12.5),
        ("'-3", -3),
        ("90°", 90),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1e-3", 0.001),
    ],
)
def test_a_number_in_any_spelling(cell, number):
    assert number_in(cell) == number


@pytest.mark.parametrize(
    ("cell", "seconds"),
    [
        ("1:23.5", 83.5),
        ("2:01:23,5", 7283.5),
        ("02:01:23:15", 7283.015),
        ("00:00:01;29", 1.029),
        ("1970-01-02 00:00:01.5", 86_401.5),
        ("1970/01/02T09:00:00+09:00", 86_400),
    ],
)
def test_a_clock_time_gives_its_seconds(cell, seconds):
    assert number_in(cell) == pytest.approx(seconds, abs=1e-9)


@pytest.mark.parametrize("cell", ["", "-", "—", "?", "...", "NaN", "NA", "#N/A", "null", "None", "#DIV/0!"])
def test_a_mark_for_a_missing_value_is_nan(cell):
    assert math.isnan(number_in(cell))


@pytest.mark.parametrize("cell", ["left", "1.2.3", "Hana:LSHO", "1:75", "2024-13-01 10:00"])
def test_words_and_impossible_times_are_no_numbers(cell):
    assert number_in(cell) is None


def test_zero_counts_as_a_number_and_a_missing_value_does_not():
    assert count_numbers(["0", "1,5", "", "n/a", "left"]) == 2


@pytest.mark.parametrize("name", ["start_frame", "Start Frame", "ｓｔａｒｔ＿ｆｒａｍｅ", "start (frame)"])
def test_case_width_and_punctuation_do_not_tell_columns_apart(name):
    assert column_key(name) == "startframe"
