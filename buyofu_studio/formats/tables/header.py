"""Finding the header of a table of numbers: its delimiter, its columns' names and the settings above it.

Names come in three layouts. They may fill one row. They may stand over a row of axes, as from Vicon Nexus,
Motive and DeepLabCut. Or they may be a list, each name meaning three columns, as in TRC and from Qualisys.
"""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice, pairwise, zip_longest
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.tables.cells import column_key, count_numbers
from buyofu_studio.formats.tables.rows import DELIMITERS, MOST_TITLE_ROWS
from buyofu_studio.formats.tables.spreadsheet import plain_digits
from buyofu_studio.i18n import tr

Rows = list[list[str]]
_AXIS = re.compile(r"[xyzw]|r[xyz]|t[xyz]|likelihood", re.IGNORECASE)
_RATES = ("exportframerate", "datarate", "frequency", "framerate", "fps", "samplerate", "captureframerate")
_STATED_RATE = re.compile(r"\W*(fps|frame ?rate|sample ?rate)\s*[:=]\s*(?P<rate>[\d.]+)", re.IGNORECASE)
_MOST_CELLS = 20_000  # of one row, that are looked at


@dataclass(frozen=True)
class Header:
    delimiter: str
    first_line: int  # of the numbers, counted from 1
    names: list[str]
    settings: Mapping[str, str] = field(default_factory=dict)  # by `column_key`
    kinds: Mapping[int, str] = field(default_factory=dict)  # Motive's "marker", "bone"… for each column
    is_ragged: bool = False  # rows may run past the last name, or be spaced where the header is not

    @property
    def rate(self) -> str | None:
        """As it is written, if the file states one."""
        return next((self.settings[key] for key in _RATES if key in self.settings), None)


def find_header(path: Path, text: str) -> Header:
    """`text` is the start of the table. The delimiter is the one that gives the most named numbers."""
    lines = [
        line[: 4 * csv.field_size_limit()].rstrip(" \n\x1a")
        for line in islice(io.StringIO(text), MOST_TITLE_ROWS)
    ]
    found = []
    for delimiter in DELIMITERS:
        if delimiter == "," or any(delimiter in line for line in lines):
            rows = [cells_of(line, delimiter)[:_MOST_CELLS] for line in lines]
            for rank, layout in enumerate((_one_row, _over_axes, _listed)):
                found += [(rank, count, header, rows) for count, header in layout(path, rows, delimiter)]
    if not found:
        raise FileError(path, tr("the table needs a row of column names with rows of numbers under it"))
    _, _, header, rows = max(found, key=lambda reading: reading[:2])
    return replace(header, settings=_settings([row for row in rows[: header.first_line - 1] if any(row)]))


def cells_of(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:  # a cell that is far too long, under a delimiter that is not the table's
        return []
    return [cell.strip().strip("\ufeff\u200b") for cell in cells]


def _one_row(path: Path, rows: Rows, delimiter: str) -> Iterator[tuple[int, Header]]:
    def is_comment(row: list[str]) -> bool:
        return delimiter.join(row[:2]).startswith("# ")

    counts = [0 if is_comment(row) else count_numbers(row) for row in rows]
    most = max(counts, default=0)
    first = next((n for n, count in enumerate(counts) if 2 * count > most), 0)
    above = [
        row for row, count in zip(rows[:first], counts, strict=False) if any(row) and 2 * count < len(row)
    ]
    if above:
        width = max(len(row) for row in rows[first:] if not is_comment(row))

        def merit(row: list[str]) -> tuple[int, bool]:
            """A title names fewer columns than the header, or lies further up. Units repeat themselves."""
            return min(len(set(row) - {""}), width), not is_comment(row)

        names = max(reversed(above), key=merit)
        start = next(n for n in range(rows.index(names) + 1, first + 1) if counts[n])
        if names[0] == "#" and delimiter == " " and len(names) > width:  # as numpy.savetxt writes it
            names = names[1:]
        yield min(len(_trimmed(names)), counts[first]), Header(delimiter, start + 1, _trimmed(names))


def _over_axes(path: Path, rows: Rows, delimiter: str) -> Iterator[tuple[int, Header]]:
    found = ((at, [n for n, cell in enumerate(row) if _AXIS.fullmatch(cell)]) for at, row in enumerate(rows))
    at, axes = next(
        ((at, axes) for at, axes in found if 2 * len(axes) >= max(len(_trimmed(rows[at])), 4)), (0, [])
    )
    if not axes:
        return
    row = rows[at]
    lead = axes[0]
    over = [each for each in rows[:at] if any(each[lead:])]
    titled = {column_key(cell): each for each in over for cell in each[:lead] if cell}
    measures = next((each for each in over if column_key(each[lead]) in ("position", "rotation")), [])
    # Over a single point there is a name only if nothing else stands in its row: else that row is a title.
    is_stacked = sum(row[column].lower() == "x" for column in axes) > 1
    nearest = next(
        (
            each
            for each in reversed(over)
            if each is not measures and not count_numbers(each[lead : lead + 1])
        ),
        None,
    )
    named = titled.get("name") or titled.get("bodyparts") or nearest
    if named is None or not (is_stacked or not any(named[:lead])):
        return
    names, point = [cell or above for cell, above in zip_longest(row[:lead], named[:lead], fillvalue="")], ""
    for column in range(lead, len(_trimmed(row))):
        point, measure = _cell(named, column) or point, _cell(measures, column)
        owner = _cell(titled.get("individuals", []), column)
        turn = "r" if column_key(measure) == "rotation" else ""
        names.append(f"{owner + ':' if owner else ''}{point}.{turn}{row[column] or measure}")
    kinds = {column: column_key(cell) for column, cell in enumerate(titled.get("type", [])) if column >= lead}
    yield len(axes), Header(delimiter, _first_numbers(rows, at) + 1, names, kinds=kinds)


def _listed(path: Path, rows: Rows, delimiter: str) -> Iterator[tuple[int, Header]]:
    for at, row in enumerate(rows):
        keys, start = [column_key(cell) for cell in row[:2]], _first_numbers(rows, at)
        is_trc = keys == ["frame", "time"] and ("#" in row[0] or _has_trc_settings(rows[:at]))
        if is_trc and not any(re.search(r"[._ ]x$", cell.lower()) for cell in row[2:3]):
            cells, lead = _trimmed(row[2:]), row[:2]
            # Each name stands over three columns, unless the writer left out the empty cells.
            points = [cell for cell in cells if cell] if any(cells[1::3] + cells[2::3]) else cells[::3]
            if not points:
                cause = tr(
                    "no marker is named, so a column need not follow one marker;"
                    " label them in the capture software"
                )
                raise FileError(path, cause, at + 1)
        elif keys[:1] == ["markernames"] and start < len(rows):
            points = _trimmed(row[1:])
            lead = ["Frame", "Time"][: max(len(_trimmed(each)) for each in rows[start:]) % 3]
            if any(
                column_key(each[0]) == "frame" or each[0].endswith(" X") for each in rows[at:start] if each
            ):
                return  # the columns have a row of their own
        else:
            continue
        names = [*lead, *(f"{point} {axis}" for point in points for axis in "XYZ")]
        yield (delimiter != " ") * len(names), Header(delimiter, start + 1, names, is_ragged=True)
        return


def _has_trc_settings(rows: Rows) -> bool:
    return any(column_key(row[0]) in ("pathfiletype", "datarate") for row in rows if row)


def _first_numbers(rows: Rows, after: int) -> int:
    """The first later row that begins with a number."""
    starts = ((at, next(filter(None, rows[at]), "").split()[:1]) for at in range(after + 1, len(rows)))
    return next((at for at, words in starts if count_numbers(words)), len(rows))


def _settings(rows: Rows) -> dict[str, str]:
    """Keys beside their values, keys over their values, or the lone rate under Vicon's section title."""
    settings: dict[str, str] = {}
    for row, below in pairwise([*rows, []]):
        if "datarate" in map(column_key, row[:8]):
            settings |= dict(zip(map(column_key, row), below, strict=False))
        elif column_key(row[0]) == "trajectories" and len(_trimmed(below)) == 1:
            settings["framerate"] = below[0]
        elif stated := _STATED_RATE.match(row[0]):
            settings["framerate"] = stated["rate"]
        elif count_numbers(row[1:2]):
            settings |= dict(zip(map(column_key, row[::2]), row[1::2], strict=False))
    return {key: plain_digits(value) for key, value in settings.items()}


def _cell(row: list[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def _trimmed(row: list[str]) -> list[str]:
    return row[: max((column + 1 for column, cell in enumerate(row) if cell), default=0)]
