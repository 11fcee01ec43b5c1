"""Reading a text file in pieces, whether it is gzipped, UTF-16, or has any kind of line end."""

import codecs
import gzip
import os
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.text.limits import BINARY_MOTION, TEXT_MOTION, Limit
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress, silent

SQLITE_MAGIC = b"SQLite format 3\0"
_PIECE = 2**22
_LONGEST_LINE = 2**24
_CELL_ENDS = b",;\t"
_GZIP_MAGIC = b"\x1f\x8b"
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def whole_lines(path: Path, progress: Progress = silent, limit: Limit = TEXT_MOTION) -> Iterator[bytes]:
    """Pieces of the file, each ending at a "\\n". UTF-16 and UTF-32 become UTF-8; other bytes are kept."""
    rest, count, cells = b"", 0, 0
    for piece in _narrow_pieces(path, progress, limit):
        text = rest + piece
        # A final "\r" waits for the next piece, which may begin with its "\n".
        end = max(text.rfind(b"\n"), text.rfind(b"\r", 0, -1)) + 1
        rest = text[end:]
        if len(rest) > _LONGEST_LINE:
            raise FileError(path, tr("a line is longer than {limit} MB", limit=_LONGEST_LINE >> 20))
        if end:
            lines = _unix_line_ends(text[:end])
            cells += _count(lines, _CELL_ENDS) if limit.cells else 0
            limit.check(path, 0, count := count + _count(lines, b"\n"), cells)
            yield lines
    if rest:
        yield _unix_line_ends(rest + b"\n")


def _unix_line_ends(text: bytes) -> bytes:
    return text.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in text else text


def _narrow_pieces(path: Path, progress: Progress, limit: Limit) -> Iterator[bytes]:
    pieces = unzipped_pieces(path, progress, limit)
    first = next(pieces, b"")
    encoding = _wide_encoding(first)
    if encoding is None:
        yield first.removeprefix(codecs.BOM_UTF8)
        yield from pieces
    else:
        decoder = codecs.getincrementaldecoder(encoding)("replace")
        yield decoder.decode(first).encode()
        yield from (decoder.decode(piece).encode() for piece in pieces)


def _wide_encoding(start: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero beside nearly every letter and digit.
    even, odd = start[0:400:2], start[1:400:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) and 10 * letters.count(0) < len(letters):
            return encoding
    return None


def unzipped_pieces(path: Path, progress: Progress = silent, limit: Limit = BINARY_MOTION) -> Iterator[bytes]:
    """The first piece comes at once. A file past `limit` is refused before more of it has to be parsed."""
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            if file.peek(len(SQLITE_MAGIC)).startswith(SQLITE_MAGIC):
                raise FileError(path, tr("this is a project or a library, which cannot be used here"))
            limit.check(path, size)
            is_measured = not file.peek(2).startswith(_GZIP_MAGIC)
            stream, total, packed = file if is_measured else gzip.GzipFile(fileobj=file), 0, 0
            while piece := stream.read(_PIECE):
                used, packed = max(file.tell() - packed, 1), file.tell()
                # A gzip trailer gives the size only modulo 4 GB, so the rate of unpacking is the warning.
                expected = total + len(piece) * (1 + (size - packed) / used)
                if total and not is_measured and (expected > limit.megabytes << 19 or len(piece) > 50 * used):
                    _measure(path, limit, lambda: progress(file.tell() / size))
                    is_measured = True
                limit.check(path, total := total + len(piece))
                progress(packed / max(size, 1))
                yield piece
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise FileError(path, tr("the gzip data is damaged or cut short")) from error
    except OSError as error:
        raise FileError.from_os_error(path, error) from error


def _measure(path: Path, limit: Limit, pause: Callable[[], None]) -> None:
    """Unpacking and counting is some fifty times quicker than parsing, and keeps nothing."""
    size = lines = cells = 0
    with gzip.open(path) as stream:
        while piece := stream.read(_PIECE):
            pause()
            size += len(piece)
            lines += _count(piece, b"\n") if limit.lines else 0
            cells += _count(piece, _CELL_ENDS) if limit.cells else 0
            limit.check(path, size, lines, cells)


def _count(text: bytes, marks: bytes) -> int:
    letters = np.frombuffer(text, np.uint8)
    return sum(int(np.count_nonzero(letters == mark)) for mark in marks)
