"""Cutting and naming together: the step length, the repeats, the codes and the cycle."""

from itertools import pairwise

import numpy as np
import pytest

from buyofu_studio.numerics.cutting.lattice import best_path, hop_starts
from buyofu_studio.progress import silent
from buyofu_studio.segmentation.cycles import cycle_from, find_cycles
from buyofu_studio.segmentation.engine import match_groups, propose
from buyofu_studio.segmentation.proposal import TURNS, Example
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.segmentation.steps.repeats import with_repeats
from buyofu_studio.segmentation.steps.swells import Swells, swells_of
from buyofu_studio.similarity.traces import Trace
from tests.benchmarks.labelled_takes import adjusted_rand, found_again, labelled_takes, scores
from tests.benchmarks.step_measures import steps_by_auto
from tests.segmentation.exercises import take
from tests.segmentation.forms import form, groups_in
from tests.support import dancers

FREE = "LRULBRLRUBLURBRL"


def spans_of(motion, **chosen):
    return propose(motion, Settings(**chosen)).tiers[0].spans


def trace_from(*moments):
    return Trace(np.eye(200, dtype=np.float32)[np.concatenate(moments)], 1.0)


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


def test_swells_are_counted_against_all_peaks():
    one, two = [0, 0.5, 1, 0.5], [0, 1, 0.8, 1]
    assert swells_of(np.array([*one * 8, 0])) == Swells(1, 4)
    assert swells_of(np.array([*two * 8, 0])) == Swells(0, 4)
    assert swells_of(np.array([*one * 3, *two * 6, 0])).clearness == pytest.approx((9 / 15 - 0.5) / 0.18)
    assert swells_of(np.array([*one * 5, 0])).clearness == swells_of(0.5 * np.array(one * 9)).clearness == 0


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


def cycles_in(codes, danced=None):
    """The turns, counted in steps, of steps ten samples long."""
    trace = trace_from(*(np.arange(10) + 10 * (ord(letter) - ord("A")) for letter in danced or codes))
    cycles = find_cycles(trace, range(0, 10 * len(codes) + 1, 10), np.array(groups_in(codes)))
    return [[(start // 10, end // 10) for start, end in cycle.turns] for cycle in cycles]


@pytest.mark.parametrize(
    ("codes", "turns"),
    [
        ("ABCDEF", []),
        ("ABBC", []),
        ("ABBBC", [[(1, 2), (2, 3), (3, 4)]]),
        ("GABCABCABCH", [[(1, 4), (4, 7), (7, 10)]]),
        ("ABABABCDCD", [[(0, 2), (2, 4), (4, 6)], [(6, 8), (8, 10)]]),
        ("ABBBCABBBC", [[(0, 5), (5, 10)]]),
        ("ABCABCDEFGABC", [[(0, 3), (3, 6), (10, 13)]]),
    ],
)
def test_cycles(codes, turns):
    assert cycles_in(codes) == turns


def test_a_turn_with_one_wrong_code_is_still_a_turn():
    assert cycles_in("ABCABCAGC", danced="ABCABCABC") == [[(0, 3), (3, 6), (6, 9)]]


def test_a_marked_turn_finds_the_others_whatever_the_cuts():
    trace = trace_from(np.arange(100, 113), *[np.arange(40)] * 3, np.arange(120, 140))
    assert cycle_from(trace, (53, 93), [0, 14, 75, 153]).turns == ((14, 53), (53, 93), (93, 133))


def test_real_forms_are_cut_and_named(data):
    takes = labelled_takes(data / "kata")[::2]
    f1, ari = np.mean([scores(spans_of(one.motion), one, 0.25) for one in takes], axis=0)
    assert f1 >= 0.8
    assert ari >= 0.55


def test_the_turns_of_real_dances_are_cut_and_named_alike(data):
    takes = labelled_takes(data / "cycles", "cycles")
    assert np.mean([found_again(steps_by_auto(one.motion), one.truth) for one in takes]) >= 0.8
    [chicken] = labelled_takes(data / "cycles")
    assert adjusted_rand(steps_by_auto(chicken.motion), chicken.truth) >= 0.7
