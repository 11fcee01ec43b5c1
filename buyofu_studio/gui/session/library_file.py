"""Which library the window uses."""

from pathlib import Path

from buyofu_studio import user_folders
from buyofu_studio.archive.library.records import LIBRARY_SUFFIX
from buyofu_studio.gui.preferences import Preferences


def library_path() -> Path:
    return Path(Preferences().text("library", str(first_library())))


def first_library() -> Path:
    return user_folders.home() / f"library{LIBRARY_SUFFIX}"
