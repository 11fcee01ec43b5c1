from buyofu_studio.notation import Segment, Tier
from buyofu_studio.segmentation.limbs.transitions import TransitionGraph
from tests.segmentation.limbs.builders import tier


def test_only_an_unknown_on_a_known_way_is_repaired():
    graph = TransitionGraph([tier(1, 2, 3, 1, 2, 3, 1, 4, 3)])
    repaired = graph.repaired(tier(None, 1, None, 3, None, 3, None, None, 3).segments)
    assert [segment.code for segment in repaired] == [None, 1, 2, 3, None, 3, None, None, 3]
    assert 0 < repaired[2].confidence < 0.5


def test_a_repair_is_the_likeliest_way_through_the_graph():
    """From 1, the way through 2 is taken twice and leads on to 3 half the time; that through 4, always."""
    graph = TransitionGraph([tier(1, 2, 3), tier(1, 2, 5), *[tier(1, 4, 3)] * 3])
    assert graph.between(1, 3) == (4, 0.75)
    assert graph.repaired(tier(1, None, 3).segments)[1].confidence == 0.3
    with_gap = Tier(40, (Segment(0, 10, 1), Segment(20, 30, 2), Segment(30, 40, 3)))
    assert TransitionGraph([with_gap]).between(1, 3) is None


def test_a_repair_is_as_sure_as_its_share_of_the_ways_and_a_known_symbol_is_left_alone():
    graph = TransitionGraph([tier(1, 2, 3), tier(1, 2, 3), tier(1, 4, 3)])
    assert graph.repaired(tier(1, None, 3).segments)[1] == Segment(10, 20, 2, confidence=0.267)
    assert graph.repaired(tier(1, 4, 3).segments) == tier(1, 4, 3).segments


def test_no_way_leads_through_an_unknown_or_to_one():
    graph = TransitionGraph([tier(1, None, 3), tier(1, 2, None)])
    assert [graph.between(1, 3), graph.between(1, None), graph.between(None, 3)] == [None] * 3
