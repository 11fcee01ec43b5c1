"""What to do with a file that is dropped on the window."""

from contextlib import suppress
from enum import Enum, auto
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations.label_headings import LABEL_COLUMNS
from buyofu_studio.formats.media.suffixes import MEDIA_SUFFIXES
from buyofu_studio.formats.motions.motion_files import format_suffix
from buyofu_studio.formats.motions.recognition import suffix_by_content
from buyofu_studio.formats.motions.table_kinds import TableKind, table_kind
from buyofu_studio.formats.tables.number_table import NumberTable
from buyofu_studio.formats.tables.sample_times import frame_column, time_column

_LABEL_SUFFIXES = (".eaf", ".ecv", ".xlsx", ".textgrid")
_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".tab")
_FEWEST_CHANNELS = 3


class FileKind(Enum):
    MOTION = auto()  # or anything unknown, of which the motion reader says what it is not
    GLOVE = auto()
    LABELS = auto()
    MEDIA = auto()


def file_kind(path: Path) -> FileKind:
    suffix = format_suffix(path)
    if suffix in MEDIA_SUFFIXES:
        return FileKind.MEDIA
    if suffix in _LABEL_SUFFIXES:
        return FileKind.LABELS
    if suffix not in _TABLE_SUFFIXES or not path.is_file() or suffix_by_content(path) not in (None, ".csv"):
        return FileKind.MOTION
    try:
        table = NumberTable(path)
    except FileError:
        return FileKind.LABELS
    if not LABEL_COLUMNS.lacking(LABEL_COLUMNS.named_in(table.names)):
        return FileKind.LABELS
    with suppress(FileError):
        if (kind := table_kind(path)) is not TableKind.OTHER:
            return FileKind.MOTION if kind is TableKind.POINTS else FileKind.GLOVE
    # A glove's channels may have any names, but then they are nearly all of the table.
    is_sampled = time_column(table.names) is not None or frame_column(table.names) is not None
    channels = sum(map(table.is_numeric, range(len(table.names)))) - is_sampled
    is_glove = channels >= (_FEWEST_CHANNELS if is_sampled else 5) and channels >= len(table.names) - 3
    return FileKind.GLOVE if is_glove else FileKind.LABELS
