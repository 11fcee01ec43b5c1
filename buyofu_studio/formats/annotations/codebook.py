"""The codebook as a table of name, colour and note."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from pathlib import Path

from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.annotations import CodeEntry
from buyofu_studio.formats.annotations.label_table import CODE_NAMES, NOTE_NAMES
from buyofu_studio.formats.tables.rows import Columns, Row, read_table
from buyofu_studio.formats.tables.spreadsheet import as_text, write_csv
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Code
from buyofu_studio.notation.codes import tidy_name

_COLUMNS = Columns(
    {"name": ("code", *CODE_NAMES), "colour": ("color", "色"), "note": NOTE_NAMES}, [("name",)]
)
_COLOUR = re.compile(r"#?([0-9a-f]{6})|#([0-9a-f]{3})")


def read_codebook_table(path: Path, warn: Callable[[str], None]) -> tuple[CodeEntry, ...]:
    entries: dict[str, CodeEntry] = {}
    for row in read_table(path, _COLUMNS, warn):
        entry = CodeEntry(_name(row), _colour(row), row.text("note"))
        if entries.setdefault(unicodedata.normalize("NFKC", entry.name), entry) != entry:
            raise row.error(tr("“{name}” is listed twice, in different ways", name=entry.name))
    return tuple(entries.values())


def write_codebook_table(path: Path, codes: Iterable[Code]) -> None:
    rows = ((as_text(code.name), code.colour, as_text(code.note)) for code in codes)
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
