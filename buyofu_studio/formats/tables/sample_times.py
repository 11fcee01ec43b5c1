"""Evenly spaced frames from the times at which a device happened to take its samples."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from buyofu_studio.formats.tables.cells import TIMECODE, column_key
from buyofu_studio.i18n import tr
from buyofu_studio.i18n import translatable as _
from buyofu_studio.motion.recording import FASTEST_FPS, SLOWEST_FPS
from buyofu_studio.numerics.arrays import Floats, Ints

_UNITS = {
    1.0: "s|sec|secs|seconds|秒",
    1e-3: "ms|msec|millis|milliseconds|ミリ秒",
    1e-6: "us|μs|usec|micros|microseconds|マイクロ秒",
    1e-9: "ns|nsec|nanos|nanoseconds|ナノ秒",
}
_TIME = re.compile(
    r"(?:t|(?:elapsed|unix|relative|frame|video|date)?time(?:stamp|code)?|elapsed|clock|時間|時刻|経過時間|タイムスタンプ|(?=..))"
    rf"(?:in)?(?P<unit>{'|'.join(_UNITS.values())})?"
)
_COUNTER = re.compile(r"frames?(no|num|number|id|idx|index)?|coords|フレーム(番号)?")
# The unit that gives a likely rate, by the least step in it. Windows' clock ticks every 100 ns.
_UNITS_BY_STEP = ((1e6, 1e-9), (1.5e5, 1e-7), (500, 1e-6), (1, 1e-3))
_UNIT_NOTES = {
    1e-3: _("The times were read as milliseconds."),
    1e-6: _("The times were read as microseconds."),
    1e-7: _("The times were read as ticks of 100 nanoseconds."),
    1e-9: _("The times were read as nanoseconds."),
}
_ASSUMED_FPS = 30.0
_PAUSE = 300  # frames: a longer gap in a glove's table is a pause in the recording, and is closed up
_LONGEST_ABSENCE = 36_000  # frames for which a dancer may be out of view
_MOST_ROWS_AT_ONE_TIME = 100
Warn = Callable[[str], None]


def time_column(names: Sequence[str]) -> int | None:
    return next((column for column, name in enumerate(names) if _TIME.fullmatch(column_key(name))), None)


def frame_column(names: Sequence[str]) -> int | None:
    return next((column for column, name in enumerate(names) if _COUNTER.fullmatch(column_key(name))), None)


def seconds_of(written: Floats, heading: str, cells: Sequence[str], warn: Warn) -> Floats | None:
    """A column of times in seconds from its first, with gaps filled. `cells` are a few, as written."""
    known = np.flatnonzero(np.abs(written) < 1e19)
    if len(known) < 2:
        return None
    times = written[known]
    if cells and TIMECODE.fullmatch(cells[0]):
        frames = np.rint(times % 1 * 1000)
        times = np.floor(times) + frames / (frames.max() + 1)
    times, steps = times - times[0], np.diff(times) / np.diff(known)
    step = float(np.median(steps[steps > 0])) if (steps > 0).any() else 0.0
    stated = (found := _TIME.fullmatch(column_key(heading))) and found["unit"]
    if stated or any(":" in cell for cell in cells):
        unit = next((unit for unit, words in _UNITS.items() if stated in words.split("|")), 1.0)
    elif step == 1:
        return None  # these count frames: no capture runs at one a second, and few at a thousand
    elif (unit := next((unit for least, unit in _UNITS_BY_STEP if step >= least), 1.0)) != 1:
        warn(tr(_UNIT_NOTES[unit]))
    rows = np.arange(len(written))
    filled: Floats = np.interp(rows, known, times) + step * (rows - rows.clip(known[0], known[-1]))
    return filled * unit


def frames_of_rows(numbers: Floats, warn: Warn) -> Ints:
    """Each row's frame, from 0, so that skipped numbers stay gaps. A steady stride is no gap."""
    with np.errstate(all="ignore"):
        steps = np.diff(numbers)
    is_sound = (steps >= 1) & (steps <= _LONGEST_ABSENCE) & (steps == np.rint(steps))
    if 2 * is_sound.sum() <= len(steps):
        return np.arange(len(numbers))
    whole = np.where(is_sound, steps, 0).astype(int)
    if breaks := int((~is_sound & ~np.isnan(steps)).sum()):
        warn(tr("Frame numbers run back or leap in {count} place(s); the pieces were joined.", count=breaks))
    stride = int(np.gcd.reduce(whole)) if is_sound.sum() > 1 else 1
    return np.concatenate([[0], np.cumsum(np.maximum(whole // stride, 1))])


def even_frames(
    times: Floats | None, count: int, warn: Warn, *, keeps_gaps: bool = False
) -> tuple[Floats, float]:
    """The fractional row of each frame, and the frame rate, for `count` rows at `times` in seconds.

    A dance `keeps_gaps` that are long too, or it would run early against its music.
    """
    rows = np.arange(count, dtype=float)
    steps = np.zeros(0) if times is None else np.diff(times)
    usual = float(np.median(steps[steps > 0])) if (steps > 0).any() else 0.0
    if not 1 / FASTEST_FPS <= usual <= 1 / SLOWEST_FPS:
        warn(tr("The table has no usable times; {fps:g} frames a second was assumed.", fps=_ASSUMED_FPS))
        return rows, _ASSUMED_FPS
    longest = _LONGEST_ABSENCE if keeps_gaps else _PAUSE
    if steps[steps <= longest * usual].sum() > (10 * count + _LONGEST_ABSENCE) * usual:
        longest = 10  # a table that is nearly all gaps would fill the memory
    if (jumps := (steps < 0) | (steps > longest * usual)).any():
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
