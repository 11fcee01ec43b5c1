"""Reading a BVH file: its sections in turn, with every repair reported."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.bvh.channels import motion_from
from buyofu_studio.formats.motions.bvh.hierarchy import HierarchyParser
from buyofu_studio.formats.motions.bvh.rows import read_rows
from buyofu_studio.formats.motions.frame_rate import rate_of
from buyofu_studio.formats.motions.options import ReadOptions
from buyofu_studio.formats.text import encodings
from buyofu_studio.formats.text.streams import whole_lines
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion, Skeleton
from buyofu_studio.progress import Progress, within

_LONGEST_HEADER = 2**22
_MOTION = re.compile(rb"(?:^|(?<=\}))[ \t]*+(?:MOTION\b:?|(?=FRAMES[ \t]*:))", re.IGNORECASE | re.MULTILINE)
_TIMING = re.compile(
    rb"""(?:\s++|(?:\#|//)[^\n]*+)*+
    FRAMES?(?:[ \t_]*(?P<is_time>TIME)|\b)[ \t]*[:=]?[ \t]*(?P<value>\S{0,40})
    (?:[ \t]+[a-z]+[ \t]*$)?""",
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)


def read_bvh(path: Path, options: ReadOptions, progress: Progress) -> Motion:
    pieces = whole_lines(path, within(progress, 0, 0.9))
    start = _take_header(pieces)
    skeleton, motion_at, warnings = _read_skeleton(path, start)
    promised, frame_time, rows_at = _read_timing(start, motion_at)
    first_line = start.count(b"\n", 0, rows_at) + 1
    if all("scale" in name for listed in skeleton.channels for name in listed):
        raise FileError(path, tr("no joint has position or rotation channels, so nothing moves"), first_line)
    values, row_warnings = read_rows(path, chain([start[rows_at:]], pieces), skeleton, first_line)
    fps, rate_warning = (options.fps, None) if options.fps else rate_of(frame_time)
    motion = motion_from(skeleton, values, fps, options.positions)
    if rate_warning:
        warnings.append(rate_warning)
    if promised.lstrip("0") != str(len(motion)):
        warnings.append(
            tr(
                "The header says “{said}” frames and there are {found}; the rows were trusted.",
                said=promised,
                found=len(motion),
            )
        )
    if (roots := skeleton.parents.count(-1)) > 1:
        warnings.append(
            tr("The file holds {count} skeletons. All are kept; the first dancer is analysed.", count=roots)
        )
    if motion.first_danced_frame:
        warnings.append(
            tr("Frame 0 looks like a calibration pose. It is kept, and left out of the analysis.")
        )
    progress(1)
    return replace(motion, warnings=(*warnings, *row_warnings, *motion.warnings))


def _take_header(pieces: Iterator[bytes]) -> bytes:
    """The start of the file: enough to hold any header that we accept."""
    start = b""
    while len(start) < _LONGEST_HEADER and (piece := next(pieces, None)):
        start += piece
    return start


def _read_skeleton(path: Path, start: bytes) -> tuple[Skeleton, int, list[str]]:
    if not start or start.isspace():
        raise FileError(path, tr("the file is empty"), 1)
    keyword = _MOTION.search(start, 0, _LONGEST_HEADER)
    text, guessed_encoding = encodings.decode(start[: keyword.start() if keyword else _LONGEST_HEADER])
    hierarchy = HierarchyParser(path, text)
    last_line = text.rstrip().count("\n") + 1
    if hierarchy.is_empty:
        raise FileError(path, tr("there is no ROOT joint"), last_line)
    if not keyword and len(start) >= _LONGEST_HEADER:
        cause = tr("the hierarchy is longer than the limit of {limit} MB", limit=_LONGEST_HEADER >> 20)
        raise FileError(path, cause, last_line)
    if not keyword and hierarchy.is_closed:
        raise FileError(path, tr("the file has a skeleton but no MOTION section"), last_line)
    if not keyword:
        raise FileError(path, tr("the file ends in the middle of the hierarchy"), last_line)
    skeleton = hierarchy.skeleton()
    if guessed_encoding:
        message = tr(
            "The joint names are not UTF-8; they were read as {encoding}.", encoding=guessed_encoding
        )
        hierarchy.warnings.append(message)
    return skeleton, keyword.end(), hierarchy.warnings


def _read_timing(start: bytes, at: int) -> tuple[str, str, int]:
    """The frame count and the frame time as they are spelled, and where the rows begin."""
    promised = frame_time = ""
    while line := _TIMING.match(start, at):
        value, at = line["value"].decode(errors="replace"), line.end()
        promised, frame_time = (promised, value) if line["is_time"] else (value, frame_time)
    return promised, frame_time, at
