import gzip

import pytest

from buyofu_studio.formats.motions.recognition import suffix_by_content
from tests.formats.motions.small_bvh import TEXT
from tests.formats.motions.small_exports import MVNX, gltf
from tests.formats.motions.small_fbx import FBX
from tests.formats.motions.small_takes import AMC, ASF, CSV, HTR, TRC, c3d_bytes

TEXTS = {
    ".bvh": TEXT,
    ".htr": HTR,
    ".asf": ASF,
    ".amc": AMC,
    ".trc": TRC,
    ".csv": CSV,
    ".fbx": FBX,
    ".gltf": gltf(),
    ".mvnx": MVNX,
    ".dae": "<?xml?>\n<COLLADA>\n",
}


@pytest.fixture
def suffix_of(tmp_path):
    def suffix_of(content):
        (tmp_path / "take").write_bytes(content)
        return suffix_by_content(tmp_path / "take")

    return suffix_of


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_each_text_format_is_told_by_its_start(suffix_of, encoding):
    assert [suffix_of(text.encode(encoding)) for text in TEXTS.values()] == list(TEXTS)


def test_each_binary_format_is_told_by_its_start_even_when_gzipped(suffix_of):
    starts = {
        ".c3d": c3d_bytes(),
        ".glb": b"glTF\2\0",
        ".blend": b"BLENDER-v3",
        ".vmd": b"Vocaloid Motion Data",
    }
    assert [suffix_of(gzip.compress(start)) for start in starts.values()] == list(starts)


def test_only_the_first_four_kilobytes_tell(suffix_of):
    assert [suffix_of(b"<mvnx".rjust(size)) for size in (4096, 4097)] == [".mvnx", None]


def test_one_point_does_not_make_a_table_a_motion(suffix_of):
    assert suffix_of(b"a.x,a.y,a.z\n1,2,3\n") is None


def test_a_folder_has_no_format(tmp_path):
    assert suffix_by_content(tmp_path) is None
