"""A project's SQLite file. Each change is one transaction, on the disk before `write` returns."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from itertools import count
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.output import whole_file
from buyofu_studio.i18n import tr, translatable
from buyofu_studio.motion import Motion
from buyofu_studio.progress import Progress, nth_of, silent
from buyofu_studio.project import motion_records, schema
from buyofu_studio.project.document import Change, Document, Recording
from buyofu_studio.project.file_lock import WriteLock

PROJECT_SUFFIX = ".buyofu"
_CAUSES = {
    "SQLITE_FULL": translatable("the disk is full"),
    "SQLITE_READONLY_DBMOVED": translatable("the file was moved or deleted while it was open"),
    "SQLITE_READONLY": translatable("the file or its folder is read-only"),
    "SQLITE_CANTOPEN": translatable("the file cannot be opened, or its folder cannot be written to"),
    "SQLITE_BUSY": translatable("another program is using the file"),
    "SQLITE_NOTADB": translatable("this is not a Buyo-fu Studio project"),
    "SQLITE_CORRUPT": translatable("the project is damaged"),
    "SQLITE_IOERR": translatable("the disk is full, or cannot be written to or read"),
}


class Store:
    """May be used from several threads: frames are stored in the background, between the person's edits."""

    def __init__(self, path: Path, *, writable: bool = True) -> None:
        """Open an existing project. If it cannot be written, `refusal` says why and it can still be read."""
        self.path = path.absolute()
        self.refusal: str | None = None if writable else tr("it was opened for reading only")
        self._turn = threading.Lock()
        self._write_lock: WriteLock | None = None
        self._stored_keys: set[str] = set()
        self._database = _connect(self.path)
        if writable:
            try:
                self._write_lock = WriteLock(self.path)
            except FileError as error:
                self.refusal = error.cause
        self._seen_version = self._data_version()

    @classmethod
    def create(cls, path: Path, document: Document, progress: Progress = silent) -> "Store":
        """Write `document` as a new project, whole or not at all, and open it."""
        with whole_file(path) as scratch, _explained(path):
            scratch.touch()
            with closing(sqlite3.connect(scratch)) as database:
                database.executescript("PRAGMA journal_mode = OFF;" + schema.CREATE)
                for index, take in enumerate(document.takes.values()):
                    for row in _frame_rows(take.recording, nth_of(progress, index, len(document.takes))):
                        database.execute(_INSERT_FRAMES, row)
                schema.write_change(database, Document().change_to(document))
                database.commit()
        store = cls(path)
        store._stored_keys = {take.recording.key for take in document.takes.values()}
        return store

    def read(self, progress: Progress = silent) -> Document:
        size, done = max(self.path.stat().st_size, 1), 0

        def chunks(key: str, array: str) -> Iterator[bytes]:
            nonlocal done
            query = "SELECT data FROM frames WHERE key = ? AND array = ? AND chunk = ?"
            for number in count():
                if not (rows := self._database.execute(query, (key, array, number)).fetchall()):
                    return
                done += len(rows[0][0])
                progress(min(done / size, 1))
                yield rows[0][0]

        def load_motion(key: str, description: str) -> Motion:
            self._stored_keys.add(key)
            return motion_records.motion_from(description, lambda array: chunks(key, array))

        with self._turn, _explained(self.path):
            try:
                return Document().after(schema.read_contents(self._database, load_motion))
            except (ValueError, TypeError, LookupError, MemoryError) as error:
                raise FileError(self.path, tr("the project is damaged ({detail})", detail=error)) from error

    def keep(self, recording: Recording, progress: Progress = silent) -> None:
        """Store frames ahead of the change that adds their take, so that the change itself is quick."""
        if recording.key not in self._stored_keys:
            for row in _frame_rows(recording, progress):
                with self._transaction():
                    self._database.execute(_INSERT_FRAMES, row)
            self._stored_keys.add(recording.key)

    def write(self, change: Change) -> None:
        for take in change.takes.added:
            self.keep(take.recording)
        with self._transaction():
            schema.write_change(self._database, change)

    def close(self) -> None:
        if self._write_lock:
            # Frames of removed takes were kept for undo. If they cannot go now, they go next time.
            with suppress(FileError), self._transaction():
                self._database.execute("DELETE FROM frames WHERE key NOT IN (SELECT frames_key FROM take)")
            self._write_lock.release()
        self._write_lock, self.refusal = None, tr("it has been closed")
        self._database.close()

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        if self.refusal:
            raise FileError(self.path, self.refusal)
        with self._turn, _explained(self.path), self._database:
            self._database.execute("BEGIN IMMEDIATE")
            # The lock does not reach over every network drive or through a hard link.
            if self._data_version() != self._seen_version:
                raise FileError(self.path, tr("another program has changed the file since it was opened"))
            yield

    def _data_version(self) -> int:
        with _explained(self.path):
            return int(self._database.execute("PRAGMA data_version").fetchone()[0])


_INSERT_FRAMES = "INSERT OR REPLACE INTO frames VALUES (?, ?, ?, ?)"


def _frame_rows(recording: Recording, progress: Progress) -> Iterator[tuple[str, str, int, bytes]]:
    total = motion_records.chunk_count(recording.motion)
    for index, chunk in enumerate(motion_records.chunks_of(recording.motion)):
        progress(index / total)
        yield recording.key, *chunk


def _connect(path: Path) -> sqlite3.Connection:
    """A connection to a project of a format that we know. Any other file is left untouched."""
    with _explained(path):
        path.open("rb").close()
        # A rollback journal, not WAL: between edits the one file is the whole project, and can be mailed.
        database = sqlite3.connect(
            os.fsencode(path), timeout=2, isolation_level=None, check_same_thread=False
        )
        try:
            application, version = (
                database.execute(f"PRAGMA {name}").fetchone()[0]
                for name in ("application_id", "user_version")
            )
            if application != schema.APPLICATION_ID:
                raise FileError(path, tr(_CAUSES["SQLITE_NOTADB"]))
            if version > schema.FORMAT_VERSION:
                raise FileError(
                    path, tr("it was saved by a newer Buyo-fu Studio; update the program to open it")
                )
            database.executescript("PRAGMA trusted_schema = OFF; PRAGMA synchronous = FULL;")
        except BaseException:
            database.close()
            raise
    return database


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except (sqlite3.Error, UnicodeDecodeError) as error:  # the second, when SQLite quotes damaged text
        name = getattr(error, "sqlite_errorname", "")
        cause = next((cause for start, cause in _CAUSES.items() if name.startswith(start)), None)
        raise FileError(
            path, tr(cause) if cause else tr("the project is damaged ({detail})", detail=error)
        ) from error
    except OSError as error:
        raise FileError.from_os_error(path, error) from error
