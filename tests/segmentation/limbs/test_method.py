from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.segmentation.engine import match_groups, propose
from buyofu_studio.segmentation.limbs.paths import LIMB_PARTS
from buyofu_studio.segmentation.limbs.symbols import Alphabet
from buyofu_studio.segmentation.proposal import Example, ProposedTier, Span
from tests.segmentation.exercises import take
from tests.segmentation.limbs.builders import LIMBS, without_knees


@pytest.mark.parametrize("fps", [24, 120])
def test_each_limb_is_cut_where_it_turns_back_and_each_way_is_one_symbol(fps):
    tiers = {one.part: one.spans for one in propose(take(("flap", 8), period=2, fps=fps), LIMBS).tiers}
    assert tuple(tiers) == LIMB_PARTS
    wrist = tiers["left_wrist"]
    assert [span.start / fps for span in wrist[1:]] == pytest.approx(np.arange(0.5, 8), abs=0.15)
    assert [span.group for span in wrist[1:-1]] == [1, 2, 1, 2, 1, 2, 1]
    assert len(tiers["left_foot"]) == 1


def test_a_wide_threshold_gives_one_symbol():
    spans = propose(take(("flap", 4)), replace(LIMBS, threshold=9)).tiers[0].spans
    assert [span.group for span in spans] == [0] * 9


def test_another_dancer_at_another_tempo_shares_the_symbols():
    first, second = take(("flap", 6)), take(("flap", 6), period=1.5, fps=60, scale=100)
    own, other = (propose(motion, LIMBS).tiers[0] for motion in (first, second))
    examples = [Example(first, span.start, span.end, 10 + span.group) for span in own.spans]
    assert match_groups(second, other, LIMBS, examples).items() >= {1: 11, 2: 12}.items()
    bowing = take(("bow", 4))
    assert match_groups(bowing, propose(bowing, LIMBS).tiers[0], LIMBS, examples) == {}


def test_a_count_and_a_shortest_length_thin_the_strokes():
    motion = take(("flap", 4), fps=60)
    assert len(propose(motion, replace(LIMBS, count=3)).tiers[0].spans) <= 3
    lengths = [span.end - span.start for span in propose(motion, replace(LIMBS, shortest=0.6)).tiers[0].spans]
    assert (min(lengths), len(lengths)) == (pytest.approx(45, abs=2), 4)


def test_confidence_has_three_decimals():
    confidence = [
        span.confidence
        for span in propose(take(("flap", 3), period=1.13), replace(LIMBS, threshold=0.9)).tiers[0].spans
    ]
    assert confidence == np.round(confidence, 3).tolist() != np.round(confidence, 2).tolist()


@pytest.mark.parametrize(
    ("readings", "codes"), [([7, None], {0: 7}), ([7, None, None], {}), ([7, 8, 8, None, None, None], {0: 8})]
)
def test_a_group_takes_its_commonest_reading_if_at_least_half_of_it_is_known(monkeypatch, readings, codes):
    monkeypatch.setattr(Alphabet, "read", lambda *_: (readings, None))
    motion, spans = take(("flap", 1)), tuple(Span(n, n + 1, 0, 1) for n in range(len(readings)))
    assert match_groups(motion, ProposedTier(spans, "left_wrist"), LIMBS, [Example(motion, 0, 9, 7)]) == codes


def test_nothing_is_matched_without_examples_or_spans_or_the_limb():
    motion, knee = take(("march", 1)), ProposedTier((Span(0, 15, 0, 1),), "left_knee")
    examples = [Example(motion, 0, 15, 7)]
    assert match_groups(motion, knee, LIMBS, examples) == {0: 7}
    assert match_groups(motion, knee, LIMBS, []) == {}
    assert match_groups(motion, replace(knee, spans=()), LIMBS, examples) == {}
    assert match_groups(without_knees(motion), knee, LIMBS, examples) == {}
