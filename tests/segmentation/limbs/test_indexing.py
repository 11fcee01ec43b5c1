from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.errors import BuyofuError
from buyofu_studio.notation import Segment, Tier
from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.limbs.indexing import index_take
from buyofu_studio.segmentation.limbs.known import KnownTake
from buyofu_studio.segmentation.limbs.paths import LIMB_PARTS
from buyofu_studio.segmentation.limbs.recognition import SymbolTables
from tests.segmentation.builders import lone_point
from tests.segmentation.exercises import take
from tests.segmentation.limbs.builders import FLAP, LIMBS, MARCH, known_take, tier, without_knees


@pytest.fixture(scope="module")
def known():
    return [known_take()]


def test_a_take_without_limbs_is_refused_plainly(known):
    point = lone_point(np.zeros((9, 3)))
    with pytest.raises(BuyofuError, match="No arms or legs"):
        propose(point, LIMBS)
    with pytest.raises(BuyofuError, match="No arms or legs"):
        index_take(point, known, LIMBS)


def test_a_mixed_take_is_recognised_and_a_new_movement_stays_unknown(known):
    indexing = index_take(take(("flap", 5), ("march", 5), ("bow", 5), period=1.2), known, LIMBS)
    upper = Tier(450, indexing.movements["upper_body"])
    assert [upper.at(frame).code for frame in (75, 375)] == [FLAP, None]
    for region in ("whole_body", "lower_body"):
        assert Tier(450, indexing.movements[region]).at(225).code == MARCH
    assert 0.3 < indexing.known_before <= indexing.known_after < 1
    for segments in (*indexing.symbols.values(), *indexing.movements.values()):
        assert [one.start for one in segments] + [450] == [0] + [one.end for one in segments]


@pytest.mark.parametrize("frames", [1, 3, 300])
def test_a_still_take_is_indexed_as_one_stretch_even_without_named_movements(known, frames):
    unnamed = [replace(known[0], movements=Tier(360))]
    indexing = index_take(take(("rest", frames / 30)), unnamed, LIMBS)
    assert indexing.joins == ()
    assert indexing.movements["whole_body"] == (Segment(0, frames, None, confidence=0),)


def test_indexing_needs_known_symbols():
    with pytest.raises(BuyofuError, match="No limb has symbols"):
        index_take(take(("flap", 1)), [], LIMBS)


def test_a_body_without_legs_gets_the_tiers_of_its_arms(known):
    seated = without_knees(take(("flap", 4)))
    assert tuple(one.part for one in propose(seated, LIMBS).tiers) == LIMB_PARTS[:4]
    movements = index_take(seated, known, LIMBS).movements
    assert [one.code for one in movements["upper_body"]] == [FLAP]
    assert movements["lower_body"] == (Segment(0, 120, None, confidence=0),)


def test_confidence_has_three_decimals(known):
    confidence = [
        one.confidence
        for one in index_take(take(("flap", 3), period=1.13), known, LIMBS).symbols["left_wrist"]
    ]
    assert confidence == np.round(confidence, 3).tolist() != np.round(confidence, 2).tolist()


@pytest.mark.parametrize(("as_published", "wanted"), [(False, True), (True, False)])
def test_only_our_movements_also_end_where_the_symbols_change(monkeypatch, as_published, wanted):
    monkeypatch.setattr(SymbolTables, "recognise", lambda *_, table_cuts: table_cuts)
    motion = take(("flap", 1))
    known = [KnownTake(motion, {"left_wrist": tier(1, 2, 3)}, Tier(30))]
    indexing = index_take(motion, known, replace(LIMBS, as_published=as_published))
    assert indexing.movements["upper_body"] is wanted
