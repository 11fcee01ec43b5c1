"""Reading a small table as people save it, keeping each row's line number for messages."""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, zip_longest
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.tables.cells import column_key as column_key
from buyofu_studio.formats.tables.spreadsheet import as_typed, plain_digits
from buyofu_studio.formats.tables.workbook import Record, is_workbook, read_sheets
from buyofu_studio.formats.text.encodings import decode
from buyofu_studio.formats.text.limits import LABELS
from buyofu_studio.formats.text.streams import whole_lines
from buyofu_studio.i18n import tr

DELIMITERS = ",;\t|，、 "
MOST_TITLE_ROWS = 100
_WORKBOOK_MAGICS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# Three digits after a point or comma are thousands in one country and decimals in another.
_WHOLE = re.compile(r"([+-]?\d{1,18})(?:[.,](?:0{1,2}|0{4,}))?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,.' ’])\d{3}(?:\1\d{3}){0,4}")


class MissingHeaderError(FileError):
    """No line names the columns that are needed."""


@dataclass(frozen=True)
class Row:
    path: Path
    line: int
    cells: Mapping[str, str]  # by the caller's names for the columns; trimmed, and otherwise as written

    def error(self, cause: str) -> FileError:
        return FileError(self.path, cause, self.line)

    def text(self, column: str) -> str:
        """Without the apostrophe that `as_text` guards it with. Empty if the table has no such column."""
        return as_typed(self.cells.get(column, ""))

    def whole_number(self, column: str) -> int:
        """Also in full-width digits, as "120.0", or grouped as "1,200". "1.000" could be either."""
        cell = self.cells[column]
        text = plain_digits(cell)
        if not text:
            raise self.error(tr("{column} is empty", column=column))
        if whole := _WHOLE.fullmatch(text):
            return int(whole[1])
        if (grouped := _GROUPED.fullmatch(text)) and grouped[1] != ".":
            return int(text.replace(grouped[1], ""))
        raise self.error(
            tr('{column} is "{cell}"; write a whole number in plain digits', column=column, cell=cell)
        )


@dataclass(frozen=True)
class Columns:
    """What a table may hold. Its header is the line that names the most of it."""

    spellings: Mapping[str, Sequence[str]]  # each column's name, and its other names
    choices: Sequence[Sequence[str]]  # the header names all the columns of one of these
    keeps_others: bool = False  # a column of any other name is read too, under its own title

    @cached_property
    def _by_key(self) -> dict[str, str]:
        return {column_key(each): name for name, others in self.spellings.items() for each in (name, *others)}

    def named_in(self, cells: Iterable[str]) -> list[str | None]:
        return [self._by_key.get(column_key(cell)) for cell in cells]

    def lacking(self, names: Collection[str | None]) -> list[str]:
        return min(([name for name in choice if name not in names] for choice in self.choices), key=len)


def read_rows(
    path: Path,
    columns: Sequence[str],
    optional: Sequence[str] = (),
    warn: Callable[[str], None] | None = None,
) -> list[Row]:
    """`read_table` for columns with one name each. A column of `optional` that is absent reads as empty."""
    blank = dict.fromkeys((*columns, *optional), "")
    rows = read_table(path, Columns(dict.fromkeys(blank, ()), [columns]), warn)
    return [replace(row, cells={**blank, **row.cells}) for row in rows]


def read_table(path: Path, columns: Columns, warn: Callable[[str], None] | None = None) -> list[Row]:
    """The rows of a text table or a workbook, under a header in any order, case or width.

    Titles above the header, empty rows, "#" comments and repeats of the header are passed over.
    `warn` hears if text rests on a guess, or if a sheet is left unread.
    """
    warn = warn or (lambda message: None)
    if is_workbook(path):
        return _workbook_rows(path, columns, warn)
    text, guessed = table_text(path, whole_lines(path, limit=LABELS))
    lines = [line[: csv.field_size_limit()] for line in islice(io.StringIO(text), MOST_TITLE_ROWS)]
    readings = (
        (delimiter, number, next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []))
        for delimiter in DELIMITERS
        for number, line in enumerate(lines, 1)
        if delimiter != " " or "\t" not in line.strip()
    )
    delimiter, line, header = _header(path, columns, readings)
    rows = _rows(path, columns, (line, header), records(path, text, delimiter, line), warn)
    if guessed and not all(cell.isascii() for row in rows for cell in row.cells.values()):
        warn(guess_warning(guessed))
    return rows


def guess_warning(encoding: str) -> str:
    return tr("the table is not UTF-8, so it was read as {encoding}; check its text", encoding=encoding)


def _workbook_rows(path: Path, columns: Columns, warn: Callable[[str], None]) -> list[Row]:
    sheets = read_sheets(path)
    readings = ((name, *record) for name, sheet in sheets.items() for record in sheet[:MOST_TITLE_ROWS])
    name, line, header = _header(path, columns, readings)
    if len(sheets) > 1:
        warn(tr("of the workbook's sheets, only “{name}” was read", name=name))
    below = (record for record in sheets[name] if record[0] > line)
    return _rows(path, columns, (line, header), below, warn)


def _header(
    path: Path, columns: Columns, readings: Iterable[tuple[str, int, list[str]]]
) -> tuple[str, int, list[str]]:
    """The best of `readings`, each a delimiter or a sheet's name, a line's number and its cells."""

    def fault(reading: tuple[str, int, list[str]]) -> tuple[int, int]:
        names = set(columns.named_in(reading[2])) - {None}
        return len(columns.lacking(names)), -len(names)

    source, line, cells = min(readings, key=fault, default=("", 1, []))
    if lacking := columns.lacking(columns.named_in(cells)):
        cause = tr("the table needs a header that names {columns}", columns=", ".join(lacking))
        raise MissingHeaderError(path, cause, line)
    return source, line, cells


def _column_names(
    path: Path, columns: Columns, header: Record, warn: Callable[[str], None]
) -> list[str | None]:
    """Of two columns that could be the same one, such as "code" and "label", the earlier spelling counts."""
    line, cells = header
    names, keys = columns.named_in(cells), list(map(column_key, cells))
    for name in dict.fromkeys(filter(None, names)):
        spellings = [column_key(each) for each in (name, *columns.spellings[name])]
        places = (place for place, other in enumerate(names) if other == name)
        best, *rest = sorted(places, key=lambda place: spellings.index(keys[place]))
        for place in rest:
            if columns.keeps_others and keys[place] != keys[best]:
                names[place] = None
                continue
            if keys[place] == keys[best]:
                raise FileError(path, tr("two columns are named {column}", column=name), line)
            warn(
                tr(
                    "the column “{used}” was read, and “{other}” was not",
                    used=cells[best],
                    other=cells[place],
                )
            )
            names[place] = None
    for place, cell in enumerate(cells if columns.keeps_others else ()):
        if cell and names[place] is None:
            if as_typed(cell) in names:
                raise FileError(path, tr("two columns are named {column}", column=cell), line)
            names[place] = as_typed(cell)
    return names


def _rows(
    path: Path, columns: Columns, header: Record, below: Iterable[Record], warn: Callable[[str], None]
) -> list[Row]:
    names, keys = _column_names(path, columns, header, warn), list(map(column_key, header[1]))
    rows = []
    for line, cells in below:
        # A name may begin with "#" too, but then it stands in a whole row.
        is_whole = len(cells) == len(names) and any(cells[1:])
        if not any(cells) or (cells[0].startswith("# ") and not is_whole):
            continue
        if any(cells[len(names) :]):
            cause = tr("the row has more cells than the header's {count}", count=len(names))
            raise FileError(path, cause, line)
        if list(map(column_key, cells)) != keys:
            found = zip_longest(names, cells, fillvalue="")
            rows.append(Row(path, line, {name: cell for name, cell in found if name}))
    return rows


def table_text(path: Path, pieces: Iterable[bytes]) -> tuple[str, str | None]:
    """The text in `pieces` of the file, and the name of its encoding if that is a guess."""
    raw = b"".join(pieces)
    if raw.startswith(_WORKBOOK_MAGICS):
        raise FileError(path, tr("this is a workbook or an archive; save the table as CSV"))
    return decode(raw)


def records(path: Path, text: str, delimiter: str, after: int, first: int = 1) -> Iterator[Record]:
    """The first line and the cells of each record but the first `after` lines of `text`.

    `text` begins at line `first` of the file. A quoted cell may span lines.
    """
    lines = (line.rstrip(" \n\x1a") + "\n" for line in islice(io.StringIO(text), after, None))
    if delimiter == " ":  # split into words, a comment would pass for a row
        lines = ("\n" if line.startswith("# ") else line for line in lines)
    # Read leniently, a quote that is never closed would swallow the rest of the table in silence.
    reader, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True), after + first
    try:
        for cells in reader:
            yield line, [cell.strip().strip("\ufeff\u200b") for cell in cells]
            line = after + reader.line_num + first
    except csv.Error as error:
        raise FileError(path, tr("a quoted cell is not closed where it should be"), line) from error
