"""Audacity's label tracks: start, end and text between tabs, in seconds, with no header."""

import re
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations import Annotation, Annotations, AnnotationTier, nearest_frame
from buyofu_studio.formats.annotations.times import seconds_in
from buyofu_studio.formats.tables.rows import MOST_TITLE_ROWS, guess_warning, table_text
from buyofu_studio.formats.text.limits import LABELS
from buyofu_studio.formats.text.streams import whole_lines
from buyofu_studio.i18n import tr

_QUOTED = re.compile(r'"((?:[^"]|"")*)"')


def begins_with_label(text: str) -> bool:
    """Below any titles; a table has its header there."""
    lines = text.split("\n", MOST_TITLE_ROWS)[:MOST_TITLE_ROWS]
    first = next((line for line in lines if not _is_aside(line) and not _is_title(line)), "")
    return _label(first) is not None


def read_audacity(path: Path, fps: float) -> Annotations:
    text, guessed = table_text(path, whole_lines(path, limit=LABELS))
    annotations: list[Annotation] = []
    warnings = [guess_warning(guessed)] if guessed else []
    for number, line in enumerate(text.split("\n"), 1):
        if _is_aside(line):
            continue
        if not annotations and _is_title(line):
            warnings.append(tr("line {line}: left out, as it is not a label", line=number))
            continue
        if (label := _label(line)) is None:
            raise FileError(path, tr("a label is a start, an end and a text, with tabs between"), number)
        start, end = (nearest_frame(seconds, fps) for seconds in label[:2])
        annotations.append(Annotation(start, end, label[2], place=tr("line {line}", line=number)))
    if not any(mark in cell for line in text.split("\n") for cell in line.split("\t")[:2] for mark in ".,:"):
        warnings.append(
            tr("the times were read as seconds; for frames, add the header start_frame, end_frame")
        )
    return Annotations((AnnotationTier("", tuple(annotations)),), warnings=tuple(warnings))


def _is_aside(line: str) -> bool:
    """Empty, a comment, or the frequency range of the label above."""
    line = line.strip().strip("\x1a\ufeff")
    return not line or line.startswith(("\\", "¥", "# "))  # Shift-JIS has the yen sign for the backslash


def _is_title(line: str) -> bool:
    return "\t" not in line.strip()


def _label(line: str) -> tuple[float, float, str] | None:
    first, second, text, *_ = (*map(_unquoted, line.lstrip("\ufeff").split("\t", 2)), "", "")
    start, end = seconds_in(first), seconds_in(second)
    return None if start is None or end is None else (start, end, text)


def _unquoted(cell: str) -> str:
    """Audacity quotes nothing, but a spreadsheet that has saved the file again may."""
    quoted = _QUOTED.fullmatch(cell.strip())
    return quoted[1].replace('""', '"') if quoted else cell.strip()
