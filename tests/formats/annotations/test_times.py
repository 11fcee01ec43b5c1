import pytest

from buyofu_studio.formats.annotations.times import decimal_in, is_bare_count, seconds_in


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("83,5", 83.5),
        (" −.5 ", -0.5),
        ("1,200", 1.2),
        ("1,200.5", 1200.5),
        ("1.200.300,5", 1_200_300.5),
        ("2E3", 2000),
    ],
)
def test_thousands_are_grouped_only_before_decimals(cell, number):
    assert decimal_in(cell) == number


@pytest.mark.parametrize(
    "cell", ["3683.5", "61:23.5", "1:01:23,500", "１時間１分２３．５秒", "1h 1min 23.5s", "3683.5 sec"]
)
def test_every_spelling_of_a_time_gives_its_seconds(cell):
    assert seconds_in(cell) == 3683.5


@pytest.mark.parametrize("cell", ["", "bow", "nan", "inf", "1:60", "1:61:00", "1,200,5", "00:00:01:15"])
def test_what_is_no_time(cell):
    assert seconds_in(cell) is None


def test_only_a_whole_number_could_count_either_frames_or_seconds():
    cells = {"12": True, "12.0": True, "12.5": False, "0:12": False, "12s": False}
    assert {cell: is_bare_count(cell) for cell in cells} == cells
