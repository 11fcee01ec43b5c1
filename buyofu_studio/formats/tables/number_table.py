"""Reading a table of numbers whose columns are not known beforehand, a piece at a time."""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.tables.cells import MISSING, count_numbers, number_in
from buyofu_studio.formats.tables.header import Header, find_header
from buyofu_studio.formats.tables.rows import MOST_TITLE_ROWS, records, table_text
from buyofu_studio.formats.text.limits import POINT_TABLE, Limit
from buyofu_studio.formats.text.streams import whole_lines
from buyofu_studio.i18n import tr
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress, silent

# Vicon Nexus writes several tables into one file, each under such a title.
_SECTION = re.compile(
    r'^"?(Trajectories|Devices|Joints|Model Outputs|Segments|Events|Gait Cycle Parameters)"?[,;\t ]*$',
    re.MULTILINE,
)
_TRC_AXES = re.compile(r"#.*|[XYZxyz]\d*|Frame ?#?")


@dataclass(frozen=True)
class Block:
    """Some rows of a table."""

    lines: Sequence[int]  # of each row, for messages
    numbers: Floats  # (rows, the columns asked for), NaN where a value is missing
    texts: list[Sequence[str]]  # each column that was asked for as text


class NumberTable:
    """Titles, a row of units, empty rows, "#" comments and repeats of the header are passed over."""

    def __init__(self, path: Path, limit: Limit = POINT_TABLE, progress: Progress = silent) -> None:
        """Reads no further than it takes to find the header."""
        self.path = path
        self.guessed_encoding: str | None = None
        self.has_unnamed_columns = False
        pieces = self._pieces(limit, progress)
        line, text = next(pieces, (1, ""))
        self.header: Header = find_header(path, text)
        self.names = self.header.names
        above = self.header.first_line - 1
        first = line + above, "".join(islice(io.StringIO(text), above, None))
        self._rest = chain([first], pieces)
        self._sample = [cells for _, cells in islice(self._rows(*first), 10 * MOST_TITLE_ROWS)]

    def sample(self, column: int) -> list[str]:
        """The first few cells of a column that are not empty."""
        filled = (row[column] for row in self._sample if not MISSING.fullmatch(row[column]))
        return list(islice(filled, MOST_TITLE_ROWS))

    def is_numeric(self, column: int) -> bool:
        sample = self.sample(column)
        return 2 * count_numbers(sample) > len(sample)

    def blocks(self, numeric: Sequence[int], textual: Sequence[int] = ()) -> Iterator[Block]:
        """The whole table, once. Its cells are never all held: they would take ten times its size."""
        for line, text in self._rest:
            if not textual and (values := self._plain_numbers(text)) is not None:
                yield Block(range(line, line + len(values)), values[:, numeric], [])
            elif rows := list(self._rows(line, text)):
                lines, columns = (
                    [line for line, _ in rows],
                    list(zip(*(cells for _, cells in rows), strict=True)),
                )
                values = np.array([self._numbers(at, columns[at], lines) for at in numeric]).reshape(
                    -1, len(rows)
                )
                yield Block(lines, values.T, [columns[at] for at in textual])

    def _pieces(self, limit: Limit, progress: Progress) -> Iterator[tuple[int, str]]:
        """Each piece's first line and its text. Of a file in sections, only the trajectories."""
        line, has_sections, is_wanted = 1, False, True
        for piece in whole_lines(self.path, progress, limit):
            text, guessed = table_text(self.path, [piece])
            self.guessed_encoding = self.guessed_encoding or guessed
            if line == 1 and (has_sections := bool(_SECTION.match(text.lstrip("\n")))):
                is_wanted = False
            start = 0
            for title in _SECTION.finditer(text) if has_sections else ():
                if is_wanted:
                    yield line + text.count("\n", 0, start), text[start : title.start()]
                    return
                start, is_wanted = title.start(), title[1] == "Trajectories"
            if is_wanted:
                yield line + text.count("\n", 0, start), text[start:]
            line += text.count("\n")
        if not is_wanted:
            raise FileError(
                self.path, tr("this Vicon export has no Trajectories; export them too from Nexus")
            )

    def _plain_numbers(self, text: str) -> Floats | None:
        """NumPy's reader is several times quicker, for rows that hold nothing but numbers and gaps."""
        gap, text = self.header.delimiter, text.rstrip("\n") + "\n"
        if gap not in ",;\t" or len(text) < 2:
            return None
        text = text.replace(gap * 2, f"{gap}nan{gap}").replace(gap * 2, f"{gap}nan{gap}")
        with suppress(ValueError):
            values = np.loadtxt(
                io.StringIO(text.replace(f"{gap}\n", f"{gap}nan\n")), delimiter=gap, comments=None, ndmin=2
            )
            width = len(self.names)
            if (
                len(values) == text.count("\n")
                and values.shape[1] >= width
                and np.isnan(values[:, width:]).all()
            ):
                return values
        return None

    def _rows(self, first_line: int, text: str) -> Iterator[tuple[int, list[str]]]:
        names, width = self.names, len(self.names)
        for line, cells in records(self.path, text, self.header.delimiter, 0, first_line):
            if not any(cells) or cells[0].startswith("# ") or cells[:width] == names:
                continue
            if self.header.is_ragged:
                if _TRC_AXES.fullmatch(next(filter(None, cells))):
                    continue
                if len(cells) == 1 or self.header.delimiter == " ":
                    cells = " ".join(cells).split()
                    cells = cells if len(cells) >= width else cells[:2]  # nothing says which are missing
                self.has_unnamed_columns |= any(cells[width:])
            elif any(cells[width:]):
                raise FileError(
                    self.path, tr("the row has more cells than the header's {count}", count=width), line
                )
            yield line, cells[:width] + [""] * (width - len(cells))

    def _numbers(self, column: int, cells: Sequence[str], lines: Sequence[int]) -> Floats:
        with suppress(ValueError):
            return np.array([cell or "nan" for cell in cells], float)
        values = [number_in(cell) for cell in cells]
        if None in values:
            row = values.index(None)
            cause = tr('{column} is "{cell}"; write a number', column=self.names[column], cell=cells[row])
            raise FileError(self.path, cause, lines[row])
        return np.array(values, float)
