import pytest

from buyofu_studio.formats.annotations.annotation_files import read_annotation_file
from buyofu_studio.formats.annotations.label_columns import LabelColumns
from tests.formats.text.files import saved


@pytest.fixture
def path(tmp_path):
    return tmp_path / "labels.txt"


@pytest.fixture
def labels(path):
    """Reads text as the labels of a take, by default 8 seconds at 10 frames a second."""

    def labels(text, encoding="utf-8", fps=10, frame_count=80, **said):
        return read_annotation_file(
            saved(path, text.encode(encoding)), fps, frame_count, LabelColumns(**said)
        )

    return labels
