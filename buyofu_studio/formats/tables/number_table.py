"""Reading a table of numbers whose columns are not known beforehand, as people save it."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.tables.rows import DELIMITERS, MOST_TITLE_ROWS, records, table_text
from buyofu_studio.formats.tables.spreadsheet import plain_digits
from buyofu_studio.i18n import tr
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress, silent

_BLOCK = 4096  # rows between reports of progress
_MISSING = re.compile(r"[-–—?.]*|#?n/?a|null|none|#\w+[/0!?]*", re.IGNORECASE)


@dataclass(frozen=True)
class NumberTable:
    path: Path
    names: list[str]
    lines: list[int]  # of each row, for messages
    columns: list[Sequence[str]]
    guessed_encoding: str | None

    def is_numeric(self, column: int) -> bool:
        filled = (cell for cell in self.columns[column] if not _MISSING.fullmatch(cell))
        sample = list(islice(filled, MOST_TITLE_ROWS))
        return 2 * _count_numbers(sample) > len(sample)

    def numbers(self, column: int) -> Floats:
        """The column, with NaN where a value is missing."""
        cells = self.columns[column]
        try:
            return np.array(cells, float)
        except ValueError:
            values = [_number(cell) for cell in cells]
        if None in values:
            row = values.index(None)
            cause = tr('{column} is "{cell}"; write a number', column=self.names[column], cell=cells[row])
            raise FileError(self.path, cause, self.lines[row])
        return np.array(values, float)


def column_names(path: Path, pieces: Iterable[bytes]) -> list[str]:
    return _header(path, table_text(path, pieces)[0])[2]


def read_number_table(path: Path, pieces: Iterable[bytes], progress: Progress = silent) -> NumberTable:
    """Titles, a row of units, empty rows, "#" comments and repeats of the header are passed over."""
    text, guessed = table_text(path, pieces)
    delimiter, first_line, names = _header(path, text)
    lines, rows, line_count = [], [], text.count("\n")
    for line, cells in records(path, text, delimiter, first_line - 1):
        if line % _BLOCK == 0:
            progress(line / line_count)
        if not any(cells) or cells[0].startswith("# ") or cells[: len(names)] == names:
            continue
        if any(cells[len(names) :]):
            raise FileError(
                path, tr("the row has more cells than the header's {count}", count=len(names)), line
            )
        lines.append(line)
        rows.append(cells[: len(names)] + [""] * (len(names) - len(cells)))
    return NumberTable(path, names, lines, list(zip(*rows, strict=True)), guessed)


def _header(path: Path, text: str) -> tuple[str, int, list[str]]:
    """The delimiter that gives the most named numbers, the first line of numbers, and the names."""
    lines = [line[: csv.field_size_limit()] for line in islice(io.StringIO(text), MOST_TITLE_ROWS)]
    readings = [reading for delimiter in DELIMITERS for reading in _reading(lines, delimiter)]
    if not readings:
        raise FileError(path, tr("the table needs a row of column names with rows of numbers under it"))
    return max(readings, key=lambda reading: reading[0])[1:]


def _reading(lines: list[str], delimiter: str) -> Iterator[tuple[int, str, int, list[str]]]:
    rows = [
        [cell.strip().strip("\ufeff\u200b") for cell in cells]
        for line in lines
        for cells in csv.reader([line.rstrip()], delimiter=delimiter, skipinitialspace=True)
    ]
    counts = [0 if row and row[0].startswith("# ") else _count_numbers(row) for row in rows]
    first = next((n for n, count in enumerate(counts) if 2 * count > max(counts)), 0)
    # A title has fewer cells than the header, and a row of units has fewer different ones.
    above = [
        row for row, count in zip(rows[:first], counts, strict=False) if any(row) and 2 * count < len(row)
    ]
    if above:
        names = max(reversed(above), key=lambda row: len(set(row) - {""}))
        start = rows.index(names) + 1
        while not names[-1]:
            names = names[:-1]
        start = next(n for n in range(start, first + 1) if counts[n])
        yield min(len(names), counts[first]), delimiter, start + 1, names


def _count_numbers(cells: Iterable[str]) -> int:
    return sum(value is not None and not math.isnan(value) for value in map(_number, cells))


def _number(cell: str) -> float | None:
    """Also in full-width digits or with a decimal comma. NaN if the cell marks a missing value."""
    text = plain_digits(cell).removesuffix("°")
    if "," in text and "." in text:  # the earlier mark groups thousands
        text = text.replace(min(",.", key=text.index), "")
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan if _MISSING.fullmatch(text) else None
