"""Telling from its header whether a table holds a motion at all."""

from enum import Enum, auto
from pathlib import Path

from buyofu_studio.formats.motions.glove import guess_fingers, holds_glove
from buyofu_studio.formats.motions.points.long_rows import Keys
from buyofu_studio.formats.motions.points.sensor_columns import sensors_in
from buyofu_studio.formats.tables.number_table import NumberTable

_FEWEST = 2  # one "index", or one "x" and "y", make no motion


class TableKind(Enum):
    POINTS = auto()
    GLOVE = auto()
    OTHER = auto()  # labels, notes, or a glove whose columns name no fingers


def table_kind(path: Path) -> TableKind:
    """Raises `FileError` if the file is no table of numbers."""
    table = NumberTable(path)
    if not holds_glove(table):
        count = len(sensors_in(table.names))
        is_motion = count >= _FEWEST or Keys.among(table.names, True).joint is not None
        return TableKind.POINTS if is_motion else TableKind.OTHER
    fingers = sum(map(bool, guess_fingers(table.names).values()))
    return TableKind.GLOVE if fingers >= _FEWEST else TableKind.OTHER
