"""The table of segments, as CSV for spreadsheets and JSON for programs."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from buyofu_studio.formats.output import written_bytes
from buyofu_studio.formats.tables.spreadsheet import as_text, write_csv
from buyofu_studio.notation import Code, TierKind
from buyofu_studio.notation.catalogue import FIELDS, Catalogue, fields_in

JSON_VERSION = 1
_CATALOGUE_PREFIX = "take_"  # so that a field which the archive adds cannot pass for another column


@dataclass(frozen=True)
class SegmentRow:
    take: str
    tier: str
    start_frame: int
    end_frame: int  # exclusive
    start_s: float
    end_s: float
    code: str  # empty where the segment is rejected or has no code
    status: str
    confidence: float
    note: str  # in a tier of text, the text
    tier_kind: str = TierKind.STEPS.value
    decided_by: str = ""
    decided_at: str = ""
    code_reading: str = ""
    code_group: str = ""
    catalogue: Mapping[str, str] = field(default_factory=Catalogue)  # the take's

    def __getattr__(self, column: str) -> str:
        """The catalogue's columns are attributes like the others."""
        key = column.removeprefix(_CATALOGUE_PREFIX)
        if key != column and (key in FIELDS or key in self.catalogue):
            return self.catalogue.get(key, "")
        raise AttributeError(column)


_COLUMNS = [column.name for column in fields(SegmentRow) if column.name != "catalogue"]


def write_segment_csv(path: Path, rows: Sequence[SegmentRow], files: Sequence[str] | None = None) -> None:
    """With `files`, a column after the note names the motion file of each row."""
    keys = fields_in(row.catalogue for row in rows)
    header = [*_COLUMNS, *(_CATALOGUE_PREFIX + key for key in keys)]
    cells = [[*_cells(row).values(), *(row.catalogue.get(key, "") for key in keys)] for row in rows]
    if files is not None:
        place = header.index("note") + 1
        for line, file in zip([header, *cells], ["file", *files], strict=True):
            line.insert(place, file)
    write_csv(
        path, header, ([as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in cells)
    )


def write_segment_json(
    path: Path, rows: Iterable[SegmentRow], codes: Iterable[Code], takes: Sequence[Mapping[str, object]]
) -> None:
    told = ("name", "colour", "note", "reading", "description", "group", "is_named")
    content = {
        "version": JSON_VERSION,
        "takes": takes,
        "codes": [{name: getattr(code, name) for name in told} for code in codes],
        "segments": [_cells(row) for row in rows],
    }
    with written_bytes(path) as file:
        file.write(json.dumps(content, ensure_ascii=False, indent=1).encode(errors="replace") + b"\n")


def _cells(row: SegmentRow) -> dict[str, Any]:
    return {column: getattr(row, column) for column in _COLUMNS}
