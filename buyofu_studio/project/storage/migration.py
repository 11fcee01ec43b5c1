"""Reading a file of any released format as rows of today's."""

import sqlite3
from collections.abc import Sequence

from buyofu_studio.notation import TierKind
from buyofu_studio.notation.codes import looks_automatic
from buyofu_studio.project.storage import schema
from buyofu_studio.project.storage.history import derived_uid
from buyofu_studio.project.storage.schema import Rows


def read_rows(database: sqlite3.Connection, tables: Sequence[str] = schema.TABLES) -> Rows:
    """One transaction sees one state. Frames never change, so they are read later, and hold up no writer."""
    with database:
        database.execute("BEGIN")
        is_old = schema.version_of(database) < schema.FORMAT_VERSION
        rows = {
            table: database.execute(f"SELECT * FROM {table}").fetchall()
            if table in tables and not (is_old and table == "history")
            else []
            for table in schema.TABLES
        }
    return _from_version_1(rows) if is_old else rows


def _from_version_1(rows: Rows) -> Rows:
    """Uids come from the contents, so that copies which are converted apart still know each other."""
    takes = {id_: derived_uid(id_, key) for id_, _, key, _ in rows["take"]}
    project = next(iter(takes.values()), "")
    return {
        **rows,
        "take": [(*row, "", "{}", False, takes[row[0]]) for row in rows["take"]],
        "tier": [
            (id_, take, name, part, origin, TierKind.STEPS, derived_uid(takes[take], id_, name, part))
            for id_, take, name, part, origin in rows["tier"]
        ],
        "code": [
            (*row, row[4] and not looks_automatic(row[1]), "", "", "", derived_uid(project, *row[:2]))
            for row in rows["code"]
        ],
        "segment": [(*row, "", "") for row in rows["segment"]],
    }
