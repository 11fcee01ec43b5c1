"""The tables of a `.buyofu` file, and how a `Change` is written to them and a document read back."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import astuple
from functools import cache
from typing import Any

from buyofu_studio.notation import Code, Segment, Signature, Splice, Status, TierKind
from buyofu_studio.notation.catalogue import Catalogue
from buyofu_studio.notation.tiers import TO_SIGN, UNSIGNED
from buyofu_studio.project.document import Change, Document, History, Item, Recording, Swap, Take, TierHead
from buyofu_studio.project.storage.stored_motion import Reader, StoredMotion, description_of, fingerprint_of

APPLICATION_ID = int.from_bytes(b"Buyo")
FORMAT_VERSION = 2
Rows = Mapping[str, Sequence[tuple[Any, ...]]]  # by table

CREATE_FRAMES = f"""
PRAGMA auto_vacuum = FULL;
PRAGMA application_id = {APPLICATION_ID};
CREATE TABLE frames (
    key TEXT NOT NULL, array TEXT NOT NULL, chunk INTEGER NOT NULL, data BLOB NOT NULL,
    PRIMARY KEY (key, array, chunk)
);
"""
_TABLES = {
    "take": """(
    id INTEGER PRIMARY KEY, name TEXT NOT NULL, frames_key TEXT NOT NULL, motion TEXT NOT NULL,
    fingerprint TEXT NOT NULL, catalogue TEXT NOT NULL, derived INTEGER NOT NULL, uid TEXT NOT NULL
)""",
    "tier": """(
    id INTEGER PRIMARY KEY, take INTEGER NOT NULL, name TEXT NOT NULL, part TEXT NOT NULL,
    origin TEXT NOT NULL, kind TEXT NOT NULL, uid TEXT NOT NULL
)""",
    "code": """(
    id INTEGER PRIMARY KEY, name TEXT NOT NULL, colour TEXT NOT NULL, note TEXT NOT NULL,
    curated INTEGER NOT NULL, named INTEGER NOT NULL,
    reading TEXT NOT NULL, description TEXT NOT NULL, group_name TEXT NOT NULL, uid TEXT NOT NULL
)""",
    "segment": """(
    tier INTEGER NOT NULL, start_frame INTEGER NOT NULL, end_frame INTEGER NOT NULL, code INTEGER,
    status TEXT NOT NULL, confidence REAL NOT NULL, note TEXT NOT NULL,
    decided_by TEXT NOT NULL, decided_at TEXT NOT NULL,
    PRIMARY KEY (tier, start_frame)
) WITHOUT ROWID""",
    "item": "(id INTEGER PRIMARY KEY, kind TEXT NOT NULL, take INTEGER, data TEXT NOT NULL)",
    "history": "(number INTEGER PRIMARY KEY, edit TEXT NOT NULL UNIQUE, facts BLOB NOT NULL)",
}
TABLES = tuple(_TABLES)


def write_whole(database: sqlite3.Connection, document: Document, history: History) -> None:
    """Everything but the frames, in today's format, in place of whatever the file had."""
    for table, columns in _TABLES.items():
        database.execute(f"DROP TABLE IF EXISTS {table}")
        database.execute(f"CREATE TABLE {table} {columns}")
    write_change(database, Document().change_to(document))
    write_history(database, history)
    database.execute(f"PRAGMA user_version = {FORMAT_VERSION}")


def write_change(database: sqlite3.Connection, change: Change) -> None:
    for table, swap in (
        ("take", change.takes),
        ("tier", change.heads),
        ("code", change.codes),
        ("item", change.items),
    ):
        database.executemany(f"DELETE FROM {table} WHERE id = ?", [(record.id,) for record in swap.removed])
    database.executemany(
        "DELETE FROM segment WHERE tier = ? AND start_frame = ?",
        [(tier, s.start) for tier, splice in change.splices.items() for s in splice.removed],
    )
    added: Rows = {
        "take": [_take_row(take) for take in change.takes.added],
        "tier": [astuple(head) for head in change.heads.added],
        "code": [astuple(code) for code in change.codes.added],
        "item": [astuple(item) for item in change.items.added],
        "segment": [_segment_row(tier, s) for tier, splice in change.splices.items() for s in splice.added],
    }
    for table, rows in added.items():
        if rows:
            database.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(rows[0]))})", rows)


def write_history(database: sqlite3.Connection, added: History, removed: Sequence[str] = ()) -> None:
    database.executemany("DELETE FROM history WHERE edit = ?", [(edit,) for edit in removed])
    database.executemany("INSERT INTO history VALUES (NULL, ?, ?)", added.items())


def last_edit(database: sqlite3.Connection) -> str | None:
    if version_of(database) != FORMAT_VERSION:
        return None
    rows = database.execute("SELECT edit FROM history ORDER BY number DESC LIMIT 1").fetchall()
    return rows[0][0] if rows else None


def version_of(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def document_from(rows: Rows, reader: Reader) -> Document:
    """Raises `ValueError`, `TypeError` or `LookupError` if the rows are damaged."""
    segments, status_of, signature_of = defaultdict(list), cache(Status), cache(Signature)
    for tier, start, end, code, status, confidence, note, by, at in rows["segment"]:
        segments[tier].append(
            Segment(
                int(start), int(end), code, status_of(status), float(confidence), note, signature_of(by, at)
            )
        )
    heads = (
        TierHead(id_, take, name, part, origin, TierKind(kind), uid)
        for id_, take, name, part, origin, kind, uid in rows["tier"]
    )
    codes = (
        Code(id_, name, colour, note, bool(curated), bool(named), *texts)
        for id_, name, colour, note, curated, named, *texts in rows["code"]
    )
    contents = Change(
        "",
        {tier: Splice((), tuple(listed)) for tier, listed in segments.items()},
        Swap((), tuple(codes)),
        Swap((), tuple(heads)),
        Swap((), tuple(_take_from(row, reader) for row in rows["take"])),
        Swap((), tuple(Item(*row) for row in rows["item"])),
    )
    return Document().after(contents)


def _take_row(take: Take) -> tuple[object, ...]:
    recording = take.recording.key, description_of(take.motion), fingerprint_of(take.motion)
    catalogue = json.dumps(dict(take.catalogue), ensure_ascii=False)
    return take.id, take.name, *recording, catalogue, take.is_derived, take.uid


def _take_from(row: tuple[Any, ...], reader: Reader) -> Take:
    id_, name, key, description, fingerprint, catalogue, derived, uid = row
    recording = Recording(StoredMotion.of(key, description, fingerprint, reader), key)
    values = {field: str(value) for field, value in dict(json.loads(catalogue)).items()}
    return Take(id_, name, recording, Catalogue(values), bool(derived), uid)


def _segment_row(tier: int, s: Segment) -> tuple[object, ...]:
    signature = UNSIGNED if s.signature == TO_SIGN else s.signature
    return tier, s.start, s.end, s.code, s.status.value, s.confidence, s.note, *signature
