"""What a library keeps of one file. A worker makes it, and the indexer writes it."""

import json
import sqlite3
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from buyofu_studio.archive.library.previews import stored_preview
from buyofu_studio.archive.library.schema import FRAME_TYPE, KEY_TYPE, stored_path
from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.notation.codes import caseless
from buyofu_studio.progress import Progress, nth_of, within
from buyofu_studio.project.document import Document
from buyofu_studio.project.project import read_document
from buyofu_studio.project.storage.store import PROJECT_SUFFIX
from buyofu_studio.retrieval.keys.methods import KEY_VERSION

Stamp = tuple[int | None, int | None]  # a file's size and time of change
NO_STAMP: Stamp = (None, None)
Coded = tuple[int, int, int, str, float]  # tier, start, end, caseless code name, certainty


@dataclass(frozen=True)
class Entry:
    take: str | None
    frames: int
    fps: float
    keys: dict[str, bytes]
    windows: tuple[bytes, bytes]  # frames and vectors
    preview: tuple[str, bytes]
    segments: list[Coded]
    catalogue: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Unusable:
    """The fault is in the file, so reading it again will not help until it changes."""

    cause: str


def is_project(path: Path) -> bool:
    return path.suffix.lower() == PROJECT_SUFFIX


def entries_of(path: Path, progress: Progress) -> list[Entry] | Unusable:
    reading, describing = within(progress, 0, 0.4), within(progress, 0.4, 1)
    if is_project(path):
        document = read_document(path)
        return [
            replace(
                _entry(take.motion, take.name, nth_of(progress, n, len(document.takes))),
                segments=list(_coded(document, take.id)),
                catalogue=dict(take.catalogue),
            )
            for n, take in enumerate(document.takes.values())
        ]
    try:
        motion = read_motion(path, progress=reading)
    except FileError as error:
        if isinstance(error.__cause__, OSError):
            raise
        return Unusable(_cause_of(error))
    return [_entry(motion, None, describing)]


def write(
    database: sqlite3.Connection, path: Path, stamp: Stamp, outcome: list[Entry] | Unusable | FileError
) -> None:
    """Replace what the library holds of `path`. After a `FileError` the file is tried again next time."""
    if isinstance(outcome, FileError):
        stamp, outcome = NO_STAMP, Unusable(_cause_of(outcome))
    cause = outcome.cause.encode(errors="replace").decode() if isinstance(outcome, Unusable) else None
    database.execute("DELETE FROM file WHERE path = ?", [stored_path(path)])
    row = (stored_path(path), *stamp, KEY_VERSION, cause)
    file = database.execute("INSERT INTO file VALUES (NULL, ?, ?, ?, ?, ?)", row).lastrowid
    for entry in [] if isinstance(outcome, Unusable) else outcome:
        head = (file, entry.take, entry.frames, entry.fps)
        motion = database.execute("INSERT INTO motion VALUES (NULL, ?, ?, ?, ?)", head).lastrowid
        database.executemany(
            "INSERT INTO key VALUES (?, ?, ?)", ((motion, *key) for key in entry.keys.items())
        )
        if entry.catalogue:
            database.execute("INSERT INTO catalogue VALUES (?, ?)", (motion, json.dumps(entry.catalogue)))
        database.execute("INSERT INTO windows VALUES (?, ?, ?)", (motion, *entry.windows))
        database.execute("INSERT INTO preview VALUES (?, ?, ?)", (motion, *entry.preview))
        database.executemany(
            "INSERT INTO segment VALUES (?, ?, ?, ?, ?, ?, ?)",
            ((motion, number, *segment) for number, segment in enumerate(entry.segments)),
        )


def _entry(motion: Motion, take: str | None, progress: Progress) -> Entry:
    from buyofu_studio.retrieval.keys.describing import describe

    found = describe(motion, progress)
    keys = {method: key.astype(KEY_TYPE).tobytes() for method, key in found.keys.items()}
    windows = found.window_frames.astype(FRAME_TYPE).tobytes(), found.windows.astype(KEY_TYPE).tobytes()
    return Entry(take, len(motion), float(motion.fps), keys, windows, stored_preview(motion), [])


def _coded(document: Document, take: int) -> Iterator[Coded]:
    for head in document.heads_of(take):
        for segment in document.tiers[head.id].segments:
            if segment.shown_code is not None:
                certainty = 1.0 if segment.is_decided else segment.confidence
                name = caseless(document.codes.name_of(segment.shown_code))
                yield head.id, segment.start, segment.end, name, certainty


def _cause_of(error: FileError) -> str:
    if error.line is None:
        return error.cause
    return tr("line {line}: {cause}", line=error.line, cause=error.cause)
