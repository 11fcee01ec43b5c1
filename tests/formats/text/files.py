"""Saving small files, and checking how they are refused."""

from contextlib import contextmanager

import openpyxl
import pytest

from buyofu_studio.errors import FileError


def saved(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def saved_workbook(path, merged=(), **sheets):
    """Each sheet is a list of rows. The ranges in `merged` are on the last one."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for cells in merged:
        sheet.merge_cells(cells)
    book.save(path)
    return path


@contextmanager
def refused(path, cause, line=None):
    with pytest.raises(FileError) as caught:
        yield
    assert (caught.value.path, caught.value.line) == (path, line)
    assert cause in caught.value.cause
