import pytest

from buyofu_studio.formats.motions.motion_files import read_captured
from buyofu_studio.formats.motions.options import ReadOptions


@pytest.fixture
def captured(tmp_path):
    """Reads text or bytes as a file of points, and fits no skeleton to them."""

    def captured(content, name="take.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_captured(tmp_path / name, ReadOptions(**options))

    return captured
