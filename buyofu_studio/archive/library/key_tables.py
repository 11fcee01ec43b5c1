"""A library's keys, held in arrays."""

import sqlite3
from dataclasses import dataclass

import numpy as np

from buyofu_studio.archive.library.schema import FRAME_TYPE, KEY_TYPE
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.retrieval.keys.methods import KEY_VERSION

_PLACES = 2**32  # a hit's id counts motions in these, and within one its whole, windows and segments
_FIRST_WINDOW, _FIRST_SEGMENT = 1, 2**31
_CURRENT = f"JOIN file ON file.id = motion.file WHERE key_version = {KEY_VERSION}"
_IN_ORDER = "ORDER BY file.path, motion.id"  # ties fall the same way, whichever file was indexed first


@dataclass(frozen=True, eq=False)
class KeyTable:
    """Stretches of recordings, a row each. Those of one recording are together, in order of time."""

    ids: Ints
    frames: Ints  # (rows, 2) start and end
    fps: Floats
    seconds: Floats  # of the whole recording
    keys: Floats  # (rows, dimensions)

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def motions(self) -> Ints:
        return self.ids // _PLACES


def motion_of(hit_id: int) -> int:
    return hit_id // _PLACES


def whole_id(motion: int) -> int:
    return motion * _PLACES


def is_window(hit_id: int) -> bool:
    return _FIRST_WINDOW <= hit_id % _PLACES < _FIRST_SEGMENT


def segment_id(motion: int, number: int) -> int:
    return motion * _PLACES + _FIRST_SEGMENT + number


def whole_clips(database: sqlite3.Connection, method: str) -> KeyTable:
    rows = database.execute(
        "SELECT motion.id, frames, fps, vector FROM motion"
        f" JOIN key ON key.motion = motion.id AND method = ? {_CURRENT} {_IN_ORDER}",
        [method],
    ).fetchall()
    motions, frames, fps = _heads(rows)
    spans = np.column_stack([np.zeros_like(frames), frames])
    return KeyTable(
        motions * _PLACES, spans, fps, frames / fps, _vectors([row[3] for row in rows], len(rows))
    )


def windows(database: sqlite3.Connection) -> KeyTable:
    rows = database.execute(
        "SELECT motion.id, motion.frames, fps, windows.frames, vectors FROM motion"
        f" JOIN windows ON windows.motion = motion.id {_CURRENT} {_IN_ORDER}"
    ).fetchall()
    counts = np.array([len(row[3]) // (2 * FRAME_TYPE.itemsize) for row in rows], int)
    motions, frames, fps = _heads(
        [row for row, count in zip(rows, counts, strict=True) for _ in range(count)]
    )
    numbers = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    spans = np.frombuffer(b"".join(row[3] for row in rows), FRAME_TYPE).reshape(-1, 2).astype(int)
    keys = _vectors([row[4] for row in rows], len(spans))
    return KeyTable(motions * _PLACES + _FIRST_WINDOW + numbers, spans, fps, frames / fps, keys)


def _heads(rows: list[tuple[int, int, float]]) -> tuple[Ints, Ints, Floats]:
    motions, frames, fps = ([row[column] for row in rows] for column in range(3))
    return np.array(motions, np.int64), np.array(frames, int), np.array(fps, float)


def _vectors(blobs: list[bytes], count: int) -> Floats:
    return np.frombuffer(bytearray().join(blobs), KEY_TYPE).reshape(count, -1 if count else 0)
