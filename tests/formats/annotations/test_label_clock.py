import pytest

from buyofu_studio.formats.annotations.label_columns import TimeUnit
from tests.formats.annotations.small_labels import tiers
from tests.formats.text.files import refused


@pytest.fixture
def spans(labels):
    """The frames of each row of two times, and the warnings."""

    def spans(header, *rows, **options):
        found = labels(f"{header};code\n" + "".join(f"{row};bow\n" for row in rows), **options)
        return [span[:2] for span in tiers(found)[""]], list(found.warnings)

    return spans


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("start_frame;end_frame", "1,200;1,250"),
        ("start_frame;end_frame", "1199.6;1250.4"),
        ("start_frame;end_frame", "1.2E3;1250"),
        ("開始フレーム;長さ（秒）", "1200;5"),
        ("Begin time;sec end", "2:00;125"),
        ("start_ms;End Time - msec", "120000;125,000"),
        ("start_s;duration_ms", "120;5000"),
        ("start_frame;duration", "1200;50"),
        ("start;duration_frame", "1200;50"),
        ("start;end", "2:00;125"),
    ],
)
def test_each_column_is_read_in_its_own_unit_or_else_in_its_partners(spans, header, row):
    assert spans(header, row) == ([(1200, 1250)], [])


def test_columns_that_are_pointed_out_may_differ_in_their_units(labels):
    found = labels("tag,start_frame,end_s\nbow,10,2\n", start=1, end=2, labels=(0,))
    assert tiers(found) == {"tag": [(10, 20, "bow")]}


def test_a_unit_that_is_said_overrules_the_headers_without_complaint(spans):
    assert spans("start time;end time", "10;20", unit=TimeUnit.FRAMES) == ([(10, 20)], [])


@pytest.mark.parametrize(
    ("rows", "unit", "expected"),
    [
        (["0;9"], "seconds", [(0, 90)]),
        (["0;10"], "frames", [(0, 10)]),
        (["1;2", "3;40"], "seconds", [(10, 20), (30, 400)]),
        (["1;2", "30;40"], "frames", [(1, 2), (30, 40)]),
    ],
)
def test_whole_numbers_are_frames_if_half_would_miss_the_take_by_over_a_second(spans, rows, unit, expected):
    found, (warning,) = spans("start;end", *rows)
    assert found == expected
    assert warning.startswith(f"start and end were read as {unit}")


@pytest.mark.parametrize(
    ("fps", "frames", "rate"),
    [
        (25, 24, 25),
        (25, 25, 30),
        (60, 15, 60),
        (61, 15, 30),
        (100, 29, 30),
        (100, 30, 60),
        (100, 60, 120),
        (120, 90, 120),
        (100, 120, 1000),
    ],
)
def test_timecode_runs_at_the_takes_rate_or_the_slowest_video_rate_that_fits(spans, fps, frames, rate):
    assert spans("in;out", f"00:00:00:00;00:00:02:{frames}", fps=fps) == (
        [(0, round((2 + frames / rate) * fps))],
        [f"the timecode was read at {rate} frames a second"],
    )


def test_the_rate_of_timecode_goes_unremarked_if_it_is_said_or_does_not_matter(spans):
    assert spans("in;out", "00:00:00:00;02:03:04:25", timecode_fps=50) == ([(0, 73_845)], [])
    assert spans("in;out", "00:00:01:00;00:00:02:00") == ([(10, 20)], [])


def test_timecode_is_counted_from_its_first_hour_only_if_the_take_is_over_by_then(spans):
    rows = "02:00:01:00;02:00:02:00", "03:00:00:00;03:00:01:00"
    assert spans("in;out", *rows, frame_count=72_000) == (
        [(10, 20), (36_000, 36_010)],
        ["the timecode was counted from 02:00:00:00"],
    )
    assert spans("in;out", rows[0], frame_count=72_001) == ([(72_010, 72_020)], [])


def test_a_duration_in_timecode_has_no_part_in_finding_the_first_hour(spans):
    assert spans("in;duration", "01:00:01:00;00:00:02:00")[0] == [(10, 30)]


def test_a_table_without_any_start_has_no_first_hour(labels):
    assert labels("in,out,code\n,2.5,bow\n").warnings == ("line 2: left out, as it has no start or no end",)


@pytest.mark.parametrize(
    ("header", "cell", "advice"),
    [("start_s;end_s", "soon", "a time"), ("start_frame;end_frame", "1.200", "a whole number")],
)
def test_a_cell_that_is_no_time_is_refused_with_its_line(spans, path, header, cell, advice):
    with refused(path, f'is "{cell}"; write {advice}', 3):
        spans(header, "1;2", f"3;{cell}")


def test_one_row_past_the_end_in_three_leaves_whole_numbers_seconds(spans):
    assert spans("start;end", "1;2", "3;4", "30;40")[0] == [(10, 20), (30, 40), (300, 400)]
