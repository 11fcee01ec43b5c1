"""The takes' catalogue, from a spreadsheet and back to one."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path, PureWindowsPath

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations.catalogue_table import (
    TAKE,
    read_catalogue_table,
    write_catalogue_table,
)
from buyofu_studio.formats.tables.rows import Row
from buyofu_studio.i18n import tr
from buyofu_studio.notation.catalogue import fields_in, spelt_as
from buyofu_studio.project.commands.labels import name_from
from buyofu_studio.project.document import Document, Take, without_suffix

Warn = Callable[[str], None]


def read_catalogue(path: Path, document: Document, warn: Warn) -> dict[int, dict[str, str]]:
    """The filled cells of the rows that name a take, by take id. An empty cell changes nothing."""
    rows, takes = read_catalogue_table(path, warn), list(document.takes.values())
    by_spelling: defaultdict[tuple[int, str], list[Take]] = defaultdict(list)
    for take in takes:
        for spelling in enumerate(_spellings(take.name)):
            by_spelling[spelling].append(take)
    found: dict[int, dict[str, str]] = {}
    known = fields_in(take.catalogue for take in takes)
    for row in rows:
        fitting = (by_spelling[spelling] for spelling in enumerate(_spellings(row.text(TAKE))))
        if take_id := _the_one(next(filter(None, fitting), []), row, warn):
            values = {
                spelt_as(name_from(key), known): row.text(key)
                for key in row.cells
                if key != TAKE and row.text(key)
            }
            earlier = found.setdefault(take_id, {})
            if any(earlier.setdefault(key, value) != value for key, value in values.items()):
                raise row.error(tr("“{name}” is listed twice, in different ways", name=row.text(TAKE)))
    if not found:
        raise FileError(path, tr("no row names a take of this project"))
    return found


def export_catalogue(document: Document, target: Path) -> None:
    write_catalogue_table(target, [(take.name, take.catalogue) for take in document.takes.values()])


def _spellings(name: str) -> tuple[str, str, str]:
    """The most exact first: as it is, in any case or width, and without folder or suffix."""
    plain = unicodedata.normalize("NFKC", name).casefold()
    return name, plain, without_suffix(PureWindowsPath(plain).name)


def _the_one(takes: Sequence[Take], row: Row, warn: Warn) -> int | None:
    facts = {"line": row.line, "name": row.text(TAKE)}
    if not takes:
        warn(tr("line {line}: left out, as no take is named “{name}”", **facts))
    elif len(takes) > 1:
        warn(tr("line {line}: left out, as “{name}” could be several takes; write the whole name", **facts))
    return takes[0].id if len(takes) == 1 else None
