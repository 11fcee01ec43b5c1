import pytest

from buyofu_studio.formats.motions.frame_rate import rate_of

RATES = [10, 12, 15, 20, 24, 25, 30, 48, 50, 60, 72, 80, 90, 100, 120, 180, 200, 240, 250, 360, 480]


def test_a_frame_time_within_its_last_digit_of_a_usual_rate_is_that_rate():
    assert [rate_of(f"{1 / rate:.3g}")[0] for rate in RATES] == RATES


@pytest.mark.parametrize(
    ("time", "fps"),
    [
        ("0,0333", 30),
        ("0.0333333333", 30),
        ("0.0335", 1 / 0.0335),
        ("0.0080000000", 125),
        ("0.0001", 10_000),
        ("5", 0.2),
    ],
)
def test_a_frame_time_that_needs_no_comment(time, fps):
    assert rate_of(time) == (pytest.approx(fps, rel=1e-12), None)


@pytest.mark.parametrize(
    ("time", "fps"), [("0.0083", 120), ("0.0138", 72), ("0.008000000", 120), ("0.002", 480)]
)
def test_a_coarsely_rounded_frame_time_is_reported(time, fps):
    assert rate_of(time) == (
        fps,
        f"The frame time {time} looks rounded; it was read as {fps} frames a second.",
    )


def test_a_usual_rate_in_place_of_the_frame_time_is_recognised():
    rates = [rate for rate in RATES if rate not in (10, 20)]  # these are likelier as milliseconds
    assert [rate_of(str(rate))[0] for rate in rates] == rates


@pytest.mark.parametrize(
    ("time", "fps"),
    [
        *[("59.94", 60), ("16.7", 60), ("83.3", 12), ("10", 100), ("20", 50)],
        *[(time, 30) for time in ("59.8", "16.9", "5.2", "0.00009", "inf", "soon")],
    ],
)
def test_an_impossible_frame_time_is_a_rate_or_milliseconds_or_else_30(time, fps):
    assert rate_of(time) == (
        fps,
        f"The frame time “{time}” cannot be right; {fps} frames a second was assumed.",
    )
