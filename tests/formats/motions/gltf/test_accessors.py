import gzip
import json
import struct

import numpy as np
import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.gltf.accessors import Asset
from buyofu_studio.progress import silent
from tests.formats.motions.small_exports import data_uri

FLOATS = np.float32([1.5, 2, 3, 4, 5, 6]).tobytes()


def described(data, uri=None, view=(), **accessor):
    """One buffer under one view. Its accessor is of two vectors of floats unless `accessor` differs."""
    return {
        "buffers": [{"uri": uri or data_uri(data)}],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)} | dict(view)],
        "accessors": [{"bufferView": 0, "count": 2, "type": "VEC3", "componentType": 5126} | accessor],
    }


def glb(scene, data, version=2):
    text = json.dumps(scene).encode()
    chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(data), b"BIN\0") + data
    return struct.pack("<4sII", b"glTF", version, 12 + len(chunks)) + chunks


@pytest.fixture
def array(tmp_path):
    def array(scene, number=0):
        (tmp_path / "take.gltf").write_bytes(
            scene if isinstance(scene, bytes) else json.dumps(scene).encode()
        )
        return Asset(tmp_path / "take.gltf", silent).array(number).tolist()

    return array


@pytest.mark.parametrize(
    ("code", "values", "normalised"),
    [
        (5120, np.int8([-128, -127, 0, 127]), [-1, -1, 0, 1]),
        (5121, np.uint8([0, 51, 204, 255]), [0, 0.2, 0.8, 1]),
        (5122, np.int16([-32768, -32767, 0, 32767]), [-1, -1, 0, 1]),
        (5123, np.uint16([0, 13107, 52428, 65535]), [0, 0.2, 0.8, 1]),
        (5125, np.uint32([0, 0, 0, 2**32 - 1]), [0, 0, 0, 1]),
    ],
)
def test_integers_are_as_stored_or_normalised(array, code, values, normalised):
    accessor = {"count": 1, "type": "VEC4", "componentType": code}
    assert array(described(values.tobytes(), **accessor)) == [values.tolist()]
    assert array(described(values.tobytes(), normalized=True, **accessor)) == [normalised]


def test_interleaved_values_are_found_by_both_offsets_and_the_stride(array):
    data = np.arange(12, dtype="<f4").tobytes()
    scene = described(data, view={"byteOffset": 8, "byteStride": 20}, byteOffset=4)
    assert array(scene) == [[3, 4, 5], [8, 9, 10]]


@pytest.mark.parametrize(("has_base", "middle"), [(True, 2), (False, 0)])
def test_sparse_values_replace_rows_of_a_view_or_of_zeros(array, has_base, middle):
    sparse = {
        "count": 2,
        "indices": {"bufferView": 0, "byteOffset": 24, "componentType": 5121},
        "values": {"bufferView": 0, "byteOffset": 16},
    }
    scene = described(FLOATS + bytes([0, 2]), count=3, type="SCALAR", sparse=sparse)
    if not has_base:
        del scene["accessors"][0]["bufferView"]
    assert array(scene) == [[5], [middle], [6]]


def test_a_buffer_without_a_uri_is_the_binary_chunk(array):
    assert array(glb(described(FLOATS) | {"buffers": [{}]}, FLOATS)) == [[1.5, 2, 3], [4, 5, 6]]


@pytest.mark.parametrize("uri", ["my%20data/a.bin", "my data\\a.bin"])
def test_a_buffer_may_be_a_file_below_the_folder(array, tmp_path, uri):
    (tmp_path / "my data").mkdir()
    (tmp_path / "my data/a.bin").write_bytes(gzip.compress(FLOATS))
    assert array(described(FLOATS, uri)) == [[1.5, 2, 3], [4, 5, 6]]


@pytest.mark.parametrize("uri", ["../{folder.name}/a.bin", "{folder}/a.bin", "missing.bin"])
def test_a_buffer_that_is_reached_from_outside_or_missing_is_refused(array, tmp_path, uri):
    (tmp_path / "a.bin").write_bytes(FLOATS)
    with pytest.raises(FileError, match=r"take\.gltf: its data, .*\.bin, must be in the same folder"):
        array(described(FLOATS, uri.format(folder=tmp_path)))


@pytest.mark.parametrize(
    "scene",
    [
        described(b""),
        described(FLOATS, count=0),
        described(FLOATS, view={"byteLength": 23}),
        described(FLOATS, bufferView=-1),
    ],
    ids=["no data", "no rows", "past the view", "counted from the end"],
)
def test_no_values_are_made_up(array, scene):
    with pytest.raises((ValueError, TypeError, IndexError)):
        array(scene)


def test_version_1_is_refused(array):
    with pytest.raises(FileError, match="only version 2"):
        array(glb({}, b"", version=1))


def test_a_row_counts_as_a_frame_of_ten_joints(array, limit_values):
    limit_values(60)
    assert len(array(described(FLOATS))) == 2
    with pytest.raises(FileError, match="more values"):
        array(described(FLOATS, count=3, type="SCALAR"))
