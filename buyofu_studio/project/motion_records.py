"""A motion as a project file holds it: a JSON description, and chunks of little-endian float32."""

import json
import math
from collections.abc import Callable, Iterator
from dataclasses import asdict
from typing import Any

import numpy as np

from buyofu_studio.motion import BodyMap, Motion, Skeleton
from buyofu_studio.numerics.arrays import Floats

_CHUNK_VALUES = 2**18  # one megabyte: an edit never waits long behind a take that is being stored
_STORED = np.dtype("<f4")


def description_of(motion: Motion) -> str:
    description = {
        "frames": len(motion),
        "fps": motion.fps,
        "has_rotations": motion.rotations is not None,
        "warnings": motion.warnings,
        "skeleton": asdict(motion.skeleton),
        "body": motion.given_body and asdict(motion.given_body),
    }
    return json.dumps(description, default=lambda array: array.tolist())


def chunks_of(motion: Motion) -> Iterator[tuple[str, int, bytes]]:
    """The array's name, the chunk's number and its bytes."""
    for name, array in (("translations", motion.translations), ("rotations", motion.rotations)):
        if array is not None:
            values = array.reshape(-1)
            for number, start in enumerate(range(0, len(values), _CHUNK_VALUES)):
                yield name, number, values[start : start + _CHUNK_VALUES].astype(_STORED).tobytes()


def chunk_count(motion: Motion) -> int:
    arrays = (motion.translations, motion.rotations)
    return sum(math.ceil(array.size / _CHUNK_VALUES) for array in arrays if array is not None)


def motion_from(description: str, chunks: Callable[[str], Iterator[bytes]]) -> Motion:
    """Raises `ValueError`, `TypeError` or `LookupError` if the records are damaged."""
    fields = json.loads(description)
    skeleton, frames, fps = _skeleton_from(fields["skeleton"]), fields["frames"], float(fields["fps"])
    if frames < 1 or not 0 < fps < math.inf:
        raise ValueError("a take has no frames or no rate")
    translations = _array_from(chunks("translations"), (frames, len(skeleton.sliding), 3))
    rotations = (
        _array_from(chunks("rotations"), (frames, len(skeleton), 4)) if fields["has_rotations"] else None
    )
    body = fields["body"] and _body_from(fields["body"])
    return Motion(skeleton, fps, translations, rotations, tuple(fields["warnings"]), body)


def _skeleton_from(fields: dict[str, Any]) -> Skeleton:
    if any(not -1 <= parent < joint for joint, parent in enumerate(fields["parents"])):
        raise ValueError("a joint comes before its parent")
    return Skeleton(
        names=tuple(fields["names"]),
        parents=tuple(fields["parents"]),
        offsets=np.array(fields["offsets"], float).reshape(len(fields["names"]), 3),
        channels=tuple(map(tuple, fields["channels"])),
        tip_parents=tuple(fields["tip_parents"]),
        tip_offsets=np.array(fields["tip_offsets"], float).reshape(len(fields["tip_parents"]), 3),
        adds_positions=fields["adds_positions"],
    )


def _body_from(fields: dict[str, Any]) -> BodyMap:
    fingers = {name: tuple(points) for name, points in fields["fingers"].items()}
    members, up = tuple(fields["members"]), tuple(fields["up"])
    return BodyMap(fields["roles"], fingers, members, up, fields["height"], fields["floor"])


def _array_from(chunks: Iterator[bytes], shape: tuple[int, int, int]) -> Floats:
    values, filled = np.empty(math.prod(shape), np.float32), 0
    for chunk in chunks:
        piece = np.frombuffer(chunk, _STORED)
        values[filled : filled + len(piece)] = piece
        filled += len(piece)
    if filled != len(values):
        raise ValueError("some of a take's frames are missing")
    return values.reshape(shape)
