"""Audacity's label tracks: start, end and text between tabs, in seconds, with no header."""

from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations import Annotation, Annotations, AnnotationTier, nearest_frame
from buyofu_studio.formats.labels.times import seconds_in
from buyofu_studio.formats.streams import whole_lines
from buyofu_studio.formats.tables import guess_warning, table_text
from buyofu_studio.i18n import tr


def begins_with_label(text: str) -> bool:
    first = next((line for line in text.split("\n", 100) if not _is_aside(line)), "")
    return _label(first) is not None


def read_audacity(path: Path, fps: float) -> Annotations:
    text, guessed = table_text(path, whole_lines(path))
    annotations, warnings = [], [guess_warning(guessed)] if guessed else []
    for number, line in enumerate(text.split("\n"), 1):
        if _is_aside(line):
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
    return not line or line.startswith(("\\", "¥", "#"))  # Shift-JIS has the yen sign for the backslash


def _label(line: str) -> tuple[float, float, str] | None:
    first, second, text, *_ = (*line.lstrip("\ufeff").split("\t", 2), "", "")
    start, end = seconds_in(first), seconds_in(second)
    return None if start is None or end is None else (start, end, text.strip())
