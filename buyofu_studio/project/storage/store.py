"""A project's SQLite file. Each change is one transaction, on the disk before `write` returns."""

import sqlite3
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

from buyofu_studio.errors import BuyofuError, FileError
from buyofu_studio.formats.output import whole_file
from buyofu_studio.i18n import tr, translatable
from buyofu_studio.motion import Motion
from buyofu_studio.notation.codes import new_uid
from buyofu_studio.progress import Progress, nth_of, silent
from buyofu_studio.project.document import Change, Document, History, Recording, Take
from buyofu_studio.project.storage import history, migration, motion_records, schema
from buyofu_studio.project.storage.file_lock import WriteLock
from buyofu_studio.project.storage.sqlite_files import FileKind
from buyofu_studio.project.storage.stored_motion import (
    Chunk,
    StoredMotion,
    chunks_of,
    fingerprint_of,
    stored_as,
)

PROJECT_SUFFIX = ".buyofu"
_USUAL_CHUNKS = 20  # for showing progress through a take that has not been measured
_PROJECT = FileKind(
    schema.APPLICATION_ID,
    schema.FORMAT_VERSION,
    foreign=translatable("this is not a Buyo-fu Studio project"),
    damaged=translatable("the project is damaged ({detail})"),
)


class Store:
    """May be used from several threads: frames are stored and read in the background, between edits."""

    def __init__(self, path: Path, *, writable: bool = True) -> None:
        """Open an existing project. If it cannot be written, `refusal` says why and it can still be read."""
        self.path = path.absolute()
        self.refusal: str | None = None if writable else tr("it was opened for reading only")
        self.history: dict[str, bytes] = {}  # in memory, so that it outlives a file that is overwritten
        self._turn = threading.RLock()
        self._write_lock: WriteLock | None = None
        self._stored_keys: set[str] = set()
        self._database, self._is_open = _PROJECT.connect(self.path), True
        if writable:
            try:
                self._write_lock = WriteLock(self.path)
            except FileError as error:
                self.refusal = error.cause
        try:
            self._seen = self._state()
        except FileError:
            self._release()
            raise

    @classmethod
    def create(
        cls,
        path: Path,
        document: Document,
        progress: Progress = silent,
        lost: Callable[[Take], None] | None = None,
    ) -> "Store":
        """Write `document` as a new project, whole or not at all, and open it.

        With `lost`, a take whose frames cannot be read is told to it and saved without them.
        """
        beginning = history.beginning(document)
        with whole_file(path) as scratch, _PROJECT.explained(path):
            scratch.touch()
            with closing(sqlite3.connect(scratch)) as database:
                database.executescript("PRAGMA journal_mode = OFF;" + schema.CREATE_FRAMES)
                for index, take in enumerate(document.takes.values()):
                    try:
                        for row in _frame_rows(take.recording, nth_of(progress, index, len(document.takes))):
                            database.execute(_INSERT_FRAMES, row)
                    except FileError:
                        if lost is None:
                            raise
                        lost(take)
                schema.write_whole(database, document, beginning)
                database.commit()
        store = cls(path)
        store.history = beginning
        store._stored_keys = {take.recording.key for take in document.takes.values()}
        return store

    def read(self, progress: Progress = silent) -> Document:
        """Without its frames. A file of an older format that can be written is converted."""
        with self._turn, self._checked():
            rows = migration.read_rows(self._database)
            document = schema.document_from(rows, self)
            self.history = {edit: facts for _, edit, facts in rows["history"]}
            is_old = schema.version_of(self._database) < schema.FORMAT_VERSION
        self._stored_keys = {take.recording.key for take in document.takes.values()}
        if is_old:
            self.history = history.beginning(document)
            if not self.refusal:
                self._convert(document, progress)
        return document

    def takes(self) -> list[Take]:
        """Quicker than `read`, for telling what a project is about."""
        with self._turn, self._checked():
            rows = migration.read_rows(self._database, ["take"])
            return list(schema.document_from(rows, self).takes.values())

    def keep(self, recording: Recording, progress: Progress = silent) -> Recording:
        """Store frames ahead of the change that adds their take, so that the change itself is quick.

        Returns the recording as one whose frames need not stay in memory.
        """
        if recording.key not in self._stored_keys:
            for row in _frame_rows(recording, progress):
                with self._transaction():
                    self._database.execute(_INSERT_FRAMES, row)
            self._stored_keys.add(recording.key)
        return Recording(stored_as(recording.motion, recording.key, self), recording.key)

    def motion(self, key: str, description: str) -> Motion:
        """Also once the store is closed, since a document outlives it."""
        with self._checked():
            return motion_records.motion_from(description, lambda array: self._array(key, array))

    def chunks(self, key: str) -> Iterator[Chunk]:
        with self._checked():
            names = self._rows("SELECT DISTINCT array FROM frames WHERE key = ?", key)
            if not names:
                raise ValueError("a take's frames are missing")
            for (array,) in names:
                yield from ((array, *numbered) for numbered in enumerate(self._array(key, array)))

    def write(self, change: Change, before: Document, after: Document) -> None:
        change = change.in_effect()
        self.take_over(change.takes.added)
        # Whatever history is learnt or forgotten, all of it together must give the document.
        facts = history.toggled(before, after, change)
        facts ^= history.replayed([*change.learnt.values(), *change.forgotten.values()])
        edits = {**change.learnt, new_uid(): history.packed(facts)}
        with self._transaction():
            schema.write_change(self._database, change)
            schema.write_history(self._database, edits, list(change.forgotten))
        for edit in change.forgotten:
            del self.history[edit]
        self.history |= edits

    def take_over(self, takes: Iterable[Take]) -> None:
        """Hold the frames of these takes, which then no longer depend on the file that they came from."""
        takes = list(takes)
        for take in takes:
            if take.recording.key not in self._stored_keys:
                self.keep(take.recording)
        for take in takes:
            if isinstance(take.motion, StoredMotion):
                take.motion.read_from(self)

    def inherit(self, past: History) -> None:
        """Become a copy of the project whose history this is, and which has the same document."""
        with self._transaction():
            schema.write_history(self._database, past, list(self.history))
        self.history = dict(past)

    def close(self) -> None:
        if self._write_lock:
            # Frames of removed takes were kept for undo. If they cannot go now, they go next time.
            with suppress(FileError), self._transaction():
                self._database.execute("DELETE FROM frames WHERE key NOT IN (SELECT frames_key FROM take)")
        self._release()

    def _release(self) -> None:
        with self._turn:
            self._database.close()
            self._is_open = False
        if self._write_lock:
            self._write_lock.release()
        self._write_lock, self.refusal = None, tr("it has been closed")

    def _convert(self, document: Document, progress: Progress) -> None:
        """One transaction, so the file is of the old format or of the new, and never of both."""
        try:
            for index, take in enumerate(document.takes.values()):
                progress(index / len(document.takes))
                fingerprint_of(take.motion)
            with self._transaction():
                schema.write_whole(self._database, document, self.history)
        except FileError as error:
            self.refusal = error.cause

    def _array(self, key: str, array: str) -> Iterator[bytes]:
        query = "SELECT data FROM frames WHERE key = ? AND array = ? AND chunk = ?"
        for number in count():
            if not (rows := self._rows(query, key, array, number)):
                return
            yield rows[0][0]

    def _rows(self, query: str, *values: object) -> list[tuple[Any, ...]]:
        with self._turn:
            if self._is_open:
                self._forget_pages()
                return self._database.execute(query, values).fetchall()
        with closing(_PROJECT.connect(self.path)) as database:
            return database.execute(query, values).fetchall()

    @contextmanager
    def _checked(self) -> Iterator[None]:
        with _PROJECT.explained(self.path):
            try:
                yield
            except FileError:
                raise
            except (ValueError, TypeError, LookupError, MemoryError, OverflowError, BuyofuError) as error:
                raise FileError(self.path, tr(_PROJECT.damaged, detail=error)) from error

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        if self.refusal:
            raise FileError(self.path, self.refusal)
        with self._turn, _PROJECT.explained(self.path):
            self._forget_pages()
            with self._database:
                self._database.execute("BEGIN IMMEDIATE")
                # The lock does not reach over every network drive or through a hard link.
                if self._state() != self._seen:
                    raise FileError(self.path, tr("another program has changed the file since it was opened"))
                yield
                state = self._state()
            self._seen = state

    def _state(self) -> tuple[int, str | None]:
        """SQLite only counts changes, so the last edit's id is what tells this file from a copy of it."""
        with _PROJECT.explained(self.path):
            version = self._database.execute("PRAGMA data_version").fetchone()[0]
            return version, schema.last_edit(self._database)

    def _forget_pages(self) -> None:
        """SQLite would trust its cache of a file overwritten by a copy with as many changes."""
        self._database.execute("PRAGMA shrink_memory")


_INSERT_FRAMES = "INSERT OR REPLACE INTO frames VALUES (?, ?, ?, ?)"


def _frame_rows(recording: Recording, progress: Progress) -> Iterator[tuple[str, str, int, bytes]]:
    motion = recording.motion
    total = None if isinstance(motion, StoredMotion) else motion_records.chunk_count(motion)
    for index, chunk in enumerate(chunks_of(motion)):
        progress(index / (total or index + _USUAL_CHUNKS))
        yield recording.key, *chunk
