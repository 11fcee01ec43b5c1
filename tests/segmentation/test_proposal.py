import numpy as np

from buyofu_studio.notation.cycles import Cycle
from buyofu_studio.segmentation.cutting import tier_of
from buyofu_studio.segmentation.grouping import Repeats
from buyofu_studio.segmentation.proposal import TURNS, ProposedTier, Span, tier_of_turns


def test_spans_run_from_frame_to_frame_with_a_confidence_of_three_decimals():
    spans = tier_of([0, 4, 9], Repeats(np.array([0, 1]), np.zeros(2)), np.array([1 / 3, 2 / 3])).spans
    assert spans == (Span(0, 4, 0, 0.333), Span(4, 9, 1, 0.667))


def test_the_turns_of_all_cycles_are_one_tier_in_time_order_with_a_group_for_each_cycle():
    turns = tier_of_turns([Cycle(((0, 5), (20, 25))), Cycle(((5, 12), (12, 19)))])
    assert turns == ProposedTier(
        (Span(0, 5, 0, 1), Span(5, 12, 1, 1), Span(12, 19, 1, 1), Span(20, 25, 0, 1)), TURNS
    )
