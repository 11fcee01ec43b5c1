"""Finding codes, and sequences of them, in a library's projects."""

import sqlite3
from heapq import nlargest
from itertools import groupby

from buyofu_studio.archive.library.best_stretches import Stretch
from buyofu_studio.archive.library.key_tables import segment_id
from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.notation.codes import caseless
from buyofu_studio.notation.words import QUOTES, quoted_at_start, word_at


def code_names(database: sqlite3.Connection, text: str) -> list[str]:
    """The caseless names in `text`. Where all of it is one code's name, it needs no quotes."""
    text = text.encode(errors="replace").decode()
    if database.execute("SELECT 1 FROM segment WHERE code = ?", [caseless(text)]).fetchone():
        return [caseless(text)]
    names = []
    while text := text.lstrip():
        quoted = quoted_at_start(text)
        if quoted is None and text[0] in QUOTES:
            raise BuyofuError(tr("The quotation mark before {name} is not closed.", name=word_at(text, 1)))
        name, end = quoted or (word_at(text, 0), len(word_at(text, 0)))
        names.append(caseless(name))
        text = text[end:]
    return names


def sequences(database: sqlite3.Connection, names: list[str], top: int) -> list[Stretch]:
    """Runs of one tier's coded segments that have these names, scored by the least certain of each."""
    rows = database.execute(
        "SELECT first.motion, first.number, first.start_frame, next.end_frame, next.code, next.certainty"
        " FROM segment AS first JOIN segment AS next ON next.motion = first.motion AND next.tier = first.tier"
        " AND next.number BETWEEN first.number AND first.number + ? WHERE first.code = ?"
        " ORDER BY first.motion, first.number, next.number",
        (len(names) - 1, names[0] if names else None),
    )
    runs = (list(run) for _, run in groupby(rows, key=lambda row: row[:2]))
    places = (
        Stretch(segment_id(*run[0][:2]), run[0][2], run[-1][3], min(row[5] for row in run))
        for run in runs
        if [row[4] for row in run] == names
    )
    return nlargest(top, places, key=lambda place: place.score)
