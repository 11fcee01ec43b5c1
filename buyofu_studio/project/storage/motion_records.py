"""A motion as a project file holds it: a JSON description, and chunks of little-endian float32."""

import json
import math
from collections.abc import Callable, Iterator
from dataclasses import asdict
from typing import Any

import numpy as np

from buyofu_studio.motion import FINGERS, BodyMap, Motion, Skeleton
from buyofu_studio.motion.channels import Channels
from buyofu_studio.motion.fitting.takes import fitted
from buyofu_studio.numerics.arrays import Floats

_CHUNK_VALUES = 2**18  # one megabyte: an edit never waits long behind a take that is being stored
_POINTS = "points."  # before the names of the arrays that a skeleton was fitted to
_STORED = np.dtype("<f4")


def description_of(motion: Motion) -> str:
    return json.dumps(_fields_of(motion), default=lambda array: array.tolist())


def _fields_of(motion: Motion) -> dict[str, Any]:
    description: dict[str, Any] = {
        "frames": len(motion),
        "fps": motion.fps,
        "has_rotations": motion.rotations is not None,
        "warnings": motion.warnings,
        "skeleton": asdict(motion.skeleton),
        "body": motion.given_body and asdict(motion.given_body),
    }
    if (glove := motion.glove) is not None:
        description["glove"] = {
            "names": glove.names,
            "fingers": glove.fingers,
            "are_angles": glove.are_angles,
        }
    if motion.fit is not None:
        description["fit"] = {
            "points": _fields_of(motion.captured),
            "matrix": motion.fit.matrix,
            "is_moved": motion.fit.is_moved,
        }
    return description


def chunks_of(motion: Motion) -> Iterator[tuple[str, int, bytes]]:
    """The array's name, the chunk's number and its bytes."""
    for name, array in _arrays_of(motion).items():
        values = array.reshape(-1)
        for number, start in enumerate(range(0, len(values), _CHUNK_VALUES)):
            yield name, number, values[start : start + _CHUNK_VALUES].astype(_STORED).tobytes()


def chunk_count(motion: Motion) -> int:
    return sum(math.ceil(array.size / _CHUNK_VALUES) for array in _arrays_of(motion).values())


def motion_from(description: str, chunks: Callable[[str], Iterator[bytes]]) -> Motion:
    """Raises `ValueError`, `TypeError` or `LookupError` if the records are damaged."""
    # Points that were stored before skeletons were fitted gain theirs here, frame for frame.
    return fitted(_motion_from(json.loads(description), chunks))


def _motion_from(fields: dict[str, Any], chunks: Callable[[str], Iterator[bytes]]) -> Motion:
    skeleton, frames, fps = _skeleton_from(fields["skeleton"]), fields["frames"], float(fields["fps"])
    if frames < 1 or not 0 < fps < math.inf:
        raise ValueError("a take has no frames or no rate")
    translations = _array_from(chunks("translations"), (frames, len(skeleton.sliding), 3))
    rotations = (
        _array_from(chunks("rotations"), (frames, len(skeleton), 4)) if fields["has_rotations"] else None
    )
    body = fields["body"] and _body_from(fields["body"])
    glove = _glove_from(fields["glove"], chunks("glove"), frames, fps) if "glove" in fields else None
    motion = Motion(skeleton, fps, translations, rotations, tuple(fields["warnings"]), body, glove)
    if (fit := fields.get("fit")) is None:
        return motion
    points = _motion_from(fit["points"], lambda name: chunks(_POINTS + name))
    if len(points) != frames:
        raise ValueError("a skeleton does not match the points that it was fitted to")
    return motion.fitted_to(points, np.array(fit["matrix"], float).reshape(3, 3), bool(fit["is_moved"]))


def _arrays_of(motion: Motion) -> dict[str, Floats]:
    glove = None if motion.glove is None else motion.glove.values
    arrays = {"translations": motion.translations, "rotations": motion.rotations, "glove": glove}
    if motion.fit is not None:
        arrays |= {_POINTS + name: array for name, array in _arrays_of(motion.captured).items()}
    return {name: array for name, array in arrays.items() if array is not None}


def _glove_from(fields: dict[str, Any], chunks: Iterator[bytes], frames: int, fps: float) -> Channels:
    names, fingers = tuple(fields["names"]), tuple(fields["fingers"])
    if len(fingers) != len(names) or not set(fingers) <= {*FINGERS, None}:
        raise ValueError("a glove's channels do not match its fingers")
    return Channels(names, fingers, _array_from(chunks, (frames, len(names))), fps, fields["are_angles"])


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


def _array_from(chunks: Iterator[bytes], shape: tuple[int, ...]) -> Floats:
    values, filled = np.empty(math.prod(shape), np.float32), 0
    for chunk in chunks:
        piece = np.frombuffer(chunk, _STORED)
        values[filled : filled + len(piece)] = piece
        filled += len(piece)
    if filled != len(values):
        raise ValueError("some of a take's frames are missing")
    return values.reshape(shape)
