from dataclasses import replace

import pytest

from buyofu_studio.notation import Code, Codebook, Segment, Status, Tier
from buyofu_studio.notation.cycles import Cycle, short_score, steps_in


def danced(names, curated=()):
    """A tier of steps ten frames long, and its codebook."""
    ids = {name: number for number, name in enumerate(dict.fromkeys(names), 1)}
    codes = Codebook(Code(number, name, "#000000", curated=name in curated) for name, number in ids.items())
    steps = (Segment(10 * n, 10 * n + 10, ids[name]) for n, name in enumerate(names))
    return Tier(10 * len(names), tuple(steps)), codes


@pytest.mark.parametrize(
    ("names", "turns", "score"),
    [
        ("XYABABABZ", [(20, 40), (40, 60), (60, 80)], "intro (A B)×3 ending"),
        ("ABABACA", [(0, 20), (20, 40), (40, 60)], "(A B)×2 (A C) A"),
        ("AABAAB", [(0, 30), (30, 60)], "(A×2 B)×2"),
        ("XAAA", [(10, 20), (20, 30), (30, 40)], "intro A×3"),
        ("ABBC", [], "A B×2 C"),
        (["open fan", "(B)"] * 2, [(0, 20), (20, 40)], '("open fan" "(B)")×2'),
    ],
)
def test_a_dance_is_written_with_its_turns(names, turns, score):
    tier, codes = danced(names)
    assert short_score(tier, [Cycle(tuple(turns))], codes) == score


def test_an_opening_that_a_person_named_keeps_its_name_and_a_rejected_step_is_left_out():
    tier, codes = danced("XABABZ", curated="X")
    tier = replace(tier, segments=(*tier.segments[:-1], replace(tier.segments[-1], status=Status.REJECTED)))
    assert short_score(tier, [Cycle(((10, 30), (30, 50)))], codes) == "X (A B)×2"


def test_a_step_across_the_edge_of_a_turn_belongs_where_most_of_it_is():
    tier, _ = danced("ABC")
    assert [len(steps_in(tier, turn)) for turn in ((0, 14), (14, 30))] == [1, 2]
