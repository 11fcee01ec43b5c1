"""The table of motion formats, and reading and writing by it."""

from collections.abc import Callable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.bvh import read_bvh, write_bvh
from buyofu_studio.formats.glove import holds_glove, read_glove_take
from buyofu_studio.formats.options import AS_WRITTEN, ReadOptions
from buyofu_studio.formats.position_table import write_positions
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.corrections import check_rate, corrected
from buyofu_studio.progress import Progress, silent


@dataclass(frozen=True)
class MotionFormat:
    read: Callable[[Path, ReadOptions, Progress], Motion] | None
    write: Callable[[Motion, Path, Progress], None] | None


MOTION_FORMATS = {
    ".bvh": MotionFormat(read_bvh, write_bvh),
    ".csv": MotionFormat(read_glove_take, write_positions),
}


def format_suffix(path: Path) -> str:
    """The suffix that names the format: ".bvh" for "dance.BVH.gz"."""
    return Path(path.name.lower().removesuffix(".gz")).suffix


def is_glove_table(path: Path) -> bool:
    """Whether the file is a table that is not one of positions. Raises `FileError` if it is no table."""
    return format_suffix(path) == ".csv" and holds_glove(path)


def read_motion(
    path: str | PathLike[str], options: ReadOptions = AS_WRITTEN, progress: Progress = silent
) -> Motion:
    """The motion in a file, which may be gzipped. Repairs are listed in its `warnings`.

    Raises `FileError` if the file holds no usable motion.
    """
    if options.fps is not None:
        check_rate(options.fps)
    known = MOTION_FORMATS.get(format_suffix(Path(path)))
    # Mail programs and editors rename files to ".txt"; the BVH reader says so if it is something else.
    motion = ((known and known.read) or read_bvh)(Path(path), options, progress)
    return corrected(motion, scale=options.scale, up=options.up, dancer=options.dancer)


def write_motion(motion: Motion, path: str | PathLike[str], progress: Progress = silent) -> None:
    """Write `motion`, whole or not at all, in the format of `path`'s suffix. A final ".gz" gzips it."""
    known = MOTION_FORMATS.get(format_suffix(Path(path)))
    if known is None or known.write is None:
        writable = ", ".join(suffix for suffix, listed in MOTION_FORMATS.items() if listed.write)
        raise FileError(Path(path), tr("a motion can be written as {suffixes}", suffixes=writable))
    known.write(motion, Path(path), progress)
