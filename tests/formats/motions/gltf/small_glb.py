"""Reading a .glb by the format's specification, without our reader."""

import json
import struct

import numpy as np

_KINDS = {5123: "<u2", 5125: "<u4", 5126: "<f4"}
_WIDTHS = {"SCALAR": 1, "VEC3": 3, "VEC4": 4, "MAT4": 16}


def unpacked(path):
    """The description, and the rows of each accessor. The chunks must be whole and aligned."""
    content = path.read_bytes()
    magic, version, total, size, kind = struct.unpack_from("<4sIII4s", content)
    assert (magic, version, total, size % 4, kind) == (b"glTF", 2, len(content), 0, b"JSON")
    scene, data = json.loads(content[20 : 20 + size]), content[28 + size :]
    assert struct.unpack_from("<I4s", content, 20 + size) == (len(data), b"BIN\0")
    assert scene["buffers"] == [{"byteLength": len(data)}]
    arrays = []
    for accessor in scene.get("accessors", ()):
        view, shape = (
            scene["bufferViews"][accessor["bufferView"]],
            (accessor["count"], _WIDTHS[accessor["type"]]),
        )
        assert (view["buffer"], view["byteOffset"] % 4) == (0, 0)
        viewed = data[view["byteOffset"] :][: view["byteLength"]]
        arrays.append(np.ndarray(shape, _KINDS[accessor["componentType"]], viewed, accessor["byteOffset"]))
    return scene, arrays
