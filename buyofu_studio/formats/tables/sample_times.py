"""Evenly spaced frames from the times at which a device happened to take its samples."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from buyofu_studio.formats.tables.rows import column_key
from buyofu_studio.i18n import tr
from buyofu_studio.motion.recording import FASTEST_FPS, SLOWEST_FPS
from buyofu_studio.numerics.arrays import Floats

_TIME = re.compile(r"(t|time|timestamp|seconds|時間|時刻)(s|sec|seconds|秒|(?P<milli>ms|msec|ミリ秒))?")
_ASSUMED_FPS = 30.0
_LONGEST_GAP = 300  # frames: a longer one is a pause in the recording, and is closed up
_MOST_ROWS_AT_ONE_TIME = 100


def time_column(names: Sequence[str]) -> tuple[int, float] | None:
    """The column of times, and its unit in seconds."""
    for column, name in enumerate(names):
        if heading := _TIME.fullmatch(column_key(name)):
            return column, 0.001 if heading["milli"] else 1.0
    return None


def even_frames(times: Floats | None, count: int, warn: Callable[[str], None]) -> tuple[Floats, float]:
    """The fractional row of each frame, and the frame rate, for `count` rows at `times` in seconds."""
    rows = np.arange(count, dtype=float)
    steps = np.zeros(0) if times is None else np.diff(times)
    usual = float(np.median(steps[steps > 0])) if (steps > 0).any() else 0.0
    if usual > 1 / SLOWEST_FPS:
        warn(tr("The times were read as milliseconds."))
        steps, usual = steps / 1000, usual / 1000
    if not 1 / FASTEST_FPS <= usual <= 1 / SLOWEST_FPS:
        warn(tr("The table has no usable times; {fps:g} frames a second was assumed.", fps=_ASSUMED_FPS))
        return rows, _ASSUMED_FPS
    if (jumps := (steps < 0) | (steps > _LONGEST_GAP * usual)).any():
        warn(tr("Time runs back or leaps in {count} place(s); the pieces were joined.", count=jumps.sum()))
    elapsed = np.concatenate([[0], np.cumsum(np.where(jumps, usual, steps))])
    # Times are rounded, so the whole span tells the rate better than any one step.
    span, has_gaps = elapsed[-1], (steps[~jumps] > 1.6 * usual).any()
    if not has_gaps and np.abs(elapsed - rows * span / (count - 1)).max() < 0.6 * usual:
        return rows, _rate(span / (count - 1), count)
    ordinary = steps[~jumps & (steps <= 1.6 * usual)]
    fps = _rate(max(float(ordinary.mean()), usual / _MOST_ROWS_AT_ONE_TIME), len(ordinary))
    warn(tr("The times are uneven or have gaps; the rows were resampled at {fps:g} a second.", fps=fps))
    return np.interp(np.arange(round(span * fps) + 1) / fps, elapsed, rows), fps


def _rate(step: float, count: int) -> float:
    """A whole rate, if that would move the last of `count` frames by less than a fifth of a frame."""
    whole = round(1 / step)
    return float(whole if abs(whole * step - 1) < min(0.2 / count, 0.01) else 1 / step)
