"""The figures are those of "Limits" in docs/reference/motion-formats.md."""

from pathlib import Path

import pytest

from buyofu_studio.formats.text import limits
from tests.formats.text.files import refused

PATH = Path("big.txt")
MEGABYTE = 1024 * 1024


@pytest.mark.parametrize(
    ("kind", "megabytes"),
    [
        ("TEXT_MOTION", 3072),
        ("BINARY_MOTION", 2048),
        ("GLTF_DESCRIPTION", 256),
        ("FBX_SCENE", 1024),
        ("POINT_TABLE", 1024),
        ("GLOVE_TABLE", 128),
        ("LABELS", 32),
        ("WORKBOOK", 64),
        ("ELAN_DOCUMENT", 128),
    ],
)
def test_one_byte_past_the_documented_size_is_refused(kind, megabytes):
    limit = getattr(limits, kind)
    limit.check(PATH, megabytes * MEGABYTE)
    with refused(PATH, f"limit of {megabytes:,} MB"):
        limit.check(PATH, megabytes * MEGABYTE + 1)


@pytest.mark.parametrize(
    ("kind", "counted", "most"),
    [
        ("TEXT_MOTION", "lines", 20_000_000),
        ("POINT_TABLE", "lines", 10_000_000),
        ("POINT_TABLE", "cells", 200_000_000),
        ("GLOVE_TABLE", "lines", 1_000_000),
        ("GLOVE_TABLE", "cells", 30_000_000),
        ("LABELS", "lines", 500_000),
        ("LABELS", "cells", 5_000_000),
    ],
)
def test_one_line_or_cell_past_the_documented_count_is_refused(kind, counted, most):
    limit = getattr(limits, kind)
    limit.check(PATH, 0, **{counted: most})
    with refused(PATH, f"more {counted.replace('cells', 'values')} than the limit of {most:,}"):
        limit.check(PATH, 0, **{counted: most + 1})


def test_a_binary_file_has_no_lines_or_cells_to_count():
    limits.BINARY_MOTION.check(PATH, 0, lines=10**12, cells=10**12)
