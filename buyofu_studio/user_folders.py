"""Where the studio keeps its own files. `BUYOFU_HOME` moves them all, for a portable copy."""

import os
from datetime import datetime
from itertools import count
from pathlib import Path

import platformdirs

from buyofu_studio.errors import FileError


def home() -> Path:
    return Path(
        os.environ.get("BUYOFU_HOME") or platformdirs.user_data_dir("buyofu-studio", False)
    ).absolute()


def unnamed_projects() -> list[Path]:
    """Projects that were never given a name, the newest first."""
    return sorted(_unnamed_folder().glob("*.buyofu"), reverse=True)


def is_unnamed(path: Path) -> bool:
    return path.parent == _unnamed_folder()


def new_unnamed_path() -> Path:
    folder = _unnamed_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError.from_os_error(folder, error) from error
    paths = (folder / f"{datetime.now():%Y-%m-%d %H.%M.%S} {os.getpid()}-{n}.buyofu" for n in count())
    return next(path for path in paths if not path.exists())


def _unnamed_folder() -> Path:
    return home() / "unnamed"
