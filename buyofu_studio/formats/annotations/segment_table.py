"""The table of segments, as CSV for spreadsheets and JSON for programs."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from buyofu_studio.formats.output import written_bytes
from buyofu_studio.formats.tables.spreadsheet import as_text, write_csv
from buyofu_studio.notation import Code

JSON_VERSION = 1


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
    note: str


def write_segment_csv(path: Path, rows: Sequence[SegmentRow], files: Sequence[str] | None = None) -> None:
    """With `files`, a last column names the motion file of each row."""
    header = [field.name for field in fields(SegmentRow)]
    cells = [[getattr(row, name) for name in header] for row in rows]
    if files is not None:
        header, cells = [*header, "file"], [[*row, file] for row, file in zip(cells, files, strict=True)]
    write_csv(
        path, header, ([as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in cells)
    )


def write_segment_json(
    path: Path, rows: Iterable[SegmentRow], codes: Iterable[Code], takes: Sequence[Mapping[str, object]]
) -> None:
    content = {
        "version": JSON_VERSION,
        "takes": takes,
        "codes": [{"name": code.name, "colour": code.colour, "note": code.note} for code in codes],
        "segments": [asdict(row) for row in rows],
    }
    with written_bytes(path) as file:
        file.write(json.dumps(content, ensure_ascii=False, indent=1).encode(errors="replace") + b"\n")
