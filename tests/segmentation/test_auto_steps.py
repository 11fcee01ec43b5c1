"""`auto` at the scale of steps, from end to end."""

from functools import cache

import numpy as np
import pytest

from buyofu_studio.demo import performances
from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.segmentation.engine import match_groups, propose
from buyofu_studio.segmentation.proposal import TURNS, Example
from buyofu_studio.segmentation.settings import Settings
from tests.motion.stick_figure import unnamed
from tests.segmentation.exercises import take
from tests.segmentation.forms import form, groups_in
from tests.segmentation.proposals import spans_of
from tests.support import dancers

FREE = "LRULBRLRUBLURBRL"

demo = cache(performances)


@pytest.mark.parametrize(("dancer", "bpm"), [(0, 124), (1, 130)])
def test_the_demo_is_its_six_steps_four_times_to_its_own_pulse(dancer, bpm):
    motion, steps = demo()[dancer].motion, demo()[dancer].steps
    proposal = propose(motion)
    spans = proposal.tiers[0].spans
    assert [span.group for span in spans] == [0, 1, 2, 3, 4, 5] * 4
    assert [span.start for span in spans] == pytest.approx([step[0] for step in steps], abs=motion.fps / 4)
    assert min(span.confidence for span in spans) > 0.5
    assert proposal.pulse.bpm == pytest.approx(bpm, abs=0.5)
    ends = [step[0] / motion.fps for step in steps[1:]]
    assert [proposal.pulse.nearest_beat(end) for end in ends] == pytest.approx(ends, abs=0.2)


def test_the_two_dancers_share_their_codes():
    woman, man = (performance.motion for performance in demo())
    examples = [Example(woman, span.start, span.end, span.group) for span in spans_of(woman)]
    assert match_groups(man, propose(man).tiers[0], Settings(), examples) == {n: n for n in range(6)}


@pytest.mark.parametrize("speed", [0.85, 1.15])
def test_steps_survive_another_tempo_rate_and_naming(speed):
    motion = demo()[0].motion
    changed = unnamed(motion.at(np.arange(0, len(motion) - 1, speed * motion.fps / 25), 25))
    assert [span.group for span in spans_of(changed)] == [0, 1, 2, 3, 4, 5] * 4


def test_steps_lengthen_with_the_scale_all_the_way_to_phrases():
    counts = [len(spans_of(demo()[0].motion, scale=scale)) for scale in np.geomspace(0.5, 8, 9)]
    assert counts == sorted(counts, reverse=True)
    assert len(set(counts)) >= 7


@pytest.mark.parametrize("count", [9, 12, 23, 24, 25, 37, 60, 200])
def test_a_count_is_met_exactly(count):
    assert len(spans_of(demo()[0].motion, count=count)) == count


@pytest.mark.parametrize(
    "chosen", [{}, {"scale": 0.5}, {"scale": 8}, {"count": 5}, {"count": 30}, {"count": 70}]
)
def test_cuts_fall_on_the_given_beats(chosen):
    motion, pulse = demo()[0].motion, Pulse(97, first_beat=11.13)
    cuts = [span.start / motion.fps for span in spans_of(motion, pulse=pulse, **chosen)[1:]]
    assert cuts
    assert cuts == pytest.approx([pulse.nearest_beat(cut) for cut in cuts], abs=0.501 / motion.fps)
    assert len(cuts) + 1 == chosen.get("count", len(cuts) + 1)


def test_a_count_wins_over_a_pulse_with_too_few_beats():
    assert len(spans_of(take(("flap", 6)), pulse=Pulse(20), count=7)) == 7


@pytest.mark.parametrize("pulse", [None, Pulse(20), Pulse(400)])
@pytest.mark.parametrize("parts", [("rest", 40), ("flap", 0.1), ("flap", 1 / 30)])
def test_a_take_without_steps_is_one_segment_and_shows_no_pulse(parts, pulse):
    proposal = propose(take(parts), Settings(pulse=pulse))
    assert (len(proposal.tiers[0].spans), proposal.pulse) == (1, None)


def test_a_long_rest_between_steps_stays_whole():
    spans = spans_of(take(("march", 8), ("rest", 30), ("march", 8)))
    assert not [span for span in spans if 9.5 < span.start / 30 < 36.5]
    assert max(span.end - span.start for span in spans) < 33 * 30


@pytest.mark.parametrize("pulse", [None, Pulse(400)])
@pytest.mark.parametrize("shortest", [3, 20])
def test_no_step_is_shorter_than_asked(shortest, pulse):
    motion = demo()[0].motion
    spans = spans_of(motion, scale=0.5, shortest=shortest, pulse=pulse)
    assert min(span.end - span.start for span in spans) >= (shortest - 1 / 30) * motion.fps


@pytest.mark.parametrize("seconds", [0.9, 1.3, 2.8, np.random.default_rng(0).uniform(1, 1.6, len(FREE))])
def test_the_step_length_is_found_and_each_step_and_its_mirror_image_get_a_code_each(seconds):
    motion, edges = form(FREE, seconds)
    spans = spans_of(motion)
    assert [span.group for span in spans] == groups_in(FREE)
    assert [span.end for span in spans] == pytest.approx(edges[1:], abs=0.2 * 30 * np.max(seconds))


def test_a_given_scale_overrules_the_dance():
    spans = spans_of(form(FREE)[0], scale=2.4)
    assert np.median([span.end - span.start for span in spans]) == pytest.approx(2.4 * 30, abs=3)


@pytest.mark.parametrize("period", [1.0, 1.4, 2.2])
def test_a_swinging_dance_is_cut_once_a_period(period):
    spans = spans_of(take(("march", 9 * period), period=period))
    assert [span.end - span.start for span in spans[1:-1]] == pytest.approx(
        [30 * period] * (len(spans) - 2), abs=2
    )


def test_steps_that_only_come_in_pairs_are_one_step_but_not_if_they_also_come_apart():
    lengths = [span.end - span.start for span in spans_of(form("LRUB" * 4, 1)[0])]
    assert lengths[1:-1] == pytest.approx([60] * (len(lengths) - 2), abs=2)
    assert [span.group for span in spans_of(form("LRLULB" * 4, 1)[0])] == groups_in("LRLULB" * 4)


def test_another_performer_is_cut_as_the_first_was():
    first, second = (take(("march", 12), period=period) for period in (2, 2.2))
    known = [Example(first, start, start + 60, 1) for start in (24, 84, 144)]
    alone, alike = (propose(second, known=given).tiers[0].spans[1:-1] for given in ((), known))
    assert [span.start % 66 for span in alike] == pytest.approx([26] * len(alike), abs=7)
    assert abs(alone[0].start % 66 - 26) > 7


def test_a_long_dance_keeps_its_codes_and_its_cycle_from_end_to_end():
    letters = "LRLULB" * 30
    proposal = propose(form(letters, 1, fps=15)[0])
    assert [span.group for span in proposal.tiers[0].spans] == groups_in(letters)
    assert [len(cycle.turns) for cycle in proposal.cycles] == [30]


def test_in_another_dance_only_the_very_same_step_takes_a_known_code():
    woman, man = dancers()
    known = [Example(woman.motion, start, end, n % 6) for n, (start, end, _) in enumerate(woman.steps)]
    assert match_groups(man.motion, propose(man.motion).tiers[0], Settings(), known) == {
        n: n for n in range(6)
    }
    other = form(FREE)[0]
    assert match_groups(other, propose(other).tiers[0], Settings(), known) == {}


def test_the_turns_are_a_second_tier_only_when_asked_for():
    dancer = dancers()[0]
    _, turns = propose(dancer.motion, Settings(turns=True)).tiers
    assert (turns.part, {span.group for span in turns.spans}) == (TURNS, {0})
    assert [span.start for span in turns.spans] == pytest.approx(
        [step[0] for step in dancer.steps[::6]], abs=15
    )
    assert len(propose(dancer.motion).tiers) == 1
