"""The frame rate that a rounded, or wrong, frame time stands for."""

from decimal import Decimal, InvalidOperation

from buyofu_studio.i18n import tr
from buyofu_studio.motion.recording import FASTEST_FPS, SLOWEST_FPS

_ASSUMED_FPS = 30.0
_EXACT_PLACES = 10  # zeros up to here are meant: 0.0080000000 is 125 frames a second, and 0.008 is 120
# The commonest first, for a frame time so coarsely rounded that it fits several.
_USUAL_RATES = (30, 60, 120, 24, 25, 50, 100, 240, 90, 72, 80, 48, 15, 12, 20, 10, 200, 250, 180, 360, 480)


def rate_of(frame_time: str) -> tuple[float, str | None]:
    """Frames per second for the frame time as it is spelled, and a warning if that needed a repair."""
    try:
        written = Decimal(frame_time.replace(",", "."))
    except InvalidOperation:
        written = Decimal(0)
    seconds = float(written) if written.is_finite() else 0.0
    if 1 / FASTEST_FPS <= seconds <= 1 / SLOWEST_FPS:
        rate = _unrounded(seconds, _last_digit(written))
        if abs(rate * seconds - 1) < 2e-3:
            return rate, None
        return rate, tr(
            "The frame time {time} looks rounded; it was read as {fps:g} frames a second.",
            time=frame_time,
            fps=rate,
        )
    # Some writers give the rate, or milliseconds, in place of seconds.
    meant = (rate for rate in _USUAL_RATES if min(abs(seconds - rate), abs(seconds - 1000 / rate)) < 0.1)
    rate = float(next(meant, _ASSUMED_FPS))
    return rate, tr(
        "The frame time “{time}” cannot be right; {fps:g} frames a second was assumed.",
        time=frame_time,
        fps=rate,
    )


def _last_digit(written: Decimal) -> float:
    is_exact = int(written.as_tuple().exponent) <= -_EXACT_PLACES
    return 10.0 ** int((written if is_exact else written.normalize()).as_tuple().exponent)


def _unrounded(seconds: float, last_digit: float) -> float:
    if any(abs(rate * seconds - 1) < 1e-5 for rate in _USUAL_RATES):
        return float(round(1 / seconds))
    fitting = (rate for rate in _USUAL_RATES if abs(1 / rate - seconds) < min(last_digit, 0.12 * seconds))
    return float(next(fitting, 1 / seconds))
