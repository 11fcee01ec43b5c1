import numpy as np
import pytest

from buyofu_studio.formats.tables.sample_times import (
    even_frames,
    frame_column,
    frames_of_rows,
    seconds_of,
    time_column,
)

NAN = np.nan
JOINED = "Time runs back or leaps in {} place(s); the pieces were joined."
RESAMPLED = "The times are uneven or have gaps; the rows were resampled at {} a second."


def seconds(written, heading="time", cells=()):
    heard = []
    return seconds_of(np.array(written, float), heading, cells, heard.append), heard


def frames(*numbers):
    heard = []
    return frames_of_rows(np.array(numbers, float), heard.append).tolist(), heard


def evened(steps, unit=0.25, **options):
    """The rows, the rate and the warnings, for samples that are `steps` times `unit` seconds apart."""
    heard, times = [], unit * np.cumsum([0, *steps])
    rows, fps = even_frames(times, len(times), heard.append, **options)
    return rows.tolist(), fps, heard


@pytest.mark.parametrize(
    "name", ["t", "Time (s)", "timestamp_ms", "Elapsed", "time in seconds", "ms", "時刻"]
)
def test_a_column_of_times_is_known_by_its_name(name):
    assert time_column(["", "s", "thumb", name, "time"]) == 3


@pytest.mark.parametrize("name", ["Frame#", "frame_index", "coords", "フレーム番号"])
def test_a_column_of_frame_numbers_is_known_by_its_name(name):
    assert frame_column(["frame rate", name]) == 1
    assert frame_column(["frame rate"]) is None


@pytest.mark.parametrize(
    ("heading", "step"), [("time (s)", 1), ("time_ms", 0.001), ("Time [µs]", 1e-6), ("ナノ秒", 1e-9)]
)
def test_a_stated_unit_is_believed(heading, step):
    times, heard = seconds([7, 8, 9], heading)
    assert (times, heard) == (pytest.approx([0, step, 2 * step]), [])


@pytest.mark.parametrize(
    ("step", "interval", "unit"),
    [
        (1.5, 0.0015, "milliseconds"),
        (499, 0.499, "milliseconds"),
        (500, 0.0005, "microseconds"),
        (149_999, 0.149_999, "microseconds"),
        (150_000, 0.015, "ticks of 100 nanoseconds"),
        (999_999, 0.099_999_9, "ticks of 100 nanoseconds"),
        (1_000_000, 0.001, "nanoseconds"),
    ],
)
def test_an_unstated_unit_is_the_one_that_gives_a_likely_rate(step, interval, unit):
    times, heard = seconds([5, 5 + step, 5 + 2 * step])
    assert (times, heard) == (pytest.approx([0, interval, 2 * interval]), [f"The times were read as {unit}."])


def test_steps_under_one_are_seconds_without_remark():
    times, heard = seconds([3, 3.75])
    assert (times.tolist(), heard) == ([0, 0.75], [])


def test_repeated_times_do_not_hide_the_unit():
    assert seconds([0, 0, 0, 20, 20])[0] == pytest.approx([0, 0, 0, 0.02, 0.02])


def test_a_clock_that_stands_still_gives_zeros():
    assert seconds([4, 4, 4])[0].tolist() == [0, 0, 0]


@pytest.mark.parametrize("written", [[1, 2, 3], [1, NAN, 3], [0.5], [NAN, 0.5, np.inf, 1e20]])
def test_a_count_of_frames_or_a_single_time_is_no_clock(written):
    assert seconds(written) == (None, [])


@pytest.mark.parametrize("first", ["59", "0:59"])
def test_times_written_with_colons_are_seconds_whatever_their_step(first):
    assert seconds([59, 60, 61], cells=[first, "1:00"])[0].tolist() == [0, 1, 2]


def test_timecode_runs_at_the_rate_at_which_its_frames_wrap():
    times, _ = seconds([7.022, 7.024, 8.000, 8.001], cells=["00:00:07:22"])
    assert times == pytest.approx([0, 0.08, 0.12, 0.16])


def test_missing_times_are_filled_between_and_beyond_the_known_ones():
    times, _ = seconds([NAN, 2, NAN, 2.5, 2.75, 3.5, NAN])
    assert times.tolist() == [-0.25, 0, 0.25, 0.5, 0.75, 1.5, 1.75]


@pytest.mark.parametrize(
    ("numbers", "expected"),
    [
        ((5, 6, 9, 10), [0, 1, 4, 5]),
        ((0, 3, 6, 12), [0, 1, 2, 4]),
        ((0, 3, 6), [0, 1, 2]),
        ((0, 3), [0, 3]),  # one step shows no stride
        ((1, 2, 36_002), [0, 1, 36_001]),
        ((1, 2, 4, NAN, 7, 8), [0, 1, 3, 4, 5, 6]),
        ((0, 2, 4, 6, NAN), [0, 1, 2, 3, 4]),
        ((7,), [0]),
    ],
)
def test_skipped_frame_numbers_stay_gaps_but_a_steady_stride_is_none(numbers, expected):
    assert frames(*numbers) == (expected, [])


@pytest.mark.parametrize("number", [1, 4, 6.5, 36_005])
def test_frame_numbers_that_run_back_repeat_or_leap_are_joined(number):
    assert frames(1, 2, 4, number) == (
        [0, 1, 3, 4],
        ["Frame numbers run back or leap in 1 place(s); the pieces were joined."],
    )


def test_numbers_that_are_sound_only_half_of_the_time_count_no_frames():
    assert frames(1, 2, 5, 5, 5) == ([0, 1, 2, 3, 4], [])


@pytest.mark.parametrize("fps", [0.2, 12.5, 120, 10_000])
def test_even_times_keep_their_rows(fps):
    assert evened([1], 1 / fps) == ([0, 1], pytest.approx(fps), [])


@pytest.mark.parametrize("step", [0, -0.1, 5.1, 0.000_09])
def test_without_usable_times_30_frames_a_second_are_assumed(step):
    assert evened([1, 1], step) == (
        [0, 1, 2],
        30,
        ["The table has no usable times; 30 frames a second was assumed."],
    )


def test_no_times_at_all_are_as_good_as_unusable_ones():
    rows, fps = even_frames(None, 3, lambda message: None)
    assert (rows.tolist(), fps) == ([0, 1, 2], 30)


@pytest.mark.parametrize(
    ("count", "true", "given"), [(100, 30.05, 30), (100, 30.07, 30.07), (5, 30.27, 30), (5, 30.33, 30.33)]
)
def test_a_rate_is_made_whole_if_that_moves_no_frame_by_a_fifth_nor_the_rate_by_a_hundredth(
    count, true, given
):
    assert evened([1] * (count - 1), 1 / true)[1] == pytest.approx(given)


def test_rounded_times_give_the_rate_of_their_whole_span():
    assert evened([3, 4, 3] * 3, 0.01) == (list(range(10)), 30, [])


def test_rows_that_share_a_coarse_time_are_spread_evenly():
    assert evened([0, 1, 0, 1, 0], 0.1) == ([0, 1, 2, 3, 4, 5], 25, [])


def test_a_step_of_one_and_a_half_is_jitter_and_a_longer_one_is_a_gap():
    assert evened([1, 1, 1.5, 1, 1]) == ([0, 1, 2, 3, 4, 5], pytest.approx(5 / 1.375), [])
    assert evened([1, 1, 1.75, 1, 1]) == (
        pytest.approx([0, 1, 2, 2 + 1 / 1.75, 3.25, 4.25, 5]),
        4,
        [RESAMPLED.format(4)],
    )


def test_a_clock_that_drifts_by_a_frame_is_resampled_at_its_mean_rate():
    rows, fps, heard = evened([4, 4, 4, 4, 4, 4, 6, 6, 6, 6], 1 / 48)
    assert (fps, heard) == (10, [RESAMPLED.format(10)])
    assert rows == pytest.approx([0, 1.2, 2.4, 3.6, 4.8, 6, 6.8, 7.6, 8.4, 9.2, 10])


def test_time_that_runs_back_is_joined_with_one_usual_step():
    assert evened([1, -0.5, 1, -9, 1]) == ([0, 1, 2, 3, 4, 5], 4, [JOINED.format(2)])


def test_a_join_and_a_gap_are_both_told():
    assert evened([1, -9, 1, 2, 1]) == ([0, 1, 2, 3, 3.5, 4, 5], 4, [JOINED.format(1), RESAMPLED.format(4)])


@pytest.mark.parametrize(("options", "longest"), [({}, 300), ({"keeps_gaps": True}, 36_000)])
def test_a_pause_is_closed_up_but_a_dance_keeps_far_longer_gaps_than_a_glove(options, longest):
    rows, fps, _ = evened([1, longest, 1], **options)
    assert (len(rows), fps) == (longest + 3, 4)
    assert evened([1, longest + 1, 1], **options) == ([0, 1, 2, 3], 4, [JOINED.format(1)])


def test_a_table_that_is_nearly_all_gaps_keeps_only_those_of_up_to_ten_frames():
    steps = [1, 1, 1, 1, 1, 10, 11, 18_000]  # with one more, 10 rows: they may span 36,100 frames
    assert len(evened([*steps, 18_074], keeps_gaps=True)[0]) == 36_101
    rows, _, heard = evened([*steps, 18_075], keeps_gaps=True)
    assert (len(rows), heard[0]) == (1 + 5 + 10 + 3, JOINED.format(3))


def test_a_leap_that_is_closed_up_does_not_count_against_the_gaps_that_are_kept():
    rows, _, heard = evened([1, 1, 1, 20, 100_000], keeps_gaps=True)
    assert (len(rows), heard[0]) == (1 + 3 + 20 + 1, JOINED.format(1))


def test_a_burst_of_rows_at_one_time_gives_at_most_100_frames():
    rows, fps, _ = evened([*[0] * 299, 1, *[0] * 299, 1, *[0] * 299], 0.5)
    assert (len(rows), fps) == (201, 200)
