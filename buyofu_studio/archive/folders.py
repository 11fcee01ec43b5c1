"""Finding the recordings in folders."""

import os
from collections.abc import Callable, Collection, Iterator
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.motion_files import MOTION_FORMATS, format_suffix
from buyofu_studio.formats.motions.table_kinds import TableKind, table_kind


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
        if format_suffix(path) not in (".csv", ".tsv"):
            return False
        return table_kind(path) is TableKind.OTHER
    except OSError:
        return False
    except FileError as error:
        return not isinstance(error.__cause__, OSError)
