"""Reading any text table of points: TRC, the exports of capture systems and pose estimators, and our own."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.jointed import stated_rate, turns_about
from buyofu_studio.formats.motions.options import ReadOptions
from buyofu_studio.formats.motions.points.long_rows import Keys, by_frame, turns_within_frames
from buyofu_studio.formats.motions.points.marker_takes import marker_take
from buyofu_studio.formats.motions.points.sensor_columns import Sensor, sensors_in
from buyofu_studio.formats.motions.text_lines import LARGEST_NUMBER, check_extent, listed
from buyofu_studio.formats.tables.cells import column_key
from buyofu_studio.formats.tables.number_table import NumberTable
from buyofu_studio.formats.tables.sample_times import (
    even_frames,
    frame_column,
    frames_of_rows,
    seconds_of,
    time_column,
)
from buyofu_studio.formats.tables.spreadsheet import as_typed
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.recording import FASTEST_FPS
from buyofu_studio.numerics.arrays import Floats, lengths
from buyofu_studio.progress import Progress, within

_UNREMARKABLE = re.compile(
    r"|index|subframe|timestampbycamera|.*(visibility|presence|confidence|conf|score|likelihood|error|quality|type|state)"
)
_FACE_MESH = re.compile(r"face[\W_]*(landmark)?[\W_]*\d+", re.IGNORECASE)
_MOTIVE_KINDS = ("marker", "bonemarker", "bone", "rigidbody")  # the best first
_FEWEST_FOR_A_BODY = 12
_ASSUMED_TRC_FPS = 60.0


@dataclass(frozen=True, eq=False)
class _Rows:
    """A row for each frame that the table has."""

    names: list[str]
    values: Floats  # (rows, points, 3 or 7): a place, and then perhaps a quaternion
    numbers: Floats | None  # of the frames
    times: Floats | None  # as written


def read_point_table(path: Path, options: ReadOptions, progress: Progress) -> Motion:
    table, warnings = NumberTable(path, progress=within(progress, 0, 0.8)), list[str]()
    rows, timed = _rows(table, _sensors(table, warnings), warnings), time_column(table.names)
    times = None
    if timed is not None and rows.times is not None:
        times = seconds_of(rows.times, table.names[timed], table.sample(timed), warnings.append)
    values, is_counted = rows.values, times is None or table.header.rate is not None or table.header.is_ragged
    numbers = rows.times if times is None and rows.numbers is None else rows.numbers
    frames = (
        frames_of_rows(numbers, warnings.append)
        if is_counted and numbers is not None
        else np.arange(len(values))
    )
    if frames[-1] >= len(values):
        check_extent(path, frames[-1], len(rows.names))
        values = np.full((frames[-1] + 1, *values.shape[1:]), np.nan, np.float32)
        values[frames] = rows.values
    if (said := table.header.settings.get("numframes", "")).isdecimal() and said.lstrip("0") != str(
        len(values)
    ):
        message = tr(
            "The header says “{said}” frames and there are {found}; the rows were trusted.",
            said=said,
            found=len(values),
        )
        warnings.append(message)
    samples, fps = np.arange(len(values), dtype=float), options.fps
    if table.header.is_ragged or (table.header.rate is not None and (numbers is not None or times is None)):
        fps = fps or _rate(table.header.rate or "", times, int(frames[-1]), warnings)
    elif times is not None or fps is None:
        samples, timed_fps = even_frames(times, len(values), warnings.append, keeps_gaps=True)
        check_extent(path, len(samples), len(rows.names))
        fps = fps or timed_fps
    if "noofframes" in table.header.settings:  # Qualisys writes a hidden marker as zeros
        values[~values.any(axis=2)] = np.nan
    turns = values[..., 3:] if values.shape[2] > 3 else None
    motion = marker_take(path, rows.names, values[..., :3], fps, warnings, within(progress, 0.8, 1), turns)
    return motion if np.array_equal(samples, range(len(motion))) else motion.at(samples, fps)


def _sensors(table: NumberTable, warnings: list[str]) -> list[Sensor]:
    """Those of the table's points that make the dancer."""
    sensors, kinds = sensors_in(table.names), table.header.kinds
    if not sensors:
        cause = tr("no columns are positions; name them like head.x, head.y and head.z")
        raise FileError(table.path, cause)
    sensors = [sensor for sensor in sensors if not _FACE_MESH.fullmatch(sensor.name)] or sensors
    if kinds:
        groups = [[s for s in sensors if kinds.get(s.position[0]) == kind] for kind in _MOTIVE_KINDS]
        labelled = ([s for s in group if "unlabeled" not in s.name.lower()] for group in groups)
        sensors = next((group for group in labelled if len(group) >= _FEWEST_FOR_A_BODY), sensors)
        is_local = table.header.settings.get("coordinatespace", "").lower() == "local"
        if is_local and kinds.get(sensors[0].position[0]) == "bone":
            raise FileError(
                table.path, tr("the bones are in local coordinates; export them as Global, or as BVH")
            )
    check_extent(table.path, 0, len(sensors))
    if lacking := [sensor.name for sensor in sensors if not sensor.rotation]:
        if len(lacking) < len(sensors):
            warnings.append(
                tr("Rotations were left out, as these have none: {names}.", names=listed(lacking))
            )
        sensors = [replace(sensor, rotation=[]) for sensor in sensors]
    if len(sensors[0].position) < 3:
        warnings.append(
            tr("The table has no depth, so the dancer is flat; turns and reaches are not seen truly.")
        )
    return sensors


def _rows(table: NumberTable, sensors: Sequence[Sensor], warnings: list[str]) -> _Rows:
    keys = Keys.among(table.names, len(sensors) == 1)
    counted, timed = frame_column(table.names), time_column(table.names)
    clocks = [column for column in (counted, timed) if column is not None and table.is_numeric(column)]
    used = [column for sensor in sensors for column in sensor.position + sensor.rotation]
    blocks, moments, places = [], [], list[int]()
    subjects: dict[tuple[str, ...], int] = {}
    for block in table.blocks([*used, *clocks], keys.columns):
        measured = block.numbers[:, : len(used)]
        blocks.append(np.where(np.abs(measured) < LARGEST_NUMBER, measured, np.nan).astype(np.float32))
        moments.append(block.numbers[:, len(used) :].copy())
        places += [subjects.setdefault(cells, len(subjects)) for cells in zip(*block.texts, strict=True)]
        check_extent(table.path, sum(map(len, blocks)), len(sensors), block.lines[-1])
    if not blocks:
        raise FileError(table.path, tr("there are no rows of motion after the header"))
    _report_reading(table, {*used, counted, timed, *keys.columns}, warnings)
    values = _poses(sensors, np.concatenate(blocks), {column: at for at, column in enumerate(used)}, warnings)
    clock = dict[int | None, Floats](zip(clocks, np.concatenate(moments).T, strict=True))
    names = [as_typed(sensor.name) for sensor in sensors]
    distinct: dict[tuple[str, str | None], int] = {}
    merged = np.array([distinct.setdefault(keys.subject_of(cells), len(distinct)) for cells in subjects], int)
    when, which, listed_subjects = clock.get(counted, clock.get(timed)), merged[places], list(distinct)
    if not keys.columns and counted in clock and (turns := turns_within_frames(clock[counted])).mean() > 0.3:
        # With no column to say so, a frame's rows are its people or, if single points, its joints.
        which = turns
        check_extent(table.path, 0, int(turns.max()))
        listed_subjects = [
            ("", str(n)) if len(sensors) == 1 else (str(n + 1), "") for n in range(turns.max() + 1)
        ]
    if len(listed_subjects) < 2:
        return _Rows(names, values, clock.get(counted), clock.get(timed))
    if when is None:  # a frame ends where its first point comes again
        when = np.cumsum(which == which[0]).astype(float)
    firsts, kept, wide = by_frame(table.path, when, listed_subjects, which, values, warnings.append)
    names = [f"{person}:" * bool(person) + (joint or name) for person, joint in kept for name in names]
    numbers, times = (clock[column][firsts] if column in clock else None for column in (counted, timed))
    return _Rows(names, wide.reshape(len(firsts), len(names), values.shape[2]), numbers, times)


def _report_reading(table: NumberTable, used: set[int | None], warnings: list[str]) -> None:
    others = [name for column, name in enumerate(table.names) if column not in used]
    if others := [name for name in others if not _UNREMARKABLE.fullmatch(column_key(name))]:
        warnings.append(tr("These columns were left out: {columns}.", columns=listed(others)))
    if table.has_unnamed_columns:
        warnings.append(tr("Columns after those of the last named marker were left out."))
    if table.guessed_encoding and not "".join(table.names).isascii():
        warnings.append(
            tr("The names are not UTF-8; they were read as {encoding}.", encoding=table.guessed_encoding)
        )


def _poses(sensors: Sequence[Sensor], values: Floats, at: dict[int, int], warnings: list[str]) -> Floats:
    """Each sensor's place and any world rotation. Angles are Rz·Ry·Rx, as magnetic trackers give them."""
    poses = np.zeros((len(values), len(sensors), 7 if sensors[0].rotation else 3), np.float32)
    unstated = [
        at[column] for s in sensors if len(s.rotation) == 3 and not s.in_radians for column in s.rotation
    ]
    are_small = 0 < np.nanmax(np.abs(values[:, unstated]), initial=0) < 2 * np.pi + 0.01
    if are_small:
        warnings.append(tr("The angles stay within one turn in radians, so they were read as radians."))
    poses[..., : len(sensors[0].position)] = values[
        :, [[at[column] for column in s.position] for s in sensors]
    ]
    for number, sensor in enumerate(sensors):
        written = values[:, [at[column] for column in sensor.rotation]]
        if len(sensor.rotation) == 4:
            sizes = lengths(written)[:, None]
            poses[:, number, 3:] = written / np.where(sizes > 0, sizes, np.nan)
        elif sensor.rotation:
            poses[:, number, 3:] = turns_about(
                "xyz", written if sensor.in_radians or are_small else np.radians(written)
            )
    return poses


def _rate(written: str, times: Floats | None, steps: int, warnings: list[str]) -> float:
    """The stated rate. The times, which are rounded, only check it or stand in for it."""
    span = 0 if times is None else times[-1] - times[0]
    timed = float(f"{steps / span:.4g}") if 0.1 < span < 2 * steps else None
    fps = stated_rate(written, min(timed or _ASSUMED_TRC_FPS, FASTEST_FPS), warnings)
    if timed and abs(timed / fps - 1) > 0.1:
        warnings.append(
            tr(
                "The times suggest {timed:g} frames a second; the stated {fps:g} was used.",
                timed=timed,
                fps=fps,
            )
        )
    return fps
