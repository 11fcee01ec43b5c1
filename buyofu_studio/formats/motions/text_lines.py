"""Reading a text format line by line, within the limits that every motion file has."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.bvh.hierarchy import MOST_JOINTS
from buyofu_studio.formats.motions.bvh.rows import MOST_VALUES
from buyofu_studio.formats.text.encodings import decode
from buyofu_studio.formats.text.streams import whole_lines
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress, silent

LARGEST_NUMBER = 1e12  # beyond it, a value is a device's mark for "none"
Lines = Iterator[tuple[int, str]]


def numbered_lines(path: Path, progress: Progress = silent, warnings: list[str] | None = None) -> Lines:
    """The lines that are not blank, each with its number. `warnings` is told of a guessed encoding."""
    count = 0
    for piece in whole_lines(path, progress):
        first, count = count + 1, count + piece.count(b"\n")
        text, guessed = decode(piece)
        if guessed and warnings is not None and first == 1:
            warnings.append(tr("The names are not UTF-8; they were read as {encoding}.", encoding=guessed))
        for number, line in enumerate(text.split("\n"), first):
            if line.strip():
                yield number, line


def numbers(words: Sequence[str]) -> list[float]:
    """NaN for whatever is not a number. A comma is a decimal point."""
    return [_number(word) for word in words]


def check_extent(path: Path, frames: int, points: int, line: int | None = None) -> None:
    if points > MOST_JOINTS:
        cause = tr("there are more joints or markers than the limit of {limit}", limit=MOST_JOINTS)
        raise FileError(path, cause, line)
    if 3 * frames * points > MOST_VALUES:
        raise FileError(
            path, tr("there are more values than the limit of {limit:,}", limit=MOST_VALUES), line
        )


def listed(names: Sequence[str]) -> str:
    """The first few names, for a message."""
    return ", ".join(names[:5]) + (", …" if len(names) > 5 else "")


def _number(word: str) -> float:
    try:
        value = float(word.replace(",", "."))
    except ValueError:
        return math.nan
    return value if abs(value) < LARGEST_NUMBER else math.nan
