from itertools import pairwise

import numpy as np
import pytest

from buyofu_studio.numerics.cutting.lattice import best_path, hop_starts
from buyofu_studio.progress import silent
from buyofu_studio.segmentation.steps import repeats
from buyofu_studio.segmentation.steps.repeats import with_repeats
from buyofu_studio.similarity.traces import Trace
from tests.segmentation.builders import trace_from


def lattice(samples, lures):
    """Every step would rather last 20 samples, and gains a little by ending on a lure."""
    lengths = np.arange(samples + 1)[:, None] - (starts := hop_starts(samples + 1, 60))
    scores = -0.5 * np.log(lengths / 20) ** 2 - 0.05
    scores[lures] += 0.5
    return np.where(starts < 0, -np.inf, scores)


def test_repeats_are_cut_alike_against_what_each_would_choose_alone():
    trace, scores = trace_from(*[np.arange(40)] * 4), lattice(160, [15, 40, 55, 80, 105, 120, 135])
    assert best_path(scores).tolist() == [0, 15, 40, 55, 80, 105, 120, 135, 160]
    rewarded = with_repeats(scores, np.arange(161.0), trace, [], 1, silent)
    assert best_path(rewarded).tolist() == [0, 15, 40, 55, 80, 95, 120, 135, 160]


def test_where_nothing_repeats_nothing_is_rewarded_but_a_known_step():
    trace, scores = trace_from(np.arange(100)), lattice(100, [20, 40, 60, 80])
    assert (with_repeats(scores, np.arange(101.0), trace, [], 1, silent) == scores).all()
    rewarded = with_repeats(scores, np.arange(101.0), trace, [trace.rows[47:72]], 1, silent)
    assert (47, 72) in pairwise(best_path(rewarded).tolist())


def lattice_of(hops):
    """Only these hops are allowed. Each is a start and an end, with its score."""
    scores = np.full((max(end for _, end in hops) + 1, max(end - start for start, end in hops)), -np.inf)
    for (start, end), score in hops.items():
        scores[end, end - start - 1] = score
    return scores


def rewards_in(trace, hops, known=(), weight=1, shortest=0):
    """Of those hops that get one. There is a place at every sample."""
    rewarded = with_repeats(
        lattice_of(hops), np.arange(len(trace.rows) + 1.0), trace, known, weight, silent, shortest
    )
    gains = {(start, end): rewarded[end, end - start - 1] - score for (start, end), score in hops.items()}
    return {hop: round(gain, 3) for hop, gain in gains.items() if gain}


def steps_at(*edges, score=0):
    return dict.fromkeys(pairwise(edges), score)


STEP, OTHER = np.arange(15), np.arange(100, 130)


@pytest.mark.parametrize(("samples", "weight", "reward"), [(15, 1, 5), (30, 1, 10), (15, 0.25, 1.25)])
def test_the_reward_for_each_second_of_an_exact_repeat_stays_as_tuned(samples, weight, reward):
    hops = steps_at(0, samples, 2 * samples)
    assert rewards_in(trace_from(*[np.arange(samples)] * 2), hops, weight=weight) == dict.fromkeys(
        hops, reward
    )


@pytest.mark.parametrize(
    ("weight", "cost", "is_taken"), [(1, 4.6, True), (1, 4.8, False), (0.5, 2.3, True), (0.5, 2.4, False)]
)
def test_a_template_must_save_more_than_one_occurrence_and_its_price(weight, cost, is_taken):
    hops = {(0, 30): 0} | steps_at(0, 15, 30, score=-cost / 2)
    assert bool(rewards_in(trace_from(STEP, STEP), hops, weight=weight)) == is_taken


@pytest.mark.parametrize(("shortest", "count"), [(15, 2), (15.5, 0)])
def test_no_template_is_shorter_than_asked(shortest, count):
    assert len(rewards_in(trace_from(STEP, STEP), steps_at(0, 15, 30), shortest=shortest)) == count


def danced(steps, samples=15):
    """Steps of one number are the same, and others all but unrelated."""
    rows = np.random.default_rng(0).normal(size=(max(steps) + 1, samples, 48)).astype(np.float32)
    return Trace(np.concatenate(rows[steps] / np.linalg.norm(rows[steps], axis=-1, keepdims=True)), 1)


def loosely(rows, distance):
    """In a dimension of their own, the moments stray so far from `rows`."""
    return (1 - distance) * rows + (1 - (1 - distance) ** 2) ** 0.5 * np.eye(200, dtype=np.float32)[199]


def test_a_loose_repeat_earns_less_and_the_template_itself_earns_the_mean():
    rows = trace_from(STEP).rows
    trace = Trace(np.concatenate([rows, rows, loosely(rows, 0.25)]), 1)
    vars(trace)["mean"] = np.zeros(200)  # so that a cost is a distance
    assert rewards_in(trace, steps_at(0, 15, 30, 45)) == {(0, 15): 3.75, (15, 30): 5, (30, 45): 2.5}


@pytest.mark.parametrize(("distance", "rewards"), [(0, {(30, 45): 6}), (0.2, {(30, 45): 3.6}), (0.51, {})])
def test_the_bonus_of_a_known_step_stays_as_tuned(distance, rewards):
    trace = trace_from(OTHER, STEP)
    vars(trace)["mean"] = np.zeros(200)
    assert rewards_in(trace, steps_at(0, 30, 45), [loosely(trace.rows[30:], distance)]) == rewards


def test_each_occurrence_is_rewarded_by_its_own_length():
    trace = trace_from(STEP, STEP, np.repeat(STEP, [1, 1, 2, 1, 1] * 3))
    rewards = rewards_in(trace, steps_at(0, 15, 30, 48))
    assert rewards[30, 48] == pytest.approx(
        6 * (1 - 0.02 / 0.93 / 0.5), abs=0.02
    )  # three bends cost 0.1 each


def test_a_known_step_has_no_price_and_its_bonus_comes_on_top_of_each_repeat():
    trace = trace_from(STEP, STEP)
    hops = {(0, 30): 0} | steps_at(0, 15, 30, score=-10.9)
    assert rewards_in(trace, hops, [trace.rows[:15]]) == {(0, 15): 11, (15, 30): 11}


def slipped(places, reach=99):
    """The share of the reward for each start and end, of a step at 30 to 45 that is known."""
    template = repeats._template(trace_from(OTHER, STEP, OTHER + 30), (30, 45), 1, (0, 75), places, reach, 1)
    ends, backs = template.hops
    return dict(zip(zip(places[ends - backs - 1], places[ends], strict=True), template.rewards, strict=True))


def test_each_end_may_slip_by_three_samples_for_a_quarter_of_the_reward():
    shares = slipped(np.arange(76.0))
    assert set(shares) == {(start, end) for start in range(27, 34) for end in range(42, 49)}
    assert [shares[hop] for hop in [(30, 45), (27, 45), (30, 48), (33, 42), (31, 45)]] == pytest.approx(
        [1, 0.75, 0.75, 0.5, 35 / 36]
    )


def test_among_few_places_only_those_that_leave_some_reward_count():
    assert slipped(np.array([24.0, 30, 45, 50])) == {(30, 45): 1, (30, 50): pytest.approx(11 / 36)}


def test_each_end_pays_for_its_own_slip():
    assert slipped(np.array([27.0, 45])) == {(27, 45): 0.75}


def test_no_hop_is_rewarded_that_the_lattice_is_too_narrow_for():
    assert max(end - start for start, end in slipped(np.arange(76.0), reach=14)) == 14


def test_of_two_templates_the_one_that_saves_more_for_each_sample_is_taken_first():
    """The pair saves 9.7 in 30 samples, and the single step 14.7 in 15. After it, the pair saves nothing."""
    hops = steps_at(0, 30, 60) | steps_at(0, 15, 30, 45, 60, score=-0.01)
    assert set(rewards_in(trace_from(*[STEP] * 4), hops)) == set(steps_at(0, 15, 30, 45, 60))


def test_templates_are_taken_for_as_long_as_they_gain():
    hops = steps_at(0, 15, 45, 60, 90)
    assert rewards_in(trace_from(STEP, OTHER, STEP, OTHER), hops) == {
        (0, 15): 5,
        (15, 45): 10,
        (45, 60): 5,
        (60, 90): 10,
    }


def test_a_shorter_template_wins_though_the_longer_saves_more_in_all():
    """Cut singly, the steps save 14.7 − 7, which is less than the pairs' 9.7 but more for each sample."""
    hops = steps_at(0, 30, 60) | steps_at(0, 15, 30, 45, 60, score=-1.75)
    assert (0, 15) in rewards_in(trace_from(*[STEP] * 4), hops)


def likely(hops):
    return repeats._likely_steps(lattice_of(hops))


def test_the_likeliest_steps_are_tried_three_for_each_that_is_needed():
    hops = steps_at(0, 40, 80) | {
        (0, 10): -3,
        (10, 40): 0,
        (0, 25): -1,
        (25, 40): 0,
        (40, 55): -2,
        (55, 80): 0,
    }
    tried = likely(hops)
    assert tried[:2] == [(0, 40), (40, 80)]
    assert [set(tried[2:4]), set(tried[4:])] == [{(0, 25), (25, 40)}, {(40, 55), (55, 80)}]


@pytest.mark.parametrize(
    ("cut", "score", "is_tried"), [(23, -1, False), (24, -1, True), (30, -11, True), (30, -12, False)]
)
def test_a_step_is_not_tried_if_it_is_nearly_another_or_has_next_to_no_chance(cut, score, is_tried):
    assert ((0, cut) in likely(steps_at(0, 20, 50) | {(0, cut): score, (cut, 50): 0})) == is_tried


def rewarded_steps(count, same, seconds=1):
    """Of `count` steps that can be cut in no other way, those rewarded if these are the `same`."""
    trace = danced([same[0] if step in same else step for step in range(count)], 15 * seconds)
    rewarded = with_repeats(
        np.zeros((count + 1, 1)), 15.0 * seconds * np.arange(count + 1), trace, [], 1, silent
    )
    return np.flatnonzero(rewarded[1:]).tolist()


@pytest.mark.parametrize(
    ("count", "same", "seconds", "is_found"),
    [
        (2, [0, 1], 1, True),
        (89, [0, 88], 1, True),  # a short remainder is taken along
        (90, [0, 59], 1, True),
        (90, [0, 60], 1, False),
        (18, [10, 15], 5, True),
        (18, [9, 15], 5, False),  # the next minute begins two steps back
        (9, [4, 8], 10, True),
        (8, [4, 7], 12, False),  # unless there were only five
        (18, [0, 1, 17], 5, True),  # a template is carried on
        (36, [0, 1, 35], 5, True),
        (36, [12, 21], 5, True),
        (36, [12, 22], 5, False),
    ],
)
def test_repeats_are_looked_for_a_minute_at_a_time(count, same, seconds, is_found):
    assert rewarded_steps(count, same, seconds) == (same if is_found else [])


def test_a_take_that_cannot_be_cut_has_no_templates():
    trace = trace_from(STEP)
    assert not with_repeats(np.zeros((2, 1)), np.array([0.0, 15]), trace, [trace.rows], 1, silent).any()
