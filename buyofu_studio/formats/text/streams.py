"""Reading a text file in pieces, whether it is gzipped, UTF-16, or has any kind of line end."""

import codecs
import gzip
import os
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from buyofu_studio.errors import FileError
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress, silent

MOST_BYTES = 3 * 2**30
SQLITE_MAGIC = b"SQLite format 3\0"
_PIECE = 2**22
_LONGEST_LINE = 2**24
_GZIP_MAGIC = b"\x1f\x8b"
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def whole_lines(path: Path, progress: Progress = silent) -> Iterator[bytes]:
    """Pieces of the file, each ending at a "\\n". UTF-16 and UTF-32 become UTF-8; other bytes are kept."""
    rest = b""
    for piece in _narrow_pieces(path, progress):
        text = rest + piece
        # A final "\r" waits for the next piece, which may begin with its "\n".
        end = max(text.rfind(b"\n"), text.rfind(b"\r", 0, -1)) + 1
        rest = text[end:]
        if len(rest) > _LONGEST_LINE:
            raise FileError(path, tr("a line is longer than {limit} MB", limit=_LONGEST_LINE >> 20))
        if end:
            yield _unix_line_ends(text[:end])
    if rest:
        yield _unix_line_ends(rest + b"\n")


def _unix_line_ends(text: bytes) -> bytes:
    return text.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in text else text


def _narrow_pieces(path: Path, progress: Progress) -> Iterator[bytes]:
    pieces = unzipped_pieces(path, progress)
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


def unzipped_pieces(path: Path, progress: Progress = silent) -> Iterator[bytes]:
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            if file.peek(len(SQLITE_MAGIC)).startswith(SQLITE_MAGIC):
                raise FileError(path, tr("this is a project or a library, which cannot be used here"))
            zipped = file.peek(2).startswith(_GZIP_MAGIC)
            _check_size(path, size)
            if zipped and _declared_size(file) > MOST_BYTES:
                # In a file that is cut short, the last bytes are no size at all.
                cause = tr(
                    "the gzip data is cut short, or holds more than the limit of {limit} GB",
                    limit=MOST_BYTES >> 30,
                )
                raise FileError(path, cause)
            stream, total = gzip.GzipFile(fileobj=file) if zipped else file, 0
            while piece := stream.read(_PIECE):
                total += len(piece)
                _check_size(path, total)
                progress(file.tell() / max(size, 1))
                yield piece
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise FileError(path, tr("the gzip data is damaged or cut short")) from error
    except OSError as error:
        raise FileError.from_os_error(path, error) from error


def _declared_size(file: BinaryIO) -> int:
    """The size in a gzip trailer; 0 where no file this small could unpack to it, as when it is cut short."""
    packed = file.seek(0, os.SEEK_END)
    file.seek(max(packed - 4, 0))
    declared = int.from_bytes(file.read(4), "little")
    file.seek(0)
    return declared if declared <= 1032 * packed else 0


def _check_size(path: Path, size: int) -> None:
    if size > MOST_BYTES:
        raise FileError(path, tr("the file holds more than the limit of {limit} GB", limit=MOST_BYTES >> 30))
