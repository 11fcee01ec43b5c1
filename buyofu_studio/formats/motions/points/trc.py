"""TRC marker tables, from Motion Analysis, OpenSim and pose estimators."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from itertools import islice, pairwise
from pathlib import Path

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.jointed import stated_rate
from buyofu_studio.formats.motions.options import ReadOptions
from buyofu_studio.formats.motions.points.marker_takes import marker_take
from buyofu_studio.formats.motions.text_lines import LARGEST_NUMBER, Lines, check_extent, numbered_lines
from buyofu_studio.formats.tables.number_table import NumberTable
from buyofu_studio.formats.tables.rows import MOST_TITLE_ROWS, column_key
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.recording import FASTEST_FPS
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress, within

_HEADING = re.compile(r"\W*frame ?#?\"? *?(?P<delimiter>[\t,;| ])[\s\"]*time", re.IGNORECASE)
_AXIS = re.compile(r"[xyz]\d*")
_ASSUMED_FPS = 60.0
_CELLS_AT_ONCE = 2**18
Row = tuple[int, list[str]]  # its line and its cells


def read_trc(path: Path, options: ReadOptions, progress: Progress) -> Motion:
    warnings: list[str] = []
    lines = numbered_lines(path, within(progress, 0, 0.8), warnings)
    delimiter, settings, names = _header(path, lines)
    headings = ["Frame#", "Time", *(f"{name} {axis}" for name in names for axis in "XYZ")]
    rows, blocks = _rows(path, lines, delimiter, len(headings), warnings), []
    while block := list(islice(rows, _CELLS_AT_ONCE // len(headings))):
        numbered, cells = zip(*block, strict=True)
        table = NumberTable(path, headings, list(numbered), list(zip(*cells, strict=True)), None)
        blocks.append(np.stack([table.numbers(column) for column in range(len(headings))], axis=1))
        check_extent(path, sum(map(len, blocks)), len(names), numbered[-1])
    if not blocks:
        raise FileError(path, tr("there are no rows of motion after the header"))
    values = _by_frame(path, np.concatenate(blocks))
    if (said := settings.get("numframes", "")).isdecimal() and said.lstrip("0") != str(len(values)):
        message = tr(
            "The header says “{said}” frames and there are {found}; the rows were trusted.",
            said=said,
            found=len(values),
        )
        warnings.append(message)
    fps = options.fps or _rate(settings.get("datarate", ""), values[:, 1], warnings)
    places = values[:, 2:].reshape(len(values), len(names), 3)
    return marker_take(path, names, places, fps, warnings, within(progress, 0.8, 1))


def _header(path: Path, lines: Lines) -> tuple[str, dict[str, str], list[str]]:
    """The delimiter, the settings by their keys, and the markers' names."""
    above: list[tuple[int, str]] = []
    for line, text in islice(lines, MOST_TITLE_ROWS):
        if heading := _HEADING.match(text):
            break
        above.append((line, text))
    else:
        raise FileError(path, tr("this is not a TRC file: no line begins with Frame# and Time"))
    delimiter, settings = heading["delimiter"], {}
    rows = [cells for row in above if any(cells := _cells(path, *row, delimiter))]
    for keys, values in pairwise(rows):
        if "datarate" in (keys := list(map(column_key, keys))):
            settings = {
                key: unicodedata.normalize("NFKC", value) for key, value in zip(keys, values, strict=False)
            }
    cells = _cells(path, line, text, delimiter)[2:]
    while cells and not cells[-1]:
        cells.pop()
    # Each name stands over three columns, unless the writer left out the empty cells.
    names = [cell for cell in cells if cell] if any(cells[1::3] + cells[2::3]) else cells[::3]
    if not names:
        cause = tr(
            "no marker is named, so a column need not follow one marker; label them in the capture software"
        )
        raise FileError(path, cause, line)
    check_extent(path, 0, len(names), line)
    return delimiter, settings, names


def _rows(path: Path, lines: Lines, delimiter: str, width: int, warnings: list[str]) -> Iterator[Row]:
    """Rows of `width` cells. A hidden marker's cells are empty or, at the end of a row, left out."""
    has_more = has_begun = False
    for line, text in lines:
        is_spaced = delimiter == " " or delimiter not in text
        cells = _cells(path, line, text, " " if is_spaced else delimiter)
        first = next((cell for cell in cells if cell), "#")
        if first.startswith("#") or _AXIS.fullmatch(first.lower()) or _HEADING.match(text):
            continue
        if not (has_begun := has_begun or first[-1].isdecimal()):  # a row of units
            continue
        has_more = has_more or any(cells[width:])
        if is_spaced and len(cells) < width:  # nothing says which values are missing
            cells = cells[:2]
        yield line, (cells + [""] * width)[:width]
    if has_more:
        warnings.append(tr("Columns after those of the last named marker were left out."))


def _cells(path: Path, line: int, text: str, delimiter: str) -> list[str]:
    text = text.rstrip("\x1a")
    try:
        cells = text.split() if delimiter == " " else next(csv.reader([text], delimiter=delimiter), [])
    except csv.Error as error:
        raise FileError(path, tr("a cell is far too long"), line) from error
    return [cell.strip() for cell in cells]


def _by_frame(path: Path, values: Floats) -> Floats:
    """With a row of NaN for each frame whose number is skipped, unless the numbers keep another step."""
    with np.errstate(all="ignore"):
        steps = np.diff(values[:, 0])
    if not len(steps) or not np.isin(steps, range(1, 300)).all() or not steps.min() == 1 < steps.max():
        return values
    frames = np.concatenate([[0], np.cumsum(steps)]).astype(int)
    check_extent(path, frames[-1], values.shape[1] // 3)
    spread = np.full((frames[-1] + 1, values.shape[1]), np.nan)
    spread[frames] = values
    return spread


def _rate(written: str, times: Floats, warnings: list[str]) -> float:
    """The stated rate. The times, which are rounded, only check it or stand in for it."""
    known = np.flatnonzero(np.abs(times) < LARGEST_NUMBER)
    span = times[known[-1]] - times[known[0]] if len(known) else 0
    timed = float(f"{(known[-1] - known[0]) / span:.4g}") if 0.1 < span < 2 * len(times) else None
    fps = stated_rate(written, min(timed or _ASSUMED_FPS, FASTEST_FPS), warnings)
    if timed and abs(timed / fps - 1) > 0.1:
        message = tr(
            "The times suggest {timed:g} frames a second; the stated {fps:g} was used.", timed=timed, fps=fps
        )
        warnings.append(message)
    return fps
