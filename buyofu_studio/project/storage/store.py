"""A project's SQLite file. Each change is one transaction, on the disk before `write` returns."""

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
from buyofu_studio.project.document import Change, Document, Recording
from buyofu_studio.project.storage import motion_records, schema
from buyofu_studio.project.storage.file_lock import WriteLock
from buyofu_studio.project.storage.sqlite_files import FileKind

PROJECT_SUFFIX = ".buyofu"
_PROJECT = FileKind(
    schema.APPLICATION_ID,
    schema.FORMAT_VERSION,
    foreign=translatable("this is not a Buyo-fu Studio project"),
    damaged=translatable("the project is damaged ({detail})"),
)


class Store:
    """May be used from several threads: frames are stored in the background, between the person's edits."""

    def __init__(self, path: Path, *, writable: bool = True) -> None:
        """Open an existing project. If it cannot be written, `refusal` says why and it can still be read."""
        self.path = path.absolute()
        self.refusal: str | None = None if writable else tr("it was opened for reading only")
        self._turn = threading.Lock()
        self._write_lock: WriteLock | None = None
        self._stored_keys: set[str] = set()
        self._database = _PROJECT.connect(self.path)
        if writable:
            try:
                self._write_lock = WriteLock(self.path)
            except FileError as error:
                self.refusal = error.cause
        self._seen_version = self._data_version()

    @classmethod
    def create(cls, path: Path, document: Document, progress: Progress = silent) -> "Store":
        """Write `document` as a new project, whole or not at all, and open it."""
        with whole_file(path) as scratch, _PROJECT.explained(path):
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

        with self._turn, _PROJECT.explained(self.path):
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
        with self._turn, _PROJECT.explained(self.path), self._database:
            self._database.execute("BEGIN IMMEDIATE")
            # The lock does not reach over every network drive or through a hard link.
            if self._data_version() != self._seen_version:
                raise FileError(self.path, tr("another program has changed the file since it was opened"))
            yield

    def _data_version(self) -> int:
        with _PROJECT.explained(self.path):
            return int(self._database.execute("PRAGMA data_version").fetchone()[0])


_INSERT_FRAMES = "INSERT OR REPLACE INTO frames VALUES (?, ?, ?, ?)"


def _frame_rows(recording: Recording, progress: Progress) -> Iterator[tuple[str, str, int, bytes]]:
    total = motion_records.chunk_count(recording.motion)
    for index, chunk in enumerate(motion_records.chunks_of(recording.motion)):
        progress(index / total)
        yield recording.key, *chunk
