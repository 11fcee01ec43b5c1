import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.formats.motions.options import ReadOptions


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a motion file."""

    def read(content, name="take.bvh", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_motion(tmp_path / name, ReadOptions(**options))

    return read


@pytest.fixture
def refusal(read):
    """The error with which text or bytes are refused as a motion file."""

    def refusal(content):
        with pytest.raises(FileError, match=r"take\.bvh") as caught:
            read(content)
        return caught.value

    return refusal
