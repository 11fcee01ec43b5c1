"""Telling annotation files apart by what they hold, since ".txt" can be any of them."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations import Annotations, CodeEntry
from buyofu_studio.formats.annotations.audacity import begins_with_label, read_audacity
from buyofu_studio.formats.annotations.codebook import read_codebook_table
from buyofu_studio.formats.annotations.eaf.reader import read_eaf, read_vocabulary
from buyofu_studio.formats.annotations.label_columns import AS_NAMED, LabelColumns
from buyofu_studio.formats.annotations.label_table import read_label_table
from buyofu_studio.formats.annotations.textgrid import is_textgrid, read_textgrid
from buyofu_studio.formats.tables.rows import table_text
from buyofu_studio.formats.tables.workbook import is_workbook
from buyofu_studio.formats.text.limits import ELAN_DOCUMENT
from buyofu_studio.formats.text.streams import whole_lines
from buyofu_studio.i18n import tr


def read_annotation_file(
    path: Path, fps: float, frame_count: int, columns: LabelColumns = AS_NAMED
) -> Annotations:
    """The annotations as the file has them: they may overlap, be empty or lie outside the take."""
    opening = _opening(path)
    if opening.lstrip().startswith("<"):
        return read_eaf(path, fps)
    if is_textgrid(opening):
        return read_textgrid(path, fps)
    if begins_with_label(opening) and not columns.names_any and columns.unit is None:
        return read_audacity(path, fps)
    if begins_with_label(opening) and not columns.names_any:
        columns = replace(columns, start=0, end=1, labels=(2,))
    return read_label_table(path, fps, frame_count, columns)


def read_codebook_file(path: Path, warn: Callable[[str], None]) -> tuple[CodeEntry, ...]:
    is_xml = _opening(path).lstrip().startswith("<")
    if codes := read_vocabulary(path) if is_xml else read_codebook_table(path, warn):
        return codes
    raise FileError(path, tr("there are no codes in this file"))


def _opening(path: Path) -> str:
    if is_workbook(path):
        return ""
    text, _ = table_text(path, [next(whole_lines(path, limit=ELAN_DOCUMENT), b"")])
    if not text.strip():
        raise FileError(path, tr("the file is empty"))
    return text
