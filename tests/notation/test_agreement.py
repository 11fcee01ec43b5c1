import pytest

from buyofu_studio.notation import Segment, Status, Tier, statistics
from buyofu_studio.notation.agreement import Clash, LoneBoundary, compare
from buyofu_studio.notation.pulse import Pulse, tapped_pulse

OURS = Tier(100, (Segment(0, 30, 1), Segment(30, 60, 2), Segment(60, 100, 1)))
THEIRS = Tier(100, (Segment(0, 32, 1), Segment(32, 60, 2), Segment(60, 80, 1), Segment(80, 100, 3)))


def test_agreement_on_boundaries_and_codes():
    found = compare(OURS, THEIRS, tolerance=3)
    assert (found.boundaries, found.labels) == (pytest.approx(0.8), pytest.approx(0.78))
    assert found.by_code == pytest.approx({1: 100 / 122, 2: 56 / 58, 3: 0})
    assert (found.lone_boundaries, found.clashes) == ([LoneBoundary(80, False)], [Clash(80, 100, 1, 3)])


@pytest.mark.parametrize("tier", [OURS, Tier(100)])
def test_a_tier_agrees_with_itself(tier):
    found = compare(tier, tier, tolerance=0)
    assert (found.boundaries, found.labels, found.clashes, found.lone_boundaries) == (1, 1, [], [])


def test_counts_durations_and_transitions_pass_over_rejected_segments():
    broken = Tier(9, (Segment(0, 3, 1), Segment(3, 6, 2, Status.REJECTED), Segment(6, 9, 1)))
    assert statistics.durations([(OURS, 10), (broken, 3)]) == {1: [3, 4, 1, 1], 2: [3]}
    assert statistics.transitions([OURS, THEIRS, broken]) == {(1, 2): 2, (2, 1): 2, (1, 3): 1}


def test_taps_give_a_pulse_even_with_a_beat_missed():
    assert tapped_pulse([1.0, 1.5, 2.0, 3.0, 3.5]) == Pulse(120, 1.0)
    assert tapped_pulse([1.0, 1.5]) is None
    assert Pulse(120, 1.0).nearest_beat(0.1) == 0
