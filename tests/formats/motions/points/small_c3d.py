"""C3D files laid out by the format's specification, without the package that reads them."""

import struct

import numpy as np

BLOCK = 512
_GROUPS = {"POINT": 1, "TRIAL": 2}
_PROCESSORS = {"<": 84, ">": 86}  # Intel and MIPS


def walk(frames, markers=2):
    """Places that all differ, in halves so that integers can hold them."""
    return 1 + np.arange(frames * markers * 3).reshape(frames, markers, 3) / 2


def c3d(places, parameters=(), *, numbered=None, scale=-1, rate=50, analog=0, order="<", stored=None):
    """NaN hides a marker. `scale` is the header's, and the data's too unless they are `stored` by another.

    The last block is not padded.
    """
    frames, markers, _ = places.shape
    parameters = {"POINT:LABELS": [f"m{n}" for n in range(markers)]} | dict(parameters)
    records = [_record(name, -number, b"", order) for name, number in _GROUPS.items()]
    for key, value in parameters.items():
        group, name = key.split(":")
        records.append(_record(name, _GROUPS[group], _value(value, order), order))
    blocks = (sum(map(len, records)) + 6) // BLOCK + 1
    first, last = numbered or (1, frames)
    fields = 2, 80, markers, analog, first, last, 0, scale, 2 + blocks, 1, rate
    header = struct.pack(order + "BBHHHHHfHHf", *fields).ljust(BLOCK, b"\0")
    section = b"".join([bytes([1, 80, blocks, _PROCESSORS[order]]), *records]).ljust(blocks * BLOCK, b"\0")
    stored, hidden = stored or scale, np.isnan(places[..., :1])
    words = np.dstack([np.nan_to_num(places, nan=99) / (stored if stored > 0 else 1), -1 * hidden])
    rows = np.hstack([words.reshape(frames, 4 * markers), np.full((frames, analog), 7)])
    return header + section + rows.astype(order + ("i2" if stored > 0 else "f4")).tobytes()


def _record(name, group, body, order):
    link = struct.pack(order + "h", len(body) + 3)
    return struct.pack("bb", len(name), group) + name.encode() + link + body + b"\0"


def _value(value, order):
    if isinstance(value, list):
        return struct.pack("b3B", -1, 2, 8, len(value)) + "".join(text.ljust(8) for text in value).encode()
    value = np.asarray(value)
    data = value.astype(value.dtype.newbyteorder(order)).tobytes()
    return bytes([value.itemsize, value.ndim, *value.shape]) + data
