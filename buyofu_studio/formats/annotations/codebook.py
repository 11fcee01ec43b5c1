"""The codebook as a table of name, colour, note and what else is said of a code."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import astuple
from pathlib import Path

from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.annotations import CodeEntry
from buyofu_studio.formats.annotations.label_headings import CODE_NAMES, NOTE_NAMES
from buyofu_studio.formats.tables.rows import Columns, Row, read_table
from buyofu_studio.formats.tables.spreadsheet import as_text, write_csv
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Code
from buyofu_studio.notation.codes import tidy_name

_DESCRIPTION_NAMES = ("description", "説明", "解説")
_TEXTS = ("note", "reading", "description", "group", "automatic")
_COLUMNS = Columns(
    {
        "name": ("code", *CODE_NAMES),
        "colour": ("color", "色"),
        "note": [name for name in NOTE_NAMES if name not in _DESCRIPTION_NAMES],
        "reading": ("pronunciation", "kana", "読み", "よみ", "読み方", "ふりがな", "フリガナ"),
        "description": _DESCRIPTION_NAMES,
        "group": ("category", "分類", "グループ"),
        "automatic": (),
    },
    [("name",)],
)
_COLOUR = re.compile(r"#?([0-9a-f]{6})|#([0-9a-f]{3})")


def read_codebook_table(path: Path, warn: Callable[[str], None]) -> tuple[CodeEntry, ...]:
    entries: dict[str, CodeEntry] = {}
    for row in read_table(path, _COLUMNS, warn):
        entry = CodeEntry(_name(row), _colour(row), *map(row.text, _TEXTS))
        if entries.setdefault(unicodedata.normalize("NFKC", entry.name), entry) != entry:
            raise row.error(tr("“{name}” is listed twice, in different ways", name=entry.name))
    return tuple(entries.values())


def write_codebook_table(path: Path, codes: Iterable[Code]) -> None:
    rows = ([as_text(cell) for cell in astuple(CodeEntry.of(code))] for code in codes)
    write_csv(path, list(_COLUMNS.spellings), rows)


def _name(row: Row) -> str:
    try:
        return tidy_name(row.text("name"))
    except BuyofuError as error:
        raise row.error(str(error)) from error


def _colour(row: Row) -> str:
    if not (cell := row.text("colour")):
        return ""
    if digits := _COLOUR.fullmatch(unicodedata.normalize("NFKC", cell).lower()):
        return "#" + (digits[1] or "".join(2 * digit for digit in digits[2]))
    raise row.error(tr('colour is "{cell}"; write it like #56b4e9', cell=cell))
