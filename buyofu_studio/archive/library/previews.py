"""Small stand-ins for recordings, so that thumbnails need no file."""

import json
import sqlite3
from dataclasses import replace
from functools import lru_cache

import numpy as np

from buyofu_studio.motion import BodyMap, Motion, Skeleton
from buyofu_studio.project.storage import motion_records

RATE = 10
_MOST_POINTS = 80
_STORED = np.dtype("<f2")
_SLIDES = ("Xposition", "Yposition", "Zposition")


def stored_preview(motion: Motion) -> tuple[str, bytes]:
    """A description of the figure, and for each frame its step over the floor and then its points.

    Steps, and points measured from their parents, are small enough for half precision.
    """
    body, skeleton = motion.body, motion.skeleton
    kept = sorted({*body.roles.values(), *(() if body.is_human else body.members[:_MOST_POINTS])})
    place = {point: index for index, point in enumerate(kept)}
    parents = np.array([place.get(skeleton.point_parents[point], -1) for point in kept])
    frames = np.arange(0, len(motion), motion.fps / RATE).astype(int)
    frames = frames.clip(motion.first_danced_frame, len(motion) - 1)
    blocks = np.array_split(frames, len(frames) // 2048 + 1)
    points = body.to_stage(np.concatenate([motion.points(block)[:, kept] for block in blocks]))
    path = points[:, [place[body.roles["pelvis"]]]] * [1, 0, 1]
    points -= path
    points[:, parents >= 0] -= points[:, parents[parents >= 0]]
    names = tuple(skeleton.point_names[point] for point in kept)
    figure = Skeleton(names, tuple(parents.tolist()), np.zeros((len(kept), 3)), (_SLIDES,) * len(kept))
    roles = {role: place[point] for role, point in body.roles.items()}
    fingers = {
        name: tuple(place[point] for point in chain)
        for name, chain in body.fingers.items()
        if place.keys() >= set(chain)
    }
    small_body = BodyMap(roles, fingers, tuple(place.values()), (0, 1, 0), 1, 0)
    still = Motion(figure, RATE, points[:1], None, given_body=small_body)
    largest = np.finfo(_STORED).max
    values = np.hstack([np.diff(path, axis=0, prepend=path[:1]), points])
    return motion_records.description_of(still), values.clip(-largest, largest).astype(_STORED).tobytes()


def preview_of(description: str, stored: sqlite3.Blob, start_s: float, end_s: float) -> Motion:
    """Raises `ValueError`, `TypeError` or `LookupError` if the records are damaged."""
    figure = _figure(description)
    is_root = np.array(figure.skeleton.parents) < 0
    frame_size = (1 + len(is_root)) * 3 * _STORED.itemsize
    first = min(round(start_s * RATE), len(stored) // frame_size - 1)
    stored.seek(first * frame_size)
    wanted = stored.read(max(round(end_s * RATE) - first, 1) * frame_size)
    values = np.frombuffer(wanted, _STORED).reshape(-1, 1 + len(is_root), 3).astype("<f4")
    points = np.ascontiguousarray(values[:, 1:])
    points[:, is_root] += values[:, :1].cumsum(axis=0)
    return replace(figure, translations=points)


@lru_cache(maxsize=64)  # the recordings of one rig share a description
def _figure(description: str) -> Motion:
    origins = np.zeros((len(json.loads(description)["skeleton"]["names"]), 3), np.float32)
    return motion_records.motion_from(description, lambda array: iter([origins.tobytes()]))
