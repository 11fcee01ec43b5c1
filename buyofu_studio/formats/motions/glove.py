"""A data glove's table: time, any number of channels, and perhaps labels."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.options import ReadOptions
from buyofu_studio.formats.motions.points.sensor_columns import sensors_in
from buyofu_studio.formats.motions.text_lines import check_extent
from buyofu_studio.formats.tables.number_table import NumberTable
from buyofu_studio.formats.tables.rows import column_key, guess_warning
from buyofu_studio.formats.tables.sample_times import (
    even_frames,
    frame_column,
    frames_of_rows,
    seconds_of,
    time_column,
)
from buyofu_studio.formats.tables.spreadsheet import as_text, as_typed, write_csv
from buyofu_studio.formats.text.limits import GLOVE_TABLE
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.channels import Channels, finger_of, joint_of
from buyofu_studio.motion.hands.conversions import hand_from
from buyofu_studio.motion.hands.wiring import sides_of
from buyofu_studio.numerics.arrays import Bools, Floats
from buyofu_studio.progress import Progress, silent, within

Label = tuple[int, int, str]  # first frame, end frame (exclusive) and text

_LABEL = re.compile(r"labels?|ラベル")
_LOWEST_ANGLE, _HIGHEST_ANGLE, _NEARLY_STRAIGHT = -120, 150, 45  # degrees
_MOST_TRACKERS = 3
_LARGEST_VALUE = 1e15  # beyond it, a value is a device's mark for "none"
# The other sensors lie between the fingers, across the palm and on the wrist.
_CYBERGLOVE = (
    *["thumb"] * 4, *["index"] * 3, *["middle"] * 3, None, *["ring"] * 3, None, *["pinky"] * 3, *[None] * 4,
)  # fmt: skip


@dataclass(frozen=True)
class GloveTable:
    channels: Channels
    labels: tuple[Label, ...]
    warnings: tuple[str, ...]


def glove_columns(path: Path) -> list[str]:
    """The names of all the table's columns. Only the start of the file is read."""
    return [name for name in NumberTable(path).names if name]


def guess_fingers(names: Sequence[str]) -> dict[str, str | None]:
    """Each column's finger by its name or, for sensors numbered 1 to 22, by the CyberGlove's order."""
    fingers = {name: finger_of(name) for name in names}
    if not any(fingers.values()):
        for _, run in groupby(names, key=lambda name: re.sub(r"\d+", "", name)):
            if len(sensors := list(run)) == len(_CYBERGLOVE):
                return fingers | dict(zip(sensors, _CYBERGLOVE, strict=True))
    return fingers


def holds_glove(table: NumberTable) -> bool:
    """False for a table of positions. That may name fingers too, and a glove may have a tracker or two."""
    names = [name for name in table.names if name]
    sensors = [sensor.name for sensor in sensors_in(names)]
    others = [name for name in sensors if not finger_of(name)]
    if not others:
        return True
    if sum(map(bool, guess_fingers(names).values())) < 2 or len(others) > _MOST_TRACKERS:
        return False
    if len(others) == len(sensors):
        return True
    return "frame" not in names and read_glove(table.path).channels.are_angles


def read_glove(
    path: Path,
    fingers: Mapping[str, str | None] | None = None,
    label_column: str | None = None,
    progress: Progress = silent,
) -> GloveTable:
    """`fingers` overrules the finger of the columns that it names. Raises `FileError`."""
    table, warnings = NumberTable(path, GLOVE_TABLE, within(progress, 0, 0.9)), list[str]()
    labelled = _label_column(table, label_column)
    timed, counted = (
        column if column is not None and table.is_numeric(column) else None
        for column in (time_column(table.names), frame_column(table.names))
    )
    columns = _channel_columns(table, {timed, labelled, counted}, warnings.append)
    numeric = [*columns, *(column for column in (timed, counted) if column is not None)]
    blocks = list(table.blocks(numeric, [] if labelled is None else [labelled]))
    written = dict(zip(numeric, np.concatenate([block.numbers for block in blocks]).T, strict=True))
    lines = [line for block in blocks for line in block.lines]
    names = tuple(as_typed(table.names[column]) for column in columns)
    values = np.stack([_filled(table, at, written[at], lines, warnings.append) for at in columns], axis=1)
    progress(0.95)
    mapped = _fingers(names, values, fingers or {}, warnings.append)
    times = None
    if timed is not None:
        _report_gaps(table, timed, np.isnan(written[timed]), lines, warnings.append)
        times = seconds_of(written[timed], table.names[timed], table.sample(timed), warnings.append)
    rows, fps = even_frames(times, len(values), warnings.append)
    if times is None and counted is not None:
        frames = frames_of_rows(written[counted], warnings.append)
        check_extent(path, frames[-1], len(columns))
        rows = np.interp(np.arange(frames[-1] + 1), frames, rows)
    channels = Channels(names, mapped, values.astype(np.float32), fps, _are_angles(names, mapped, values))
    cells = [cell for block in blocks for column in block.texts for cell in column]
    texts = [cells[row] for row in np.rint(rows).astype(int)] if cells else []
    if table.guessed_encoding and not "".join([*names, *set(texts)]).isascii():
        warnings.append(guess_warning(table.guessed_encoding))
    labels = _runs(texts)
    _check_spellings(labels, warnings.append)
    return GloveTable(channels.at(rows, fps), labels, tuple(warnings))


def read_glove_take(path: Path, options: ReadOptions, progress: Progress) -> Motion:
    """The standard hand, moved by the table: a right hand, unless the channels' names say left."""
    table = read_glove(path, progress=progress)
    channels = replace(table.channels, fps=options.fps or table.channels.fps)
    if not any(channels.fingers):
        cause = tr(
            "no column is a finger's channel or a position; name them like thumb1 and index2,"
            " or like head.x, head.y and head.z"
        )
        raise FileError(path, cause)
    sides, warnings = sides_of(channels), table.warnings
    if len(sides) > 1:
        warnings += (tr("The table holds both hands; the right one was taken."),)
    return replace(hand_from(channels, sides[0]), warnings=warnings)


def write_glove(path: Path, channels: Channels, labels: Iterable[Label] = ()) -> None:
    texts = [""] * len(channels)
    for start, end, text in labels:
        texts[start:end] = [as_text(text)] * len(texts[start:end])
    rows = (
        [f"{frame / channels.fps:.6f}", *(f"{value:.7g}" for value in values.tolist()), texts[frame]]
        for frame, values in enumerate(channels.values)
    )
    write_csv(path, ["time", *channels.names, "label"], rows)


def _label_column(table: NumberTable, wanted: str | None) -> int | None:
    keys = [column_key(name) for name in table.names]
    if wanted is None:
        return next((column for column, key in enumerate(keys) if _LABEL.fullmatch(key)), None)
    if column_key(wanted) not in keys:
        raise FileError(table.path, tr("the table needs a header that names {columns}", columns=wanted))
    return keys.index(column_key(wanted))


def _channel_columns(table: NumberTable, taken: set[int | None], warn: Callable[[str], None]) -> list[int]:
    named = [column for column, name in enumerate(table.names) if name and column not in taken]
    columns = [column for column in named if table.is_numeric(column)]
    if not columns:
        raise FileError(table.path, tr("the table has no channel of numbers"))
    names = [table.names[column] for column in columns]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise FileError(table.path, tr("two columns are named {column}", column=twice))
    if others := [table.names[column] for column in named if column not in columns]:
        warn(tr("These columns hold no numbers and were left out: {columns}.", columns=", ".join(others)))
    return columns


def _filled(
    table: NumberTable, column: int, values: Floats, lines: Sequence[int], warn: Callable[[str], None]
) -> Floats:
    known = np.abs(values) < _LARGEST_VALUE
    if not known.any():
        raise FileError(table.path, tr("{column} is empty", column=table.names[column]))
    _report_gaps(table, column, ~known, lines, warn)
    filled: Floats = np.interp(np.arange(len(values)), np.flatnonzero(known), values[known])
    return filled


def _report_gaps(
    table: NumberTable, column: int, gaps: Bools, lines: Sequence[int], warn: Callable[[str], None]
) -> None:
    if gaps.any():
        warn(
            tr(
                "{column} lacks {count} value(s), the first on line {line}; they were filled in.",
                column=table.names[column],
                count=gaps.sum(),
                line=lines[int(gaps.argmax())],
            )
        )


def _fingers(
    names: Sequence[str], values: Floats, given: Mapping[str, str | None], warn: Callable[[str], None]
) -> tuple[str | None, ...]:
    # A column "index" that counts the rows is no finger.
    counts = (np.diff(values, axis=0) == 1).all(axis=0) & [column_key(name) == "index" for name in names]
    guessed = guess_fingers([name for name, is_count in zip(names, counts, strict=True) if not is_count])
    if any(finger and not finger_of(name) and name not in given for name, finger in guessed.items()):
        warn(tr("The 22 numbered sensors were given to the fingers in the order of a CyberGlove."))
    return tuple(given.get(name, guessed.get(name)) for name in names)


def _are_angles(names: Sequence[str], fingers: Sequence[str | None], values: Floats) -> bool:
    """Angles name their joints, fit a finger's range in degrees, and come near to straight."""
    mapped = [column for column, finger in enumerate(fingers) if finger]
    if not mapped or any(joint_of(names[column]) is None for column in mapped):
        return False
    low, high = np.percentile(values[:, mapped], [1, 99], axis=0)
    in_degrees = low.min() >= _LOWEST_ANGLE and np.pi < max(high.max(), -low.min()) <= _HIGHEST_ANGLE
    return bool(in_degrees and low.min() < _NEARLY_STRAIGHT)


def _runs(texts: Sequence[str]) -> tuple[Label, ...]:
    labels, start = [], 0
    for text, run in groupby(unicodedata.normalize("NFC", text) for text in texts):
        end = start + len(list(run))
        if text:
            labels.append((start, end, as_typed(text)))
        start = end
    return tuple(labels)


def _check_spellings(labels: Iterable[Label], warn: Callable[[str], None]) -> None:
    spellings: dict[str, str] = {}
    for text in dict.fromkeys(text for *_, text in labels):
        if (first := spellings.setdefault(column_key(text), text)) != text:
            warn(
                tr(
                    'The labels "{first}" and "{second}" look alike but were kept apart.',
                    first=first,
                    second=text,
                )
            )
