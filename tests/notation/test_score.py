from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.errors import BuyofuError
from buyofu_studio.notation import Code, Codebook
from buyofu_studio.notation.score import MOST_STEPS, Entry, parse_score, score_text

AWKWARD = st.text("AB12 　\"'「」“”\\*~#@>.＊送", max_size=8)
ENTRIES = st.builds(
    Entry,
    code=st.integers(1, 4),
    take=st.none() | st.integers(1, 9),
    occurrence=st.none() | st.integers(0, 20),
    repeats=st.integers(1, 99),
    mirrored=st.booleans(),
    tempo=st.just(1.0) | st.floats(0.25, 4),
)


def book(*names):
    return Codebook(Code(number, name, "#000000") for number, name in enumerate(names, 1))


CODES = book("A", "B", "open fan", "送り 足", "A*2", "it's", "a\\b", "'tis")


@pytest.mark.parametrize(
    ("text", "entries"),
    [
        ("", []),
        ("A B\nA　Ｂ", [Entry(1), Entry(2), Entry(1), Entry(2)]),
        ("\"open fan\"~ 'open fan' “open fan”", [Entry(3, mirrored=True), Entry(3), Entry(3)]),
        ("「送り　足」＊３　「A」『B』", [Entry(4, repeats=3), Entry(1), Entry(2)]),
        ('A*2 "A"*2 A*2*3 A*3', [Entry(5), Entry(1, repeats=2), Entry(5, repeats=3), Entry(1, repeats=3)]),
        ("it's a\\b 'tis", [Entry(6), Entry(7), Entry(8)]),
        ("B>.5#2~ B@3", [Entry(2, occurrence=1, mirrored=True, tempo=0.5), Entry(2, take=3)]),
    ],
)
def test_reading(text, entries):
    assert list(parse_score(text, CODES)) == entries


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('A "Open fun"*2', "“Open fun”. The nearest are “open fan”"),
        ("Z*2", "no code “Z”"),
        ('"open fan', "never closed"),
        ('"open fan"B', "space"),
        ("B*0", "1 to 99"),
        ("B*100", "1 to 99"),
        ("B>9", "0.25 and 4"),
        ("B#0", "from 1"),
        pytest.param("B " * (MOST_STEPS + 1), "at most", id="many entries"),
        pytest.param("B*99 " * 21, "at most", id="many repeats"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(BuyofuError, match=message):
        parse_score(text, CODES)


@given(st.lists(AWKWARD.map(str.strip).filter(bool), min_size=4, max_size=4, unique=True), st.lists(ENTRIES))
def test_any_score_reads_back(names, entries):
    codes = book(*names)
    assert list(parse_score(score_text(entries, codes), codes)) == entries


@given(st.lists(AWKWARD | st.text()).map(" ".join))
def test_any_text_is_read_or_plainly_refused(text):
    with suppress(BuyofuError):
        assert all(entry.code in CODES for entry in parse_score(text, CODES))
