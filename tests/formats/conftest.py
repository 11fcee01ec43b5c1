import re

import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions import text_lines
from buyofu_studio.formats.motions.bvh import rows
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

    def refusal(content, name="take.bvh", **options):
        with pytest.raises(FileError, match=re.escape(name)) as caught:
            read(content, name, **options)
        return caught.value

    return refusal


@pytest.fixture
def limit_values(monkeypatch):
    """Lowers the limit on a motion's values, which no small file could reach."""

    def limit_values(count):
        for module in (rows, text_lines):
            monkeypatch.setattr(module, "MOST_VALUES", count)

    return limit_values
