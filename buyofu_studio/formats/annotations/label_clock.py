"""The frames at which a table's rows start and end, whichever way their times are written."""

import re
from collections.abc import Callable, Sequence

from buyofu_studio.formats.annotations.label_columns import LabelColumns, TimeUnit
from buyofu_studio.formats.annotations.label_headings import TIME_PAIRS, unit_of
from buyofu_studio.formats.annotations.times import decimal_in, is_bare_count, seconds_in
from buyofu_studio.formats.tables.cells import TIMECODE
from buyofu_studio.formats.tables.rows import Row
from buyofu_studio.formats.tables.spreadsheet import plain_digits
from buyofu_studio.i18n import tr

Warn = Callable[[str], None]
_FRACTION = re.compile(r"[+-]?(\d*[.,](\d{1,2}|\d{4,})|(0|\d{4,})[.,]\d{3})")  # "1.200" could be thousands
_VIDEO_RATES = (30, 60, 120)
_HOUR = 3600


class Clock:
    def __init__(
        self, rows: Sequence[Row], said: LabelColumns, fps: float, frame_count: int, warn: Warn
    ) -> None:
        names = rows[0].cells.keys()
        mixed = [
            (a, b) for a in names for b in names if a.startswith("start") and b.startswith(("end", "dur"))
        ]
        self.columns = next(pair for pair in (*TIME_PAIRS, *mixed) if set(pair) <= names)
        self._fps, cells = (
            fps,
            [plain_digits(cell) for row in rows for at in self.columns if (cell := row.cells[at])],
        )
        first, second = (said.unit or unit_of(column) for column in self.columns)
        self.unit = first or second or _guessed_unit(cells, frame_count / fps, warn)
        self._units = self.unit, second or self.unit
        self._has_fractions = any(map(_FRACTION.fullmatch, cells))
        counts = [int(found[4]) for cell in cells if (found := TIMECODE.fullmatch(cell))]
        rates = (fps, *_VIDEO_RATES) if fps <= 60 else _VIDEO_RATES
        likely = (rate for rate in rates if max(counts, default=0) < rate)
        self._video_fps = said.timecode_fps or next(likely, 1000)
        if any(counts) and not said.timecode_fps:
            warn(tr("the timecode was read at {fps:g} frames a second", fps=self._video_fps))
        starts = [
            TIMECODE.fullmatch(plain_digits(cell)) for row in rows if (cell := row.cells[self.columns[0]])
        ]
        hours = min((int(found[1]) if found else 0 for found in starts), default=0)
        # Video editors begin their timelines at a whole hour.
        self._origin = _HOUR * hours * fps if _HOUR * hours * fps >= frame_count else 0
        if self._origin:
            warn(tr("the timecode was counted from {hours:02d}:00:00:00", hours=hours))

    def span(self, row: Row) -> tuple[int, int]:
        start, other = (
            self._frames(row, column, unit) for column, unit in zip(self.columns, self._units, strict=True)
        )
        end = start + other if self.columns[1].startswith("duration") else other
        return round(start - self._origin), round(end - self._origin)

    def _frames(self, row: Row, column: str, unit: TimeUnit) -> float:
        cell = row.cells[column]
        if code := TIMECODE.fullmatch(plain_digits(cell)):
            hours, minutes, seconds, frames = map(int, code.groups())
            return (_HOUR * hours + 60 * minutes + seconds + frames / self._video_fps) * self._fps
        if unit != TimeUnit.SECONDS:
            count = decimal_in(cell) if self._has_fractions or "e" in cell.lower() else None
            count = row.whole_number(column) if count is None else count
            return count if unit == TimeUnit.FRAMES else count / 1000 * self._fps
        if (time := seconds_in(cell)) is None:
            raise row.error(
                tr('{column} is "{cell}"; write a time like 83.5 or 1:23.5', column=column, cell=cell)
            )
        return time * self._fps


def _guessed_unit(cells: Sequence[str], seconds: float, warn: Warn) -> TimeUnit:
    """Under a header that names none. Whole numbers are frames if, as seconds, most would miss the take."""
    if not all(map(is_bare_count, cells)):
        return TimeUnit.SECONDS
    if 2 * sum((decimal_in(cell) or 0) > seconds + 1 for cell in cells) >= len(cells):
        warn(tr("start and end were read as frames; for seconds, name them start_s and end_s"))
        return TimeUnit.FRAMES
    warn(tr("start and end were read as seconds; for frames, name them start_frame and end_frame"))
    return TimeUnit.SECONDS
