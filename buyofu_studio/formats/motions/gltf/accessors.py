"""Opening a glTF file, and reading the arrays that its description points into."""

import base64
import json
import struct
from pathlib import Path, PureWindowsPath
from typing import Any
from urllib.parse import unquote

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.text_lines import check_extent
from buyofu_studio.formats.text.limits import GLTF_DESCRIPTION
from buyofu_studio.formats.text.streams import unzipped_pieces
from buyofu_studio.i18n import tr
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress

_TYPES = {5120: "i1", 5121: "u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_WIDTHS = {"SCALAR": 1, "VEC3": 3, "VEC4": 4}


class Asset:
    """Whatever is malformed comes out as one of Python's own errors."""

    def __init__(self, path: Path, progress: Progress) -> None:
        content = memoryview(b"".join(unzipped_pieces(path, progress)))
        self._path, self._buffers = path, dict[int, memoryview]()
        text, self._packed = content, content[:0]
        if bytes(content[:4]) == b"glTF":
            version, _, size = struct.unpack("<3I", content[4:16])
            if version != 2:
                raise FileError(path, tr("only version 2 of glTF can be read"))
            text, self._packed = content[20 : 20 + size], content[28 + size :]
        GLTF_DESCRIPTION.check(path, len(text))
        self.scene: dict[str, Any] = json.loads(bytes(text))

    def item(self, kind: str, number: int) -> dict[str, Any]:
        if number < 0:
            raise IndexError(number)
        found: dict[str, Any] = self.scene[kind][number]
        return found

    def array(self, number: int) -> Floats:
        """`(count, width)`, with quantised values back in their range."""
        accessor = self.item("accessors", number)
        count, width, kind = (
            accessor["count"],
            _WIDTHS[accessor["type"]],
            np.dtype(_TYPES[accessor["componentType"]]),
        )
        check_extent(self._path, count, 10)
        values = (
            self._read(accessor, count, width, kind) if "bufferView" in accessor else np.zeros((count, width))
        )
        if sparse := accessor.get("sparse"):
            rows = self._read(
                sparse["indices"], sparse["count"], 1, np.dtype(_TYPES[sparse["indices"]["componentType"]])
            )
            values[rows[:, 0].astype(int)] = self._read(sparse["values"], sparse["count"], width, kind)
        return np.maximum(values / np.iinfo(kind).max, -1) if accessor.get("normalized") else values

    def _read(self, place: dict[str, Any], count: int, width: int, kind: np.dtype[Any]) -> Floats:
        view = self.item("bufferViews", place["bufferView"])
        if packing := next((name for name in view.get("extensions", ()) if "meshopt" in name), None):
            cause = tr(
                "the animation is packed with {name}; export it again without compression", name=packing
            )
            raise FileError(self._path, cause)
        data = self._buffer(view["buffer"])[view.get("byteOffset", 0) :][: view["byteLength"]]
        strides = max(view.get("byteStride", 0), width * kind.itemsize), kind.itemsize
        if not data or count < 1:  # NumPy would take an empty buffer for none, and make up the values
            raise ValueError(place)
        return np.ndarray((count, width), kind, data, place.get("byteOffset", 0), strides).astype(float)

    def _buffer(self, number: int) -> memoryview:
        if number not in self._buffers:
            uri = self.item("buffers", number).get("uri")
            self._buffers[number] = self._packed if uri is None else memoryview(self._fetched(uri))
        return self._buffers[number]

    def _fetched(self, uri: str) -> bytes:
        if uri.startswith("data:"):
            return base64.b64decode(uri.partition(",")[2])
        name = PureWindowsPath(unquote(uri))  # which knows both kinds of slash
        beside = self._path.parent.joinpath(*name.parts)
        if name.anchor or ":" in str(name) or ".." in name.parts or not beside.is_file():
            raise FileError(
                self._path,
                tr("its data, {name}, must be in the same folder or below it", name=name.as_posix()),
            )
        return b"".join(unzipped_pieces(beside))
