"""The table of motion formats, and reading and writing by it."""

from collections.abc import Callable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.media.suffixes import MEDIA_SUFFIXES
from buyofu_studio.formats.motions.acclaim import read_amc
from buyofu_studio.formats.motions.bvh import read_bvh, write_bvh
from buyofu_studio.formats.motions.fbx.reader import read_fbx
from buyofu_studio.formats.motions.glove import holds_glove, read_glove_take
from buyofu_studio.formats.motions.gltf.reader import read_gltf
from buyofu_studio.formats.motions.htr import read_htr
from buyofu_studio.formats.motions.mvnx import read_mvnx
from buyofu_studio.formats.motions.options import (
    AS_WRITTEN,
    READABLE_SUFFIXES,
    ReadOptions,
    SeveralAnimationsError,
)
from buyofu_studio.formats.motions.points.c3d_file import read_c3d
from buyofu_studio.formats.motions.points.point_table import read_point_table
from buyofu_studio.formats.motions.points.position_table import write_positions
from buyofu_studio.formats.motions.recognition import UNREAD_FORMATS, suffix_by_content
from buyofu_studio.formats.tables.number_table import NumberTable
from buyofu_studio.formats.text.streams import unzipped_pieces
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.corrections import check_corrections, corrected
from buyofu_studio.motion.fitting.takes import fitted
from buyofu_studio.progress import Progress, silent, within

Reader = Callable[[Path, ReadOptions, Progress], Motion]


@dataclass(frozen=True)
class MotionFormat:
    read: Reader | None
    write: Callable[[Motion, Path, Progress], None] | None


def _read_table(path: Path, options: ReadOptions, progress: Progress) -> Motion:
    return (read_glove_take if holds_glove(NumberTable(path)) else read_point_table)(path, options, progress)


MOTION_FORMATS = {
    ".bvh": MotionFormat(read_bvh, write_bvh),
    ".htr": MotionFormat(read_htr, None),
    ".amc": MotionFormat(read_amc, None),
    ".c3d": MotionFormat(read_c3d, None),
    ".trc": MotionFormat(read_point_table, None),
    ".tsv": MotionFormat(_read_table, None),
    ".fbx": MotionFormat(read_fbx, None),
    ".glb": MotionFormat(read_gltf, None),
    ".gltf": MotionFormat(read_gltf, None),
    ".vrma": MotionFormat(read_gltf, None),
    ".mvnx": MotionFormat(read_mvnx, None),
    ".csv": MotionFormat(_read_table, write_positions),
}


def format_suffix(path: Path) -> str:
    """The suffix that names the format: ".bvh" for "dance.BVH.gz"."""
    return Path(path.name.lower().removesuffix(".gz")).suffix


def read_motion(
    path: str | PathLike[str], options: ReadOptions = AS_WRITTEN, progress: Progress = silent
) -> Motion:
    """The dancer in a file, which may be gzipped. Repairs are listed in its `warnings`.

    Points get a fitted skeleton. Raises `FileError` if the file holds no usable motion.
    """
    return fitted(read_captured(path, options, within(progress, 0, 0.9)), within(progress, 0.9, 1))


def read_captured(
    path: str | PathLike[str], options: ReadOptions = AS_WRITTEN, progress: Progress = silent
) -> Motion:
    """`read_motion`, but a take of points stays those points."""
    check_corrections(options.fps, options.scale, options.up)
    file = Path(path)
    try:
        motion = _read_as(format_suffix(file), file, options, progress)
    except SeveralAnimationsError:
        raise
    except FileError as error:
        # Mail programs, editors and people rename files.
        suffix, given = suffix_by_content(file), format_suffix(file)
        if suffix is None and given in MEDIA_SUFFIXES and file.is_file():
            raise FileError(file, tr("this is music or video, not a motion; attach it to a take")) from None
        if suffix is None and error.line and given not in (*MOTION_FORMATS, *UNREAD_FORMATS):
            cause = tr(
                "this is no motion that can be read; those are {suffixes}",
                suffixes=" ".join(READABLE_SUFFIXES),
            )
            raise FileError(file, cause) from None
        if suffix is None or suffix == given or _reader_of(suffix) is _reader_of(given) is not None:
            raise
        motion = _read_as(suffix, file, options, progress)
    return corrected(motion, scale=options.scale, up=options.up, dancer=options.dancer)


def _read_as(suffix: str, path: Path, options: ReadOptions, progress: Progress) -> Motion:
    if suffix in UNREAD_FORMATS:
        next(unzipped_pieces(path), None)  # a file that is not there has another fault
        raise FileError(path, tr(UNREAD_FORMATS[suffix]))
    return (_reader_of(suffix) or read_bvh)(path, options, progress)


def _reader_of(suffix: str) -> Reader | None:
    return known.read if (known := MOTION_FORMATS.get(suffix)) else None


def write_motion(motion: Motion, path: str | PathLike[str], progress: Progress = silent) -> None:
    """Write `motion`, whole or not at all, in the format of `path`'s suffix. A final ".gz" gzips it."""
    known = MOTION_FORMATS.get(format_suffix(Path(path)))
    if known is None or known.write is None:
        writable = ", ".join(suffix for suffix, listed in MOTION_FORMATS.items() if listed.write)
        raise FileError(Path(path), tr("a motion can be written as {suffixes}", suffixes=writable))
    known.write(motion, Path(path), progress)
