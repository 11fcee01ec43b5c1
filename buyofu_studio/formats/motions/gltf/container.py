"""A .glb file: a JSON description of a scene, and the arrays that it points into."""

import json
import struct
from collections import defaultdict
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from buyofu_studio.errors import FileError
from buyofu_studio.formats.output import written_bytes
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress

VERTICES, INDICES = 34962, 34963  # what a view is for, in OpenGL's numbers
_COMPONENTS = {"uint16": 5123, "uint32": 5125, "float32": 5126}
_SHAPES = {(): "SCALAR", (3,): "VEC3", (4,): "VEC4", (4, 4): "MAT4"}


class Container:
    def __init__(self) -> None:
        self._lists: defaultdict[str, list[dict[str, Any]]] = defaultdict(list)
        self._arrays: list[NDArray[Any]] = []
        self._size = 0

    def add(self, kind: str, **fields: object) -> int:
        """Append to one of glTF's lists, such as "nodes", and return the index there."""
        self._lists[kind].append(fields)
        return len(self._lists[kind]) - 1

    def view(self, array: NDArray[Any], target: int | None = None) -> int:
        place = {"byteOffset": self._size, "byteLength": array.nbytes} | (
            {"target": target} if target else {}
        )
        self._arrays.append(array)
        self._size += array.nbytes + -array.nbytes % 4
        return self.add("bufferViews", buffer=0, **place)

    def accessor(self, view: int, rows: slice = slice(None), *, bounded: bool = False) -> int:
        """Some rows of a view. Positions and times must be `bounded`."""
        array = self._arrays[view][rows]
        fields: dict[str, object] = {
            "bufferView": view,
            "byteOffset": (rows.start or 0) * array[0].nbytes,
            "componentType": _COMPONENTS[array.dtype.name],
            "type": _SHAPES[array.shape[1:]],
            "count": len(array),
        }
        if bounded:
            columns = array.reshape(len(array), -1)
            fields |= {"min": columns.min(axis=0).tolist(), "max": columns.max(axis=0).tolist()}
        return self.add("accessors", **fields)

    def write(self, path: Path, progress: Progress) -> None:
        asset = {"version": "2.0", "generator": "Buyo-fu Studio"}
        scene = {"asset": asset, "scene": 0, "buffers": [{"byteLength": self._size}], **self._lists}
        text = json.dumps(scene, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")
        text += b" " * (-len(text) % 4)
        total = 28 + len(text) + self._size
        if total >= 2**32:
            raise FileError(path, tr("the take is too long for a .glb file, which holds at most 4 GB"))
        with written_bytes(path) as file:
            file.write(struct.pack("<4sIII4s", b"glTF", 2, total, len(text), b"JSON") + text)
            file.write(struct.pack("<I4s", self._size, b"BIN\0"))
            for number, array in enumerate(self._arrays):
                progress(number / len(self._arrays))
                file.write(array.astype(array.dtype.newbyteorder("<")).tobytes() + bytes(-array.nbytes % 4))
