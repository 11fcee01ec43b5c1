"""The rows of channel values in a BVH file's MOTION section."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.text.number_rows import parse_rows
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Skeleton
from buyofu_studio.numerics.arrays import Floats, Ints

MOST_VALUES = 400_000_000
_HOPELESS_AFTER = 10_000  # rows


def read_rows(
    path: Path, pieces: Iterable[bytes], skeleton: Skeleton, first_line: int
) -> tuple[Floats, list[str]]:
    """`(frames, channels)` values with NaN for whatever is missing, and warnings about such rows."""
    width = sum(map(len, skeleton.channels))
    held_per_row = max(width, 3 * len(skeleton))  # a joint without channels takes memory too
    blocks, all_widths, all_lines = [], [], []
    line, row_count, whole_count = first_line, 0, 0
    for piece in pieces:
        values, widths, lines = _parsed(piece, width)
        blocks.append(values)
        all_widths.append(widths)
        all_lines.append(lines + line)
        line += piece.count(b"\n")
        row_count, whole_count = row_count + len(widths), whole_count + len(values)
        if row_count * held_per_row > MOST_VALUES:
            raise FileError(
                path, tr("there are more values than the limit of {limit:,}", limit=MOST_VALUES), line
            )
        if row_count > _HOPELESS_AFTER and 10 * whole_count < row_count:
            break
    if not row_count:
        raise FileError(path, tr("there are no rows of motion after the header"), first_line)
    return _in_place(path, np.concatenate(blocks), np.concatenate(all_widths), np.concatenate(all_lines))


def _parsed(piece: bytes, width: int) -> tuple[Floats, Ints, Ints]:
    """Commas are decimal points or separators, whichever makes more numbers in rows of the right width."""
    if b"," not in piece:
        return parse_rows(piece, width, decimal_comma=False)
    readings = (parse_rows(piece, width, decimal_comma) for decimal_comma in (True, False))
    return max(readings, key=lambda reading: int(np.count_nonzero(np.isfinite(reading[0]))))


def _in_place(path: Path, values: Floats, widths: Ints, lines: Ints) -> tuple[Floats, list[str]]:
    """The whole rows at their frames, with a row of NaN for each of another width."""
    width = values.shape[1]
    wrong = widths != width
    warnings = []
    if missing := np.count_nonzero(np.isnan(values)):
        if missing == values.size:
            raise FileError(path, tr("the rows of motion hold no numbers"), int(lines[0]))
        warnings.append(
            tr("Values that are not numbers were filled in from their neighbours: {count}.", count=missing)
        )
    if not wrong.any():
        return values, warnings
    first = int(np.argmax(wrong))
    if 2 * wrong.sum() > len(wrong):
        cause = tr(
            "this row has {found} values but the hierarchy has {width} channels, and most rows are like it",
            found=widths[first],
            width=width,
        )
        raise FileError(path, cause, int(lines[first]))
    placed = np.full((len(widths), width), np.nan, np.float32)
    placed[~wrong] = values
    warning = tr(
        "Rows without {width} values were filled in from their neighbours: {count}, from line {line}.",
        width=width,
        count=wrong.sum(),
        line=lines[first],
    )
    return placed, [*warnings, warning]
