import codecs
import gzip

import numpy as np
import pytest

from buyofu_studio.formats.text import streams
from buyofu_studio.formats.text.limits import Limit
from buyofu_studio.formats.text.streams import unzipped_pieces, whole_lines
from tests.formats.text.files import refused, saved

MEGABYTE = 1024 * 1024
TEXT = "frame,name\n1,送り足\n\n2,turn\n"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "take.txt"


@pytest.fixture
def pieces_of(monkeypatch):
    """Sets how many bytes are read at a time, so that a small file has several pieces."""
    return lambda size: monkeypatch.setattr(streams, "_PIECE", size)


def text_in(path, **options):
    return b"".join(whole_lines(path, **options)).decode()


def gzip_of(megabytes):
    """Unpacks to so many megabytes, and packs to half of that, as half is noise."""
    page = np.random.default_rng(0).bytes(2048).ljust(4096, b"\n")
    return gzip.compress(page, 1) * int(256 * megabytes)


@pytest.mark.parametrize("size", [1, 2, 5, 100])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_pieces_end_at_line_ends_wherever_the_file_is_cut(path, pieces_of, line_end, size):
    pieces_of(size)
    pieces = list(whole_lines(saved(path, TEXT.replace("\n", line_end))))
    assert b"".join(pieces).decode() == TEXT
    assert all(piece.endswith(b"\n") for piece in pieces)


def test_each_piece_brings_all_the_lines_that_are_complete(path, pieces_of):
    pieces_of(5)
    assert list(whole_lines(saved(path, "\rabcde\rf\rgh\nij"))) == [b"\n", b"abcde\nf\n", b"gh\n", b"ij\n"]


def test_an_empty_file_has_no_pieces(path):
    assert list(whole_lines(saved(path, ""))) == []


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (codecs.BOM_UTF32_BE, "utf-32-be"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
    ],
)
def test_wide_text_becomes_utf8_without_a_mark(path, pieces_of, mark, encoding):
    pieces_of(13)
    assert text_in(saved(path, mark + TEXT.encode(encoding))) == TEXT


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize(
    ("text", "is_wide"),
    [
        ("abc足足", True),
        ("ab足足", False),
        ("abcdefghij一", True),  # this kanji has its zero on the other side
        ("abcdefghi一", False),
        ("足" * 99 + "a" * 101 + "足" * 50, True),
        ("足" * 100 + "a" * 150, False),
    ],
)
def test_unmarked_utf16_is_told_by_zeros_beside_most_of_its_first_200_letters(path, text, is_wide, encoding):
    raw = text.encode(encoding)
    assert b"".join(whole_lines(saved(path, raw))) == (text.encode() if is_wide else raw) + b"\n"


def test_gzip_is_told_by_content(path):
    assert text_in(saved(path, gzip.compress(TEXT.encode("utf-16")))) == TEXT


@pytest.mark.parametrize("damage", [lambda raw: raw[:-12], lambda raw: raw[:-8] + bytes(8)])
def test_damaged_gzip_is_refused(path, damage):
    with refused(path, "gzip data is damaged"):
        text_in(saved(path, damage(gzip.compress(TEXT.encode()))))


def test_a_missing_file_and_a_project_are_refused(path):
    with refused(path, "No such file"):
        text_in(path)
    with refused(path, "a project or a library"):
        text_in(saved(path, b"SQLite format 3\0 and pages"))


def test_a_line_may_be_16_megabytes_long(path):
    line = b"x" * (16 * MEGABYTE)
    assert sum(map(len, whole_lines(saved(path, line)))) == len(line) + 1
    with refused(path, "a line is longer than 16 MB"):
        list(whole_lines(saved(path, line + b"x")))


def test_lines_and_cells_are_counted_over_all_the_pieces(path, pieces_of):
    pieces_of(4)
    text = "a,b\nc;d\ne\tf,g\n"
    assert text_in(saved(path, text), limit=Limit(1, lines=3, cells=4)) == text
    with refused(path, "more lines than the limit of 2"):
        text_in(path, limit=Limit(1, lines=2))
    with refused(path, "more values than the limit of 3"):
        text_in(path, limit=Limit(1, cells=3))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("size", [MEGABYTE // 4, 2 * MEGABYTE])
def test_the_size_limit_holds_to_the_byte_packed_or_not(path, pieces_of, pack, size):
    pieces_of(size)
    assert sum(map(len, unzipped_pieces(saved(path, pack(bytes(MEGABYTE))), limit=Limit(1)))) == MEGABYTE
    with refused(path, "limit of 1 MB"):
        list(unzipped_pieces(saved(path, pack(bytes(MEGABYTE + 1))), limit=Limit(1)))


def test_a_large_plain_file_is_refused_before_any_of_it_is_read(path, pieces_of):
    pieces_of(100)
    with refused(path, "limit of 1 MB"):
        next(unzipped_pieces(saved(path, bytes(MEGABYTE + 1)), limit=Limit(1)))


def test_progress_is_the_share_of_the_file_that_has_been_read(path, pieces_of):
    pieces_of(4)
    shares = []
    list(unzipped_pieces(saved(path, "0123456789"), shares.append))
    assert shares == [0.4, 0.8, 1]


@pytest.mark.parametrize(
    ("limit", "cause"),
    [
        (Limit(3), "3 MB"),
        (Limit(64, lines=2**20 - 1), "more lines"),
        (Limit(64, cells=3 * 2**20 - 1), "more values"),
    ],
)
def test_gzip_that_unpacks_suspiciously_fast_is_refused_after_its_first_piece(path, pieces_of, limit, cause):
    pieces_of(MEGABYTE)
    pieces = unzipped_pieces(saved(path, gzip.compress(b",;\t\n" * 2**18) * 4), limit=limit)
    next(pieces)
    with refused(path, cause):
        next(pieces)


def test_measuring_lets_a_file_at_its_limits_through_and_is_done_once(path, pieces_of):
    pieces_of(MEGABYTE)
    shares, limit = [], Limit(4, lines=2**20, cells=3 * 2**20)
    pieces = list(unzipped_pieces(saved(path, gzip.compress(b",;\t\n" * 2**18) * 4), shares.append, limit))
    assert (len(pieces), len(shares)) == (4, 4 + 4)


def test_ordinary_gzip_is_measured_ahead_only_if_it_promises_half_the_limit(path, pieces_of):
    pieces_of(MEGABYTE)
    limit = Limit(8, lines=1000)  # here nothing but the measuring counts lines
    assert len(list(unzipped_pieces(saved(path, gzip_of(3.5)), limit=limit))) == 4
    pieces = unzipped_pieces(saved(path, gzip_of(4.5)), limit=limit)
    next(pieces)
    with refused(path, "more lines"):
        next(pieces)
