"""The tables of a `.buyofulib` file. The manual's reference describes them."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.output import whole_file
from buyofu_studio.i18n import tr, translatable
from buyofu_studio.project.storage.file_lock import WriteLock
from buyofu_studio.project.storage.sqlite_files import FileKind

KEY_TYPE, FRAME_TYPE = np.dtype("<f4"), np.dtype("<i4")
_PATIENCE = 60  # seconds: a search may be loading the keys of a large library
_LIBRARY = FileKind(
    application_id=int.from_bytes(b"BuyL"),
    format_version=1,
    foreign=translatable("this is not a Buyo-fu Studio library"),
    damaged=translatable("the library is damaged ({detail}); delete it and index the folders again"),
)
_CREATE = f"""
BEGIN;
PRAGMA application_id = {_LIBRARY.application_id};
PRAGMA user_version = {_LIBRARY.format_version};
CREATE TABLE source (path BLOB PRIMARY KEY, is_folder INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE file (
    id INTEGER PRIMARY KEY, path BLOB NOT NULL UNIQUE,
    size INTEGER, modified_ns INTEGER, key_version INTEGER NOT NULL, cause TEXT
);
CREATE TABLE motion (
    id INTEGER PRIMARY KEY AUTOINCREMENT, file INTEGER NOT NULL REFERENCES file ON DELETE CASCADE,
    take TEXT, frames INTEGER NOT NULL, fps REAL NOT NULL
);
CREATE INDEX motion_by_file ON motion (file);
CREATE TABLE key (
    motion INTEGER NOT NULL REFERENCES motion ON DELETE CASCADE, method TEXT NOT NULL, vector BLOB NOT NULL,
    PRIMARY KEY (motion, method)
);
CREATE TABLE windows (
    motion INTEGER PRIMARY KEY REFERENCES motion ON DELETE CASCADE,
    frames BLOB NOT NULL, vectors BLOB NOT NULL
);
CREATE TABLE preview (
    motion INTEGER PRIMARY KEY REFERENCES motion ON DELETE CASCADE, figure TEXT NOT NULL, points BLOB NOT NULL
);
CREATE TABLE segment (
    motion INTEGER NOT NULL REFERENCES motion ON DELETE CASCADE, number INTEGER NOT NULL,
    tier INTEGER NOT NULL, start_frame INTEGER NOT NULL, end_frame INTEGER NOT NULL,
    code TEXT NOT NULL, certainty REAL NOT NULL,
    PRIMARY KEY (motion, number)
) WITHOUT ROWID;
CREATE INDEX segment_by_code ON segment (code);
COMMIT;
"""
# Added whenever a library is written. Releases that do not know it can still use the file.
_ADD_CATALOGUE = """
CREATE TABLE IF NOT EXISTS catalogue (
    motion INTEGER PRIMARY KEY REFERENCES motion ON DELETE CASCADE, fields TEXT NOT NULL
)"""


def stored_path(path: Path) -> bytes:
    """Bytes, since an old archive's names need not be valid text."""
    return os.fsencode(path.as_posix())


def path_from(stored: bytes) -> Path:
    return Path(os.fsdecode(stored))


@contextmanager
def reading(library: Path) -> Iterator[sqlite3.Connection]:
    """The library as it is at one moment, even while it is being indexed."""
    with closing(_LIBRARY.connect(library, _PATIENCE)) as database, _LIBRARY.explained(library):
        database.execute("BEGIN")
        try:
            yield database
        except (ValueError, TypeError, LookupError) as error:
            raise FileError(library, tr(_LIBRARY.damaged, detail=error)) from error


@contextmanager
def writing(library: Path, *, create: bool = False) -> Iterator[sqlite3.Connection]:
    """The library, for one writer at a time. Each `with database:` is a transaction."""
    if not library.parent.is_dir():
        raise FileError(library, tr("its folder does not exist"))
    try:
        lock = WriteLock(library)
    except FileError as error:
        if isinstance(error.__cause__, TimeoutError):
            raise FileError(library, tr("another window or command is indexing it; wait for that")) from error
        raise
    try:
        with _LIBRARY.explained(library):
            if create and not library.exists():
                with whole_file(library) as scratch, closing(sqlite3.connect(scratch)) as database:
                    database.executescript(_CREATE)
            with closing(_LIBRARY.connect(library, _PATIENCE)) as database:
                database.execute("PRAGMA foreign_keys = ON")
                database.execute(_ADD_CATALOGUE)
                database.isolation_level = "IMMEDIATE"
                yield database
    finally:
        lock.release()
