"""Making a library, and keeping it in step with its folders."""

import os
import sqlite3
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path

from buyofu_studio.archive.folders import files_in
from buyofu_studio.archive.library import entries, schema
from buyofu_studio.archive.library.entries import NO_STAMP, Stamp
from buyofu_studio.archive.library.records import Contents
from buyofu_studio.archive.library.schema import path_from, stored_path
from buyofu_studio.archive.workers import each_file
from buyofu_studio.errors import FileError
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress, silent
from buyofu_studio.project.storage.store import PROJECT_SUFFIX
from buyofu_studio.retrieval.keys.methods import KEY_VERSION


def index(
    library: Path,
    sources: Sequence[Path],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Contents:
    """Add `sources`, which are files or folders, and bring everything that the library has up to date.

    Each file is one transaction, so a run that is stopped has lost only the files under way.
    """
    given = [_absolute(source) for source in sources]
    with schema.writing(library, create=bool(given)) as database:
        with database:
            rows = [(stored_path(path), path.is_dir()) for path in given if path.exists()]
            database.executemany("INSERT OR REPLACE INTO source VALUES (?, ?)", rows)
        stale, failures = _survey(database, progress)
        failures += [
            FileError(path, tr("there is no such file or folder")) for path in given if not path.exists()
        ]
        work = each_file(entries.entries_of, list(stale), jobs=jobs, scheduler=scheduler, progress=progress)
        with closing(work):
            for path, outcome in work:
                with database:
                    entries.write(database, path, stale[path], outcome)
        return _contents(database, failures)


def contents(library: Path) -> Contents:
    with schema.reading(library) as database:
        return _contents(database)


def relink(library: Path, old_folder: Path, new_folder: Path) -> Contents:
    """Look in `new_folder` for what was in `old_folder`. No file is read."""
    new_folder = _absolute(new_folder)
    with schema.writing(library) as database, database:
        old_folder = _known_folder(database, library, old_folder)
        moves = {
            path: new_folder / path.relative_to(old_folder)
            for path in {*_stamps(database), *_sources(database)}
            if path.is_relative_to(old_folder)
        }
        files = {moves[path]: size for path, (size, _) in _stamps(database).items() if path in moves}
        if not new_folder.is_dir() or (files and not any(path.exists() for path in files)):
            raise FileError(new_folder, tr("none of the files of {folder} is here", folder=old_folder))
        # Where one folder lies in the other, a path must be vacated before another takes it.
        goes_deeper = len(new_folder.parts) > len(old_folder.parts)
        for old in sorted(moves, key=lambda path: len(path.parts), reverse=goes_deeper):
            row = stored_path(moves[old]), stored_path(old)
            for table in ("file", "source"):
                database.execute(f"UPDATE OR REPLACE {table} SET path = ? WHERE path = ?", row)
        for path, size in files.items():
            # Copying changes a file's time. A project's size says too little: edits seldom change it.
            if (stamp := _stamp_of(path))[0] == size and not entries.is_project(path):
                database.execute(
                    "UPDATE file SET modified_ns = ? WHERE path = ?", (stamp[1], stored_path(path))
                )
        return _contents(database)


def forget(library: Path, folder: Path) -> Contents:
    """Take a folder's entries out of the library, except those that another of its folders holds too."""
    with schema.writing(library) as database, database:
        folder = _known_folder(database, library, folder)
        gone = [path for path, is_folder in _sources(database).items() if _home(path, is_folder) == folder]
        if not gone:
            raise FileError(library, tr("{folder} is not one of its folders", folder=folder))
        _delete(database, "source", gone)
        kept = _sources(database).keys()
        _delete(database, "file", [p for p in _stamps(database) if kept.isdisjoint((p, *p.parents))])
        return _contents(database)


def _survey(database: sqlite3.Connection, progress: Progress) -> tuple[dict[Path, Stamp], list[FileError]]:
    """Drop what is gone. Returns the files to read, and the folders that could not be looked into."""
    known, sources = _stamps(database), _sources(database)
    failures: list[FileError] = []
    away, present, stale = set(), set(), {}
    for source, is_folder in sources.items():
        if not _is_there(_home(source, is_folder)):
            away.add(source)
        elif is_folder or source.exists():
            for path in files_in(source, failures.append, [PROJECT_SUFFIX]) if is_folder else [source]:
                progress(0)
                present.add(path)
                if (stamp := _stamp_of(path)) == NO_STAMP or known.get(path) != stamp:
                    stale[path] = stamp
    away |= {failure.path for failure in failures}
    gone = [path for path in known.keys() - present if away.isdisjoint((path, *path.parents))]
    with database:
        _delete(database, "file", gone)
        _delete(database, "source", gone)
    return stale, failures


def _contents(database: sqlite3.Connection, more_failures: Iterable[FileError] = ()) -> Contents:
    causes = database.execute("SELECT path, cause FROM file WHERE cause IS NOT NULL")
    failures = {path_from(path): cause for path, cause in causes} | {e.path: e.cause for e in more_failures}
    return Contents(
        tuple((folder, _is_there(folder)) for folder in _folders(database)),
        database.execute("SELECT count(*) FROM motion").fetchone()[0],
        tuple(sorted(failures.items())),
    )


def _sources(database: sqlite3.Connection) -> dict[Path, bool]:
    rows = database.execute("SELECT path, is_folder FROM source ORDER BY path")
    return {path_from(path): bool(is_folder) for path, is_folder in rows}


def _folders(database: sqlite3.Connection) -> list[Path]:
    return sorted({_home(*source) for source in _sources(database).items()})


def _known_folder(database: sqlite3.Connection, library: Path, folder: Path) -> Path:
    """`folder` as the library writes it. One from another system is not absolute on this one."""
    for spelling in (folder, _absolute(folder)):
        if spelling.parts and any(known.is_relative_to(spelling) for known in _folders(database)):
            return spelling
    raise FileError(library, tr("{folder} is not one of its folders", folder=folder))


def _home(source: Path, is_folder: bool) -> Path:
    return source if is_folder else source.parent


def _is_there(folder: Path) -> bool:
    """`Path.is_dir` raises where a network drive does not answer."""
    return os.path.isdir(folder)  # noqa: PTH112


def _stamps(database: sqlite3.Connection) -> dict[Path, Stamp]:
    """A file whose keys are of another version has none."""
    rows = database.execute("SELECT path, size, modified_ns, key_version FROM file")
    return {
        path_from(path): (size, time) if version == KEY_VERSION else NO_STAMP
        for path, size, time, version in rows
    }


def _stamp_of(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return NO_STAMP
    return status.st_size, status.st_mtime_ns


def _delete(database: sqlite3.Connection, table: str, paths: Iterable[Path]) -> None:
    database.executemany(f"DELETE FROM {table} WHERE path = ?", ([stored_path(path)] for path in paths))


def _absolute(path: Path) -> Path:
    """Without "..", but with links as they are named: a file's name is its take's."""
    return Path(os.path.abspath(path))  # noqa: PTH100
