"""The cells of an Excel workbook (.xlsx), as the text that a CSV of it would hold."""

import re
import warnings
import zipfile
from bisect import bisect
from contextlib import closing
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any, cast

from buyofu_studio.errors import FileError
from buyofu_studio.formats.text.limits import WORKBOOK
from buyofu_studio.i18n import tr

Record = tuple[int, list[str]]  # a row's number and its cells
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_MOST_ROWS, _MOST_COLUMNS = 2**20, 64


def is_workbook(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return "xl/workbook.xml" in archive.namelist()
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return False


def read_sheets(path: Path) -> dict[str, list[Record]]:
    """The rows that are not empty, by sheet. A formula reads as the value that was saved with it."""
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) <= WORKBOOK.megabytes << 20:
                return _sheets(path)
    except Exception as error:  # openpyxl lets out whatever its ZIP and XML readers raise
        raise FileError(path, tr("the workbook is damaged; save it again, or as CSV")) from error
    raise FileError(
        path, tr("the workbook holds more than the limit of {limit} MB", limit=WORKBOOK.megabytes)
    )


def _sheets(path: Path) -> dict[str, list[Record]]:
    import openpyxl  # slow to import, and seldom needed

    sheets: dict[str, list[Record]] = {}
    with (
        warnings.catch_warnings(action="ignore", category=UserWarning),  # about styles and extensions
        path.open("rb") as file,
        closing(openpyxl.load_workbook(file, read_only=True, data_only=True)) as book,
    ):
        for sheet in book.worksheets:
            # The size that a sheet declares can be too small, so we give our own.
            rows = sheet.iter_rows(max_row=_MOST_ROWS, max_col=_MOST_COLUMNS)
            for number, row in enumerate(rows, 1):
                if any(cell.value is not None for cell in row):
                    cells = [_shown(cell.value, cell.number_format or "") for cell in row]
                    while cells and not cells[-1]:
                        cells.pop()
                    sheets.setdefault(sheet.title, []).append((number, cells))
            # openpyxl reads merged ranges only when it holds the whole workbook in memory.
            with cast(Any, sheet)._get_source() as source:
                _fill_merged(dict(sheets.get(sheet.title, ())), source.read())
    return sheets


def _fill_merged(rows: dict[int, list[str]], markup: bytes) -> None:
    """A cell that is merged down over several rows belongs to each of them."""
    from openpyxl.utils import column_index_from_string

    numbers, filled = list(rows), 0
    for letters, top, bottom in _MERGED.findall(markup):
        column, first = column_index_from_string(letters.decode()) - 1, rows.get(int(top), [])
        below = (
            numbers[bisect(numbers, int(top)) : bisect(numbers, int(bottom))] if column < len(first) else []
        )
        if (filled := filled + len(below)) > _MOST_COLUMNS * len(numbers):
            raise ValueError("merged ranges overlap")
        for cells in map(rows.__getitem__, below):
            cells += [""] * (column + 1 - len(cells))
            cells[column] = first[column]


def _shown(value: object, number_format: str) -> str:
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, time):
        value = timedelta(0, 3600 * value.hour + 60 * value.minute + value.second, value.microsecond)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        clock = f"{minutes // 60:.0f}:{minutes % 60:02.0f}"
        # Excel takes a typed "1:23" for hours and minutes, but goes on showing what was meant.
        return f"{clock}:{seconds:06.3f}" if "s" in number_format.lower() else clock
    return "" if value is None else str(value).strip()
