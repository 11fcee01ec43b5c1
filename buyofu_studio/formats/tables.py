"""Reading a small table as people save it, keeping each row's line number for messages."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.encodings import decode
from buyofu_studio.formats.streams import whole_lines
from buyofu_studio.i18n import tr

DELIMITERS = ",;\t|，、 "
MOST_TITLE_ROWS = 100
_WORKBOOK_MAGICS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# Three digits after a point or comma are thousands in one country and decimals in another.
_WHOLE = re.compile(r"([+-]?\d{1,18})(?:[.,](?:0{1,2}|0{4,}))?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,.' ’])\d{3}(?:\1\d{3}){0,4}")


@dataclass(frozen=True)
class Row:
    path: Path
    line: int
    cells: Mapping[str, str]  # by the caller's names for the columns; trimmed, and otherwise as written

    def error(self, cause: str) -> FileError:
        return FileError(self.path, cause, self.line)

    def whole_number(self, column: str) -> int:
        """Also in full-width digits, as "120.0", or grouped as "1,200". "1.000" could be either."""
        cell = self.cells[column]
        text = unicodedata.normalize("NFKC", cell).replace("−", "-").removeprefix("'")
        if not text:
            raise self.error(tr("{column} is empty", column=column))
        if whole := _WHOLE.fullmatch(text):
            return int(whole[1])
        if (grouped := _GROUPED.fullmatch(text)) and grouped[1] != ".":
            return int(text.replace(grouped[1], ""))
        raise self.error(
            tr('{column} is "{cell}"; write a whole number in plain digits', column=column, cell=cell)
        )


def read_rows(
    path: Path,
    columns: Sequence[str],
    optional: Sequence[str] = (),
    warn: Callable[[str], None] | None = None,
) -> list[Row]:
    """The rows under the first line that names all of `columns`, in any order, case or width.

    Titles above that line, empty rows, "#" comments and repeats of the header are passed over.
    A column of `optional` that the table lacks reads as empty. `warn` hears if text rests on a guess.
    """
    text, guessed = table_text(path, whole_lines(path))
    delimiter, header_line, header = _header(path, text, columns)
    places = {
        name: header.index(column_key(name)) for name in (*columns, *optional) if column_key(name) in header
    }
    if twice := next((name for name in places if header.count(column_key(name)) > 1), None):
        raise FileError(path, tr("two columns are named {column}", column=twice), header_line)
    rows = []
    for line, cells in records(path, text, delimiter, header_line):
        if not any(cells) or cells[0].startswith("# ") or list(map(column_key, cells)) == header:
            continue
        if any(cells[len(header) :]):
            cause = tr("the row has more cells than the header's {count}", count=len(header))
            raise FileError(path, cause, line)
        found = {name: cells[place] for name, place in places.items() if place < len(cells)}
        rows.append(Row(path, line, dict.fromkeys((*columns, *optional), "") | found))
    if warn and guessed and not all(cell.isascii() for row in rows for cell in row.cells.values()):
        warn(tr("the table is not UTF-8, so it was read as {encoding}; check its text", encoding=guessed))
    return rows


def table_text(path: Path, pieces: Iterable[bytes]) -> tuple[str, str | None]:
    """The text in `pieces` of the file, and the name of its encoding if that is a guess."""
    raw = b"".join(pieces)
    if raw.startswith(_WORKBOOK_MAGICS):
        raise FileError(path, tr("this is a workbook or an archive; save the table as CSV"))
    return decode(raw)


def _header(path: Path, text: str, columns: Sequence[str]) -> tuple[str, int, list[str]]:
    """The delimiter, and the header's line number and keys."""
    nearest, lacking = 1, list(columns)
    for number, line in enumerate(islice(io.StringIO(text), MOST_TITLE_ROWS), 1):
        for delimiter in DELIMITERS:
            cells = next(
                csv.reader([line[: csv.field_size_limit()]], delimiter=delimiter, skipinitialspace=True), []
            )
            keys = list(map(column_key, cells))
            missing = [name for name in columns if column_key(name) not in keys]
            if not missing:
                return delimiter, number, keys
            if len(missing) < len(lacking):
                nearest, lacking = number, missing
    raise FileError(
        path, tr("the table needs a header that names {columns}", columns=", ".join(lacking)), nearest
    )


def records(path: Path, text: str, delimiter: str, after: int) -> Iterator[tuple[int, list[str]]]:
    """The first line and the cells of each record below line `after`. A quoted cell may span lines."""
    lines = (line.rstrip(" \n\x1a") + "\n" for line in islice(io.StringIO(text), after, None))
    # Read leniently, a quote that is never closed would swallow the rest of the table in silence.
    reader, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True), after + 1
    try:
        for cells in reader:
            yield line, [cell.strip().strip("\ufeff\u200b") for cell in cells]
            line = after + reader.line_num + 1
    except csv.Error as error:
        raise FileError(path, tr("a quoted cell is not closed where it should be"), line) from error


def column_key(name: str) -> str:
    """One spelling for "start_frame", "Start Frame" and "ｓｔａｒｔ＿ｆｒａｍｅ"."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())
