import pytest

from buyofu_studio.notation import Segment, Tier
from buyofu_studio.segmentation.limbs.indexing import KnownTake
from buyofu_studio.segmentation.limbs.recognition import SymbolTables
from tests.segmentation.exercises import take
from tests.segmentation.limbs.builders import tier

WALK, WAVE = 101, 102


def recognised(*symbols, length=30, joins=(), table_cuts=True):
    """Symbol 1 fills half of a walk, and 2 its other half and a quarter of a wave."""
    movements = Tier(180, (Segment(0, 60, WALK), Segment(60, 180, WAVE)))
    tables = SymbolTables(
        [KnownTake(take(("rest", 6)), {"left_wrist": tier(2, 1, 3, 3, 3, 2, length=30)}, movements)]
    )
    tiers = {"left_wrist": tier(*symbols, length=length).segments}
    return [
        (s.start, s.code, s.confidence) for s in tables.recognise(tiers, joins, 30, table_cuts=table_cuts)
    ]


def test_a_symbol_votes_by_the_share_of_each_movement_that_it_fills():
    assert recognised(2) == [(0, WALK, 0.667)]
    assert recognised(3, 2, table_cuts=False) == [
        (0, WAVE, pytest.approx((1 + (1 / 3 + 1) / 2) / 2, abs=1e-3))
    ]
    assert recognised(1, *[None] * 5, table_cuts=False) == [(0, WALK, 0.167)]
    assert recognised(1, *[None] * 6, table_cuts=False) == [(0, None, 0)]


def test_a_movement_ends_at_a_join_or_where_another_wins_for_long_enough():
    assert recognised(1, 1, joins=(31,), table_cuts=False) == [(0, WALK, 1), (31, WALK, 1)]
    assert [start for start, *_ in recognised(1, 1, 1, 1, 3, length=12)] == [0, 48]
    assert [start for start, *_ in recognised(1, 1, 1, 1, 3, length=9)] == [0]


def test_the_limbs_share_the_vote():
    tables = SymbolTables(
        [KnownTake(take(("rest", 1)), {"left_wrist": tier(1), "left_knee": tier(2)}, tier(WALK))]
    )
    tiers = {"left_wrist": tier(1).segments, "left_knee": tier(2).segments, "left_foot": tier(1).segments}
    assert tables.recognise(tiers, (), 30, table_cuts=True) == (Segment(0, 10, WALK, confidence=0.667),)


def test_time_is_counted_in_seconds_whatever_each_takes_rate():
    """Symbol 1 is one of a walk's three seconds, and the whole of a wave."""
    slow, quick = take(("rest", 1), fps=10), take(("rest", 1), fps=20)
    known = [
        KnownTake(motion, {"left_wrist": tier(symbol, length=frames)}, tier(code, length=frames))
        for motion, symbol, frames, code in ((slow, 1, 10, WALK), (quick, 2, 40, WALK), (quick, 1, 5, WAVE))
    ]
    movements = SymbolTables(known).recognise({"left_wrist": tier(1).segments}, (), 30, table_cuts=True)
    assert movements == (Segment(0, 10, WAVE, confidence=0.75),)


def test_a_stroke_across_two_movements_counts_for_its_time_in_each():
    symbols = Tier(40, (Segment(0, 5, 2), Segment(5, 30, 1), Segment(30, 40, 3)))
    tables = SymbolTables(
        [KnownTake(take(("rest", 1)), {"left_wrist": symbols}, tier(WALK, WAVE, length=20))]
    )
    assert tables.recognise({"left_wrist": tier(1).segments}, (), 30, table_cuts=True) == (
        Segment(0, 10, WALK, confidence=0.6),
    )


def test_changes_are_found_after_a_join_too():
    assert [start for start, *_ in recognised(1, 1, 3, 1, joins=(30,))] == [0, 30, 60, 90]
