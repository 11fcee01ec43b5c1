from functools import cache

import numpy as np
import pytest

from buyofu_studio.demo import performances
from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.segmentation.engine import match_groups, propose
from buyofu_studio.segmentation.proposal import Example
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.segmentation.steps.beats import on_beats, steady_pulse
from tests.benchmarks.bench_steps import step_scores
from tests.benchmarks.labelled_takes import labelled_takes
from tests.motion.stick_figure import unnamed
from tests.segmentation.exercises import take

demo = cache(performances)


def spans_of(motion, **chosen):
    return propose(motion, Settings(**chosen)).tiers[0].spans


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


def test_crowded_cuts_are_moved_on_or_dropped():
    edges, beats = np.array([0, 19, 21, 48, 50]), np.array([10, 20, 30, 40])
    assert on_beats(edges, beats, 5, keep_count=True).tolist() == [0, 20, 30, 40, 50]
    assert on_beats(edges, beats, 5, keep_count=False).tolist() == [0, 20, 40, 50]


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


def test_a_pulse_is_found_only_where_the_accents_keep_time():
    time, noise = np.arange(1200)[:, None] / 30, np.random.default_rng(0).normal(size=(1200, 5))
    cuts = 0.2 + 2.4 * np.arange(1, 16)
    pulse = steady_pulse(noise - np.cos(2 * np.pi * (time - 0.2) / 0.6), 30, cuts)
    assert (pulse.bpm, pulse.first_beat) == pytest.approx((100, 0.2), abs=0.1)
    assert steady_pulse(noise, 30, cuts) is None
    assert steady_pulse(noise + np.cos(2 * np.pi * time / np.where(time < 20, 0.6, 0.45)), 30, cuts) is None


def test_ballroom_steps_are_found(data):
    f1, even, _ = np.mean([step_scores(take) for take in labelled_takes(data / "steps")], axis=0)
    assert f1 >= max(0.60, even + 0.35)


def test_the_repeats_of_the_charleston_get_one_code(data):
    (charleston,) = labelled_takes(data / "dances")
    assert [span.group for span in spans_of(charleston.motion)] == [0, 0, 0]
