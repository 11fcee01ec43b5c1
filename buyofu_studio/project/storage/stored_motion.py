"""A motion whose frames stay in the project file until they are wanted, and then only for a while."""

import json
import math
import threading
from collections import OrderedDict
from collections.abc import Iterable, Iterator
from dataclasses import fields
from hashlib import blake2b
from typing import Any, Protocol
from weakref import WeakKeyDictionary, ref

from buyofu_studio.errors import FileError
from buyofu_studio.motion import Motion
from buyofu_studio.project.storage import motion_records

CACHE_BYTES = 256 * 2**20
_ALWAYS_KEPT = 3  # the take on the stage and the two of a blend, however long they are
_KNOWN_AT_ONCE = ("fps", "warnings")
Chunk = tuple[str, int, bytes]  # an array's name, the chunk's number and its bytes


class Reader(Protocol):
    def motion(self, key: str, description: str) -> Motion: ...

    def chunks(self, key: str) -> Iterator[Chunk]: ...


class StoredMotion(Motion):
    """Its length, rate and warnings cost nothing. Anything else reads it, and may raise `FileError`.

    It stays the same object when its frames are dropped, so what has been worked out about it is kept.
    """

    key: str
    description: str
    fingerprint: str  # empty in a file of format 1
    reader: Reader
    _length: int

    def __new__(cls, *values: Any, **named: Any) -> Motion:  # type: ignore[misc]  # noqa: ANN401
        """`dataclasses.replace` makes an ordinary motion of a stored one."""
        return Motion(*values, **named)

    @classmethod
    def of(cls, key: str, description: str, fingerprint: str, reader: Reader) -> "StoredMotion":
        """Raises `ValueError`, `TypeError` or `LookupError` if the description is damaged."""
        stated, motion = json.loads(description), object.__new__(cls)
        length, fps = int(stated["frames"]), float(stated["fps"])
        if length < 1 or not 0 < fps < math.inf:
            raise ValueError("a take has no frames or no rate")
        vars(motion).update(key=key, description=description, fingerprint=fingerprint, reader=reader)
        vars(motion).update(_length=length, fps=fps, warnings=tuple(stated["warnings"]))
        return motion

    def __len__(self) -> int:
        return self._length

    def __repr__(self) -> str:
        return f"StoredMotion({self.key})"

    def __reduce__(self) -> tuple[type[Motion], tuple[object, ...]]:
        """A worker process gets the frames, since it may not see the file."""
        return Motion, tuple(getattr(self, field.name) for field in fields(Motion))

    def read_from(self, reader: Reader) -> None:
        """The frames have been copied to another file."""
        vars(self)["reader"] = reader

    def loaded(self) -> Motion:
        """Whoever keeps the result keeps the frames in memory, beyond the cache."""
        if (motion := _cache.get(self)) is None:
            motion = _cache.still_alive(self) or self.reader.motion(self.key, self.description)
            _cache.put(self, motion)
        return motion


def _read_on_demand(name: str) -> property:
    return property(lambda stored: getattr(stored.loaded(), name))


for _field in fields(Motion):
    if _field.name not in _KNOWN_AT_ONCE:
        setattr(StoredMotion, _field.name, _read_on_demand(_field.name))


class _Cache:
    """The motions that were used last, in all the projects that this process has read."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._held: OrderedDict[StoredMotion, tuple[Motion, int]] = OrderedDict()
        self._ever_held: WeakKeyDictionary[StoredMotion, ref[Motion]] = WeakKeyDictionary()

    def get(self, stored: StoredMotion) -> Motion | None:
        with self._lock:
            if stored not in self._held:
                return None
            self._held.move_to_end(stored)
            return self._held[stored][0]

    def still_alive(self, stored: StoredMotion) -> Motion | None:
        with self._lock:
            held = self._ever_held.get(stored)
        return held() if held else None

    def put(self, stored: StoredMotion, motion: Motion) -> None:
        with self._lock:
            self._held[stored] = motion, motion_records.chunk_count(motion) * 2**20
            self._ever_held[stored] = ref(motion)
            total = sum(size for _, size in self._held.values())
            while total > CACHE_BYTES and len(self._held) > _ALWAYS_KEPT:
                total -= self._held.popitem(last=False)[1][1]


_cache = _Cache()
_fingerprints: WeakKeyDictionary[Motion, str] = WeakKeyDictionary()


def stored_as(motion: Motion, key: str, reader: Reader) -> StoredMotion:
    """`motion`, which has just been written under `key`, as one that need not stay in memory."""
    stored = StoredMotion.of(key, description_of(motion), fingerprint_of(motion), reader)
    if not isinstance(motion, StoredMotion):
        _cache.put(stored, motion)
    return stored


def read_now(motion: Motion) -> Motion:
    """Raises `FileError` if its frames cannot be had."""
    return motion.loaded() if isinstance(motion, StoredMotion) else motion


def is_in_memory(motion: Motion) -> bool:
    return not isinstance(motion, StoredMotion) or _cache.still_alive(motion) is not None


def description_of(motion: Motion) -> str:
    return motion.description if isinstance(motion, StoredMotion) else motion_records.description_of(motion)


def chunks_of(motion: Motion) -> Iterator[Chunk]:
    """Those of a stored motion are passed on as they are, like its description."""
    if not isinstance(motion, StoredMotion):
        yield from motion_records.chunks_of(motion)
        return
    try:
        yield from motion.reader.chunks(motion.key)
    except FileError:
        # The file may have been overwritten by a copy without this take, which we still have in memory.
        held = _cache.still_alive(motion)
        if held is None or motion_records.description_of(held) != motion.description:
            raise
        yield from motion_records.chunks_of(held)


def fingerprint_of(motion: Motion) -> str:
    """Equal for two readings of one recording, whatever its file is called."""
    if isinstance(motion, StoredMotion) and motion.fingerprint:
        return motion.fingerprint
    if motion not in _fingerprints:
        _fingerprints[motion] = _digest(chunks_of(motion))
    return _fingerprints[motion]


def _digest(chunks: Iterable[Chunk]) -> str:
    digests = sorted(blake2b(data, digest_size=16).digest() for _, _, data in chunks)
    return blake2b(b"".join(digests), digest_size=16).hexdigest()
