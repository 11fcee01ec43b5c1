"""Finding a library's takes by their catalogue."""

import json
import sqlite3
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from buyofu_studio.archive.library import schema
from buyofu_studio.errors import FileError
from buyofu_studio.notation.catalogue import Catalogue
from buyofu_studio.notation.words import searched_for


def catalogue_of(database: sqlite3.Connection, motion: int) -> Catalogue:
    if not _has_catalogue(database):
        return Catalogue()
    row = database.execute("SELECT fields FROM catalogue WHERE motion = ?", [motion]).fetchone()
    return Catalogue(json.loads(row[0]) if row else None)


def takes_with(database: sqlite3.Connection, words: str) -> list[tuple[int, int]]:
    """The id and length of each motion whose catalogue has all the words."""
    if not words.strip() or not _has_catalogue(database):
        return []
    fits = searched_for(words)
    rows = database.execute("SELECT id, frames, fields FROM motion JOIN catalogue ON motion = id ORDER BY id")
    return [(motion, frames) for motion, frames, fields in rows if fits(*json.loads(fields).values())]


def projects_with_lengths(library: Path, lengths: Collection[int]) -> list[Path]:
    """Those that may hold a recording of one of these lengths. None, if there is no library to ask."""
    query = "SELECT DISTINCT path, frames FROM motion JOIN file ON file.id = file WHERE take IS NOT NULL"
    with suppress(FileError), schema.reading(library) as database:
        return [schema.path_from(path) for path, frames in database.execute(query) if frames in lengths]
    return []


def _has_catalogue(database: sqlite3.Connection) -> bool:
    return bool(database.execute("SELECT 1 FROM sqlite_master WHERE name = 'catalogue'").fetchone())
