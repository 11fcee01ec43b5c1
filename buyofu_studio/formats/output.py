"""Writing files whole or not at all, under names that any system accepts."""

import gzip
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, cast

from buyofu_studio.errors import FileError
from buyofu_studio.formats.text.streams import SQLITE_MAGIC
from buyofu_studio.i18n import tr

_UNSAFE = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f]')
_WINDOWS_DEVICE = re.compile(r"(?:CON|PRN|AUX|NUL|COM\d|LPT\d) *(?:\.|$)", re.IGNORECASE)
_LONGEST_PART = 80  # bytes, so that two parts and a number fit the usual limit of 255


def check_target(target: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse a target that is an input or a project, before any long work is spent on it."""
    try:
        if not target.parent.is_dir():
            raise FileError(target, tr("its folder does not exist"))
        if target.is_dir() or not target.exists():
            return
        if not target.is_file():
            raise FileError(target, tr("this is a device or a pipe, not a file; choose another name"))
        if any(source.exists() and target.samefile(source) for source in inputs):
            raise FileError(target, tr("this is one of the inputs; choose another name"))
        if _is_database(target):
            raise FileError(target, tr("a project is already there; choose another name"))
    except OSError as error:
        raise FileError.from_os_error(target, error) from error


def _is_database(path: Path) -> bool:
    # One of ours may be open, and closing any handle on it would drop this process's SQLite locks.
    if path.suffix.lower() in (".buyofu", ".buyofulib"):
        return path.stat().st_size > 0
    with path.open("rb") as file:
        return file.read(len(SQLITE_MAGIC)) == SQLITE_MAGIC


def check_suffix(target: Path, suffix: str, *, may_be_gzipped: bool = False) -> None:
    """Refuse a name that promises another format, and may be that of somebody's recording."""
    if not target.name.lower().endswith((suffix, f"{suffix}.gz") if may_be_gzipped else suffix):
        raise FileError(target, tr("its name must end in {suffix}", suffix=suffix))


@contextmanager
def whole_file(target: Path) -> Iterator[Path]:
    """A scratch path to write, which takes the place of `target` only if the block finishes."""
    check_target(target)
    if target.is_dir():
        raise FileError(target, tr("a folder of this name is in the way"))
    with _scratch_in(target.parent, target) as scratch:
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        scratch.replace(target)
    _make_names_last(target.parent)


def _make_names_last(folder: Path) -> None:
    """Or a power cut could lose a new name. Windows cannot open a folder, so there this does nothing."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


@contextmanager
def whole_files(*targets: Path) -> Iterator[list[Path]]:
    """A `whole_file` for each of several that belong together."""
    with ExitStack() as pending:
        yield [pending.enter_context(whole_file(target)) for target in targets]


@contextmanager
def written_bytes(target: Path) -> Iterator[BinaryIO]:
    """A `whole_file` opened for writing, and gzipped if its name ends in ".gz"."""
    with whole_file(target) as scratch, scratch.open("wb") as file:
        if target.suffix.lower() == ".gz":
            with gzip.GzipFile(target.stem, "wb", 6, file, mtime=0) as zipped:
                yield cast(BinaryIO, zipped)
        else:
            yield file


@contextmanager
def whole_folder(target: Path) -> Iterator[Path]:
    """A scratch folder to fill, whose files reach `target` only if the block finishes."""
    check_target(target)
    if target.is_file():
        raise FileError(target, tr("this is a file, not a folder"))
    with _scratch_in(target if target.is_dir() else target.parent, target) as scratch:
        scratch.mkdir()
        yield scratch
        if not target.is_dir():
            scratch.rename(target)
            return
        files = sorted(scratch.iterdir())
        # Mixing two exports would leave files that match no table.
        if taken := next((target / file.name for file in files if (target / file.name).exists()), None):
            raise FileError(taken, tr("this file is already there; choose an empty folder"))
        for file in files:
            file.rename(target / file.name)


def name_part(text: str) -> str:
    """`text` made safe to stand in a file name on Linux, macOS and Windows."""
    safe = _UNSAFE.sub("_", text).encode(errors="replace")[:_LONGEST_PART].decode(errors="ignore")
    safe = safe.strip(". ")
    return f"_{safe}" if not safe or _WINDOWS_DEVICE.match(safe) else safe


@contextmanager
def _scratch_in(folder: Path, target: Path) -> Iterator[Path]:
    """A path that stands in for `target`. Errors name the target, since the user knows no other."""
    scratch = folder / f".buyofu-{secrets.token_hex(4)}.part"
    try:
        yield scratch
    except FileError as error:
        if not error.path.is_relative_to(scratch):
            raise
        raise FileError(target / error.path.relative_to(scratch), error.cause) from error
    except OSError as error:
        raise FileError.from_os_error(target, error) from error
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        with suppress(OSError):
            scratch.unlink()
