"""The tables of a `.buyofu` file, and how a `Change` is written to them and a document read back."""

import sqlite3
from collections import defaultdict
from collections.abc import Callable
from dataclasses import astuple

from buyofu_studio.motion import Motion
from buyofu_studio.notation import Code, Segment, Splice, Status
from buyofu_studio.project.document import Change, Item, Recording, Swap, Take, TierHead
from buyofu_studio.project.storage.motion_records import description_of

APPLICATION_ID = int.from_bytes(b"Buyo")
FORMAT_VERSION = 1

CREATE = f"""
PRAGMA auto_vacuum = FULL;
BEGIN;
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
CREATE TABLE take (
    id INTEGER PRIMARY KEY, name TEXT NOT NULL, frames_key TEXT NOT NULL, motion TEXT NOT NULL
);
CREATE TABLE frames (
    key TEXT NOT NULL, array TEXT NOT NULL, chunk INTEGER NOT NULL, data BLOB NOT NULL,
    PRIMARY KEY (key, array, chunk)
);
CREATE TABLE tier (
    id INTEGER PRIMARY KEY, take INTEGER NOT NULL,
    name TEXT NOT NULL, part TEXT NOT NULL, origin TEXT NOT NULL
);
CREATE TABLE code (
    id INTEGER PRIMARY KEY, name TEXT NOT NULL,
    colour TEXT NOT NULL, note TEXT NOT NULL, curated INTEGER NOT NULL
);
CREATE TABLE segment (
    tier INTEGER NOT NULL, start_frame INTEGER NOT NULL, end_frame INTEGER NOT NULL, code INTEGER,
    status TEXT NOT NULL, confidence REAL NOT NULL, note TEXT NOT NULL,
    PRIMARY KEY (tier, start_frame)
) WITHOUT ROWID;
CREATE TABLE item (id INTEGER PRIMARY KEY, kind TEXT NOT NULL, take INTEGER, data TEXT NOT NULL);
COMMIT;
"""


def write_change(database: sqlite3.Connection, change: Change) -> None:
    for table, swap in (
        ("take", change.takes),
        ("tier", change.heads),
        ("code", change.codes),
        ("item", change.items),
    ):
        database.executemany(f"DELETE FROM {table} WHERE id = ?", [(record.id,) for record in swap.removed])
    database.executemany(
        "INSERT INTO take VALUES (?, ?, ?, ?)",
        [
            (take.id, take.name, take.recording.key, description_of(take.motion))
            for take in change.takes.added
        ],
    )
    database.executemany(
        "INSERT INTO tier VALUES (?, ?, ?, ?, ?)",
        [(head.id, head.take, head.name, head.part, head.origin) for head in change.heads.added],
    )
    database.executemany(
        "INSERT INTO code VALUES (?, ?, ?, ?, ?)",
        [(code.id, code.name, code.colour, code.note, code.curated) for code in change.codes.added],
    )
    database.executemany("INSERT INTO item VALUES (?, ?, ?, ?)", map(astuple, change.items.added))
    for tier, splice in change.splices.items():
        database.executemany(
            "DELETE FROM segment WHERE tier = ? AND start_frame = ?",
            [(tier, s.start) for s in splice.removed],
        )
        database.executemany(
            "INSERT INTO segment VALUES (?, ?, ?, ?, ?, ?, ?)",
            [(tier, s.start, s.end, s.code, s.status.value, s.confidence, s.note) for s in splice.added],
        )


def read_contents(database: sqlite3.Connection, load_motion: Callable[[str, str], Motion]) -> Change:
    """The change that makes the file's document out of an empty one."""
    # One transaction sees one state. Frames never change, so they are read without holding up a writer.
    database.execute("BEGIN")
    takes, heads, codes, items, rows = (
        database.execute(f"SELECT * FROM {table}").fetchall()
        for table in ("take", "tier", "code", "item", "segment")
    )
    database.execute("COMMIT")
    segments = defaultdict(list)
    for tier, start, end, code, status, confidence, note in rows:
        segments[tier].append(Segment(int(start), int(end), code, Status(status), float(confidence), note))
    return Change(
        "",
        {tier: Splice((), tuple(listed)) for tier, listed in segments.items()},
        Swap(
            (),
            tuple(Code(id_, name, colour, note, bool(curated)) for id_, name, colour, note, curated in codes),
        ),
        Swap((), tuple(TierHead(*row) for row in heads)),
        Swap(
            (),
            tuple(
                Take(id_, name, Recording(load_motion(key, motion), key)) for id_, name, key, motion in takes
            ),
        ),
        Swap((), tuple(Item(*row) for row in items)),
    )
