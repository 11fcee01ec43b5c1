"""Finding the recordings in folders."""

import os
import re
from collections.abc import Callable, Collection, Iterator
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.glove import glove_columns, guess_fingers
from buyofu_studio.formats.motions.motion_files import MOTION_FORMATS, format_suffix

_COORDINATE = re.compile(r".+[xyz]", re.IGNORECASE)
_FEWEST_FINGER_COLUMNS, _FEWEST_COORDINATES = 2, 6  # one "index", or a "day" and a "key", make no motion


def files_in(folder: Path, failed: Callable[[FileError], None], also: Collection[str] = ()) -> Iterator[Path]:
    """The motions, and files with the suffixes `also`, at any depth and in a fixed order.

    Hidden files are passed over: macOS leaves a "._dance.bvh" beside each file on a shared disk.
    """
    suffixes = {*also, *(suffix for suffix, known in MOTION_FORMATS.items() if known.read)}
    visited = set()

    def refused(error: OSError) -> None:
        failed(FileError.from_os_error(Path(error.filename), error))

    for parent, folders, names in os.walk(folder, onerror=refused, followlinks=True):
        if (real := os.path.realpath(parent)) in visited:
            folders.clear()
            continue
        visited.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for path in (Path(parent, name) for name in sorted(names) if not name.startswith(".")):
            if format_suffix(path) in suffixes and not _is_something_else(path):
                yield path


def _is_something_else(path: Path) -> bool:
    """A pipe, or a table of labels or notes. What cannot be opened is kept, so that it gets reported."""
    try:
        if path.exists() and not path.is_file():
            return True
        if format_suffix(path) != ".csv":
            return False
        columns = glove_columns(path)
    except OSError:
        return False
    except FileError as error:
        return not isinstance(error.__cause__, OSError)
    fingers = sum(finger is not None for finger in guess_fingers(columns).values())
    coordinates = sum(_COORDINATE.fullmatch(name) is not None for name in columns)
    return fingers < _FEWEST_FINGER_COLUMNS and coordinates < _FEWEST_COORDINATES
