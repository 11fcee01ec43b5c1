"""Reading a CSV table of positions, or of a position and a rotation for each sensor."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.jointed import turns_about
from buyofu_studio.formats.motions.options import ReadOptions
from buyofu_studio.formats.motions.points.marker_takes import marker_take
from buyofu_studio.formats.motions.points.sensor_columns import Sensor, sensors_in
from buyofu_studio.formats.motions.text_lines import LARGEST_NUMBER, check_extent, listed
from buyofu_studio.formats.tables.number_table import NumberTable, read_number_table
from buyofu_studio.formats.tables.rows import column_key
from buyofu_studio.formats.tables.sample_times import even_frames, time_column
from buyofu_studio.formats.tables.spreadsheet import as_text
from buyofu_studio.formats.text.streams import whole_lines
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats, lengths
from buyofu_studio.progress import Progress, within

_COUNTERS = ("", "frame", "frames", "index", "フレーム")


def read_sensor_table(path: Path, options: ReadOptions, progress: Progress) -> Motion:
    tables, warnings = _tables(path, within(progress, 0, 0.8)), list[str]()
    table = next(tables)
    sensors, timed = sensors_in(table.names), time_column(table.names)
    check_extent(path, 0, len(sensors))
    used = [column for sensor in sensors for column in sensor.position + sensor.rotation]
    used += timed[:1] if timed and table.is_numeric(timed[0]) else []
    _report_reading(table, used, warnings)
    blocks = [_numbers(table, used)]
    for table in tables:
        blocks.append(_numbers(table, used))
        check_extent(path, sum(map(len, blocks)), len(sensors), table.lines[-1])
    values = np.concatenate(blocks)
    rows, fps = np.arange(len(values), dtype=float), options.fps
    times = None if timed is None else _times(values[:, timed[0]] * timed[1])
    if times is not None or fps is None:
        rows, fps = even_frames(times, len(values), warnings.append)
        check_extent(path, len(rows), len(sensors))
    names = [name[1:] if as_text(name[1:]) == name else name for name in (sensor.name for sensor in sensors)]
    places, turns = values[:, [sensor.position for sensor in sensors]], _turns(sensors, values, warnings)
    motion = marker_take(path, names, places, options.fps or fps, warnings, within(progress, 0.8, 1), turns)
    return motion if np.array_equal(rows, range(len(motion))) else motion.at(rows, motion.fps)


def _tables(path: Path, progress: Progress) -> Iterator[NumberTable]:
    """The table a piece at a time, as its cells would take ten times the file's size in memory."""
    pieces = whole_lines(path, progress)
    first = next(pieces, b"")
    table = read_number_table(path, [first])
    if not table.lines:
        raise FileError(path, tr("there are no rows of motion after the header"))
    yield table
    # Each later piece is read under the header and the first row, which tell its form.
    head_lines = table.lines[0]
    head, skipped = b"\n".join([*first.split(b"\n", head_lines)[:-1], b""]), first.count(b"\n") - head_lines
    for piece in pieces:
        try:
            table = read_number_table(path, [head, piece])
        except FileError as error:
            raise FileError(path, error.cause, error.line and error.line + skipped) from error
        if lines := [line + skipped for line in table.lines[1:]]:
            yield replace(table, lines=lines, columns=[cells[1:] for cells in table.columns])
        skipped += piece.count(b"\n")


def _numbers(table: NumberTable, columns: Sequence[int]) -> Floats:
    values = np.full((len(table.lines), len(table.names)), np.nan)
    for column in columns:
        values[:, column] = table.numbers(column)
    return np.where(np.abs(values) < 10 * LARGEST_NUMBER, values, np.nan)  # clocks count in milliseconds


def _report_reading(table: NumberTable, used: Sequence[int], warnings: list[str]) -> None:
    others = [table.names[column] for column in sorted(set(range(len(table.names))).difference(used))]
    if others := [name for name in others if column_key(name) not in _COUNTERS]:
        warnings.append(tr("These columns were left out: {columns}.", columns=listed(others)))
    if table.guessed_encoding and not "".join(table.names).isascii():
        warnings.append(
            tr(
                "the table is not UTF-8, so it was read as {encoding}; check its text",
                encoding=table.guessed_encoding,
            )
        )


def _times(written: Floats) -> Floats | None:
    known = np.flatnonzero(~np.isnan(written))
    if len(known) < 2:
        return None
    rows, step = np.arange(len(written)), np.median(np.diff(written[known]) / np.diff(known))
    times: Floats = np.interp(rows, known, written[known]) + step * (rows - rows.clip(known[0], known[-1]))
    return times


def _turns(sensors: Sequence[Sensor], values: Floats, warnings: list[str]) -> Floats | None:
    """World rotations, if every sensor has them. Angles are Rz·Ry·Rx, as magnetic trackers give them."""
    if lacking := [sensor.name for sensor in sensors if not sensor.rotation]:
        if len(lacking) < len(sensors):
            warnings.append(
                tr("Rotations were left out, as these have none: {names}.", names=listed(lacking))
            )
        return None
    unstated = [column for s in sensors if len(s.rotation) == 3 and not s.in_radians for column in s.rotation]
    are_small = 0 < np.nanmax(np.abs(values[:, unstated]), initial=0) < 2 * np.pi + 0.01
    if are_small:
        warnings.append(tr("The angles stay within one turn in radians, so they were read as radians."))
    turns = np.empty((len(values), len(sensors), 4), np.float32)
    for number, sensor in enumerate(sensors):
        written = values[:, sensor.rotation]
        if len(sensor.rotation) == 4:
            sizes = lengths(written)[:, None]
            turns[:, number] = written / np.where(sizes > 0, sizes, np.nan)
        else:
            turns[:, number] = turns_about(
                "xyz", written if sensor.in_radians or are_small else np.radians(written)
            )
    return turns
