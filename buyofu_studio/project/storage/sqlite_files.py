"""Opening our SQLite files, and putting their errors into plain words."""

import errno
import os
import sqlite3
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.i18n import tr, translatable

_CAUSES = {
    "SQLITE_FULL": translatable("the disk is full"),
    "SQLITE_READONLY_DBMOVED": translatable("the file was moved or deleted while it was open"),
    "SQLITE_READONLY": translatable("the file or its folder is read-only"),
    "SQLITE_CANTOPEN": translatable("the file cannot be opened, or its folder cannot be written to"),
    "SQLITE_BUSY": translatable("another program is using the file"),
    "SQLITE_IOERR": translatable("the disk is full, or cannot be written to or read"),
}


@dataclass(frozen=True)
class FileKind:
    application_id: int
    format_version: int
    foreign: str  # what to say of a file of another kind
    damaged: str  # what to say of a damaged one, with a place for {detail}

    def connect(self, path: Path, patience: float = 2) -> sqlite3.Connection:
        """A connection to a file of this kind, in a format that we know. Any other is left untouched."""
        with self.explained(path):
            _check_readable(path)
            # A rollback journal, not WAL: between changes the one file is everything, and can be mailed.
            database = sqlite3.connect(
                os.fsencode(path), timeout=patience, isolation_level=None, check_same_thread=False
            )
            try:
                application, version = (
                    database.execute(f"PRAGMA {name}").fetchone()[0]
                    for name in ("application_id", "user_version")
                )
                if application != self.application_id:
                    raise FileError(path, tr(self.foreign))
                if version > self.format_version:
                    raise FileError(
                        path, tr("it was saved by a newer Buyo-fu Studio; update the program to open it")
                    )
                # A commit is the removal of the journal, which only EXTRA waits for. On macOS a plain
                # fsync leaves the data in the drive's own cache.
                database.executescript(
                    "PRAGMA trusted_schema = OFF; PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON;"
                )
            except BaseException:
                database.close()
                raise
        return database

    @contextmanager
    def explained(self, path: Path) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, UnicodeDecodeError) as error:  # the second, when SQLite quotes damaged text
            name, causes = getattr(error, "sqlite_errorname", ""), _CAUSES | {"SQLITE_NOTADB": self.foreign}
            cause = next((cause for start, cause in causes.items() if name.startswith(start)), self.damaged)
            raise FileError(path, tr(cause, detail=error)) from error
        except OSError as error:
            raise FileError.from_os_error(path, error) from error


def _check_readable(path: Path) -> None:
    """Without opening it: closing any descriptor of a file drops SQLite's POSIX locks on it."""
    if stat.S_ISDIR(path.stat().st_mode):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    if not os.access(path, os.R_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
