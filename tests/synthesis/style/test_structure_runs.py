"""The steps by which a follower is cut: the prices, the runs that come of them, and the cut take."""

from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.numerics.time_warping.dtw_with_jumps import ALONE
from buyofu_studio.progress import silent
from buyofu_studio.similarity.traces import Trace
from buyofu_studio.synthesis.style import structure
from buyofu_studio.synthesis.style.origins import BORROWED
from buyofu_studio.synthesis.style.structure import following, runs_of
from tests.segmentation.exercises import take
from tests.synthesis.figures import (
    crouching,
    figure,
    rod,
)

NO_STEPS = (), ()


def spelled(samples):
    """A trace at 30 frames a second in which equal numbers are one movement, and others unrelated."""
    return Trace(np.eye(100, dtype=np.float32)[samples], 2.0)


@pytest.fixture
def tracing(monkeypatch):
    """Makes takes whose traces are spelled out. Each has its own pose in every frame."""
    traces = {}
    monkeypatch.setattr(structure, "trace_of", lambda motion, _: traces[motion])

    def traced(samples):
        angle = 0.03 * (np.repeat(samples, 2) + np.resize([0, 0.5], 2 * len(samples)))
        motion = figure(len(angle), LeftArm=np.outer(angle, [0, 0, 1]))
        traces[motion] = spelled(samples)
        return motion

    return traced


@pytest.fixture
def priced(tracing, monkeypatch):
    """The distances and the prices that time warping is given for two traces."""

    def ask(leader, other, steps=NO_STEPS, alone=()):
        asked = []

        def together(distances, prices, _):
            asked.extend([distances(slice(None)), prices])
            return np.array([[0, len(leader), 0, len(other)]])

        monkeypatch.setattr(structure, "followed", together)
        structure._runs(tracing(leader), tracing(other), steps, alone, silent)
        return asked

    return ask


@pytest.fixture
def decided(monkeypatch):
    """What `runs_of` makes of these runs, when A leads and when B does. It may ask for a third."""

    def decide(*found):
        answers, asked = iter(found), []

        def answer(leader, other, steps, alone, _):
            asked.append((len(leader), alone))
            return np.array(next(answers))

        monkeypatch.setattr(structure, "_runs", answer)
        cuts = runs_of(figure(found[0][-1][1]), figure(found[1][-1][1]), NO_STEPS, silent)
        return [None if runs is None else runs.tolist() for runs in cuts], asked[2:]

    return decide


def test_a_distance_is_measured_against_the_usual_one_between_the_takes(priced):
    """Two of the eight pairs of moments agree, so the usual cost is ¾."""
    distances, _ = priced([0, 1], [0, 1, 2, 3])
    assert priced([0, 1], [0, 0, 2, 3])[0] == pytest.approx(np.array([[0, 0, 1, 1], [1, 1, 1, 1]]) / 0.75)
    assert distances == pytest.approx((1 - np.eye(2, 4)) / 0.75)


def test_steps_of_one_code_are_at_most_half_apart_and_of_different_codes_two(priced):
    steps = [(0, 4, 0), (4, 6, 1)], [(0, 4, 0)]
    distances, _ = priced([0, 1, 0, 0], [0, 2, 0, 3], steps)
    unlike = 1 / (1 - 6 / 16)
    wanted = [[0, 0.5, 0, unlike], [0.5, 0.5, unlike, unlike], [2, 2, 0, unlike], [0, unlike, 0, unlike]]
    assert distances == pytest.approx(np.array(wanted))


def test_a_stretch_known_to_be_the_leaders_alone_is_as_far_as_another_code(priced):
    plain, barred = (priced([0, 1, 2, 3], [0, 1, 2], alone=alone)[0] for alone in ((), [(2, 6)]))
    assert barred - plain == pytest.approx(np.outer([0, 2, 2, 0], [1, 1, 1]))


def test_the_prices_are_those_of_the_documented_table(priced):
    """Each take bears half of a break, at 15 samples a second."""
    _, prices = priced(range(5), range(3), ([(2, 8, 1)], [(0, 4, 1)]))
    assert (prices.alone, prices.bend, prices.distance) == (0.7, 0.1, 0.05)
    assert prices.leader_breaks / 15 == pytest.approx([0.125, 0.125, 1.125, 1.125, 0.125, 0.125])
    assert prices.follower_breaks / 15 == pytest.approx([0.125, 1.125, 0.125, 0.125])


def test_a_good_match_is_the_lower_quartile_of_the_leaders_best_distances(priced):
    """Those are 0 once and 1 three times, over the usual ⅞."""
    assert priced([0, 1, 2, 3], [0, 4])[1].usual == pytest.approx(0.75 / 0.875)


def test_a_long_leader_is_surveyed_from_end_to_end(priced):
    """Only its last third is matched at all, which is still more than a quarter."""
    assert priced([1] * 200 + [0] * 100, [0, 4])[1].usual == 0


def test_a_spare_step_is_skipped_one_way_and_danced_alone_the_other(tracing):
    a, b = tracing(np.r_[0:60]), tracing(np.r_[0:20, 40:60])
    steps = [(0, 40, 1), (40, 80, 2), (80, 120, 3)], [(0, 40, 1), (40, 80, 3)]
    of_b, of_a = runs_of(a, b, steps, silent)
    assert of_b.tolist() == [[0, 40, 0, 40], [40, 80, ALONE, ALONE], [80, 120, 40, 80]]
    assert of_a.tolist() == [[0, 40, 0, 40], [40, 80, 80, 120]]


def test_codes_count_for_nothing_unless_the_takes_share_one(tracing):
    a = tracing(np.r_[0:60])
    assert runs_of(a, a, ([(0, 40, 1)], [(0, 40, 2)]), silent) == (None, None)


@pytest.mark.parametrize(
    ("steps", "runs"), [(NO_STEPS, [20, 40]), (([(0, 2, 1)], [(0, 2, 1)]), [ALONE, ALONE])]
)
def test_without_codes_a_stretch_alone_is_borrowed_from_elsewhere_in_the_follower(
    tracing, monkeypatch, steps, runs
):
    found = np.array([[0, 10, ALONE, ALONE], [10, 40, 0, 30], [40, 50, ALONE, ALONE]])
    monkeypatch.setattr(structure, "followed", lambda *_: found)
    monkeypatch.setattr(structure, "_most_like", lambda _, left, near, end, reach: near)
    made = structure._runs(tracing(np.r_[10:20, 0:30, 80:90]), tracing(np.r_[0:30]), steps, (), silent)
    assert made.tolist() == [[0, 20, *runs], [20, 80, 0, 60], [80, 100, ALONE, ALONE]]


@pytest.mark.parametrize("lands", [29, 30, 31])
def test_without_codes_a_jump_lands_on_the_frame_that_carries_on(tracing, monkeypatch, lands):
    """The follower's second turn starts at frame 40, and the warping may be a sample off."""
    monkeypatch.setattr(structure, "followed", lambda *_: np.array([[0, 10, 0, 10], [10, 19, lands, 40]]))
    made = structure._runs(tracing(np.r_[0:19]), tracing(np.r_[0:20, 0:20]), NO_STEPS, (), silent)
    assert made.tolist() == [[0, 20, 0, 20], [20, 38, 60, 80]]


def test_a_run_that_comes_to_no_frames_in_either_take_is_dropped(tracing, monkeypatch):
    found = np.array([[0, 5, 0, 5], [5, 5, 6, 8], [5, 7, 9, 9], [7, 10, 12, 15]])
    monkeypatch.setattr(structure, "followed", lambda *_: found)
    made = structure._runs(tracing(np.r_[0:10]), tracing(np.r_[0:15]), ([(0, 2, 1)], [(0, 2, 1)]), (), silent)
    assert made.tolist() == [[0, 10, 0, 10], [14, 20, 24, 30]]


def test_the_edges_of_steps_and_of_the_take_keep_their_very_frames():
    trace = Trace(np.zeros((7, 1)), 4.0)
    found = structure._frames(
        np.array([0, 1, 2, 3, 4, 6, 7, ALONE]), trace, figure(24), [(1, 9, 0), (9, 15, 0)]
    )
    assert found.tolist() == [0, 4, 9, 12, 15, 23, 24, ALONE]


@pytest.mark.parametrize(("shared", "is_cut"), [(29, False), (30, True)])
def test_takes_that_share_under_a_second_either_way_are_not_cut(decided, shared, is_cut):
    of_b = [[0, 10, 0, 25], [10, shared, 40, 65], [shared, 60, ALONE, ALONE]]
    of_a = [[0, 50, 0, 30], [50, 70, ALONE, ALONE]]
    assert decided(of_b, of_a)[0] == ([of_b, of_a] if is_cut else [None, None])


@pytest.mark.parametrize("order", [1, -1])
def test_a_step_that_is_not_skipped_the_other_way_is_a_matter_of_style(decided, order):
    alone, whole = [[0, 40, 0, 60], [40, 80, ALONE, ALONE]], [[0, 60, 0, 80]]
    assert decided(*[alone, whole][::order])[0] == [None, None]


@pytest.mark.parametrize("order", [1, -1])
def test_a_follower_that_dances_straight_through_needs_no_cut(decided, order):
    repeating, whole = [[0, 40, 0, 40], [40, 80, 20, 60]], [[0, 60, 0, 80]]
    assert decided(*[repeating, whole][::order]) == ([repeating, None][::order], [])


@pytest.mark.parametrize("order", [1, -1])
def test_a_step_that_the_follower_waits_out_is_matched_again_as_the_leaders_alone(decided, order):
    waiting, skipping = [[0, 90, 0, 60]], [[0, 30, 0, 30], [30, 60, 60, 90]]
    again = [[0, 30, 0, 30], [30, 60, ALONE, ALONE], [60, 90, 30, 60]]
    assert decided(*[waiting, skipping][::order], again) == ([again, skipping][::order], [(90, [(30, 60)])])


@pytest.mark.parametrize(
    ("is_human", "seconds", "is_tried"), [(True, 666, True), (True, 667, False), (False, 5, False)]
)
def test_only_human_figures_of_up_to_eleven_minutes_are_matched_by_steps(
    monkeypatch, is_human, seconds, is_tried
):
    asked = []
    monkeypatch.setattr(structure, "_runs", lambda *_: asked.append(True) or np.array([[0, 5, 0, 5]]))
    motion = replace(figure(5) if is_human else rod(np.zeros((5, 3))), fps=5 / seconds)
    assert (runs_of(motion, motion, NO_STEPS, silent), bool(asked)) == ((None, None), is_tried)


def test_a_stretch_that_the_follower_only_waits_out_is_set_aside():
    def squeezed(follower, other_way):
        return structure._squeezed(np.array([[0, 300, 0, follower]]), np.array(other_way), 30)

    skipping = [[0, 100, 0, 100], [100, 200, 200, 300]]
    assert (squeezed(249, skipping), squeezed(251, skipping)) == ([(100, 200)], [])
    assert (squeezed(255, [[0, 255, 45, 300]]), squeezed(256, [[0, 256, 44, 300]])) == ([(0, 45)], [])


@pytest.mark.parametrize(
    ("runs", "squeezed"),
    [
        ([[0, 50, 0, 25], [50, 250, 30, 104], [250, 300, 110, 135]], [(100, 200)]),
        ([[0, 50, 0, 25], [50, 250, 30, 106], [250, 300, 110, 135]], []),
        ([[0, 101, 0, 5], [101, 300, 5, 10]], []),
        ([[0, 199, 0, 5], [199, 300, 5, 10]], []),
        ([[0, 100, 0, 50], [100, 200, ALONE, ALONE], [200, 300, 50, 100]], []),
    ],
)
def test_waiting_is_judged_within_one_run_and_at_the_followers_own_tempo(runs, squeezed):
    """The follower is twice as quick, so in 75 frames it would be short of the run by half the stretch."""
    skipping = np.array([[0, 50, 0, 100], [50, 70, ALONE, ALONE], [70, 120, 200, 300]])
    assert structure._squeezed(np.array(runs), skipping, 30) == squeezed


@pytest.mark.parametrize(
    ("kept", "squeezed"),
    [([(0, 50), (61, 100)], []), ([(0, 1), (14, 100)], [(1, 14)]), ([(0, 56)], []), ([(0, 55)], [(55, 100)])],
)
def test_a_skipped_stretch_is_a_step_from_two_fifths_of_a_second_and_more_at_an_end(kept, squeezed):
    skipping = np.array([[start, end, start, end] for start, end in kept])
    assert structure._squeezed(np.array([[0, 100, 0, 20]]), skipping, 30) == squeezed


def test_a_moment_alone_is_danced_by_the_run_beside_it():
    runs = np.array([[0, 3, -1, -1], [3, 30, 10, 40], [30, 35, -1, -1], [35, 60, 70, 98], [60, 64, -1, -1]])
    assert structure._without_slivers(runs, 100).tolist() == [[0, 35, 7, 45], [35, 64, 70, 100]]
    early = np.array([[0, 3, -1, -1], [3, 30, 1, 40], [30, 36, -1, -1]])
    assert structure._without_slivers(early, 100).tolist() == [[0, 30, 0, 40], [30, 36, -1, -1]]


def test_a_moment_alone_stays_if_it_is_all_that_there_is():
    alone, two = [[0, 3, ALONE, ALONE]], [[0, 20, 0, 20], [20, 23, ALONE, ALONE]]
    assert structure._without_slivers(np.array(alone), 100).tolist() == alone
    assert structure._without_slivers(np.array(two), 100).tolist() == [[0, 23, 0, 23]]


def test_a_turn_is_cut_at_the_frame_that_carries_on_best():
    swinging = take(("flap", 4))
    assert [structure._most_like(swinging, 89, near, 120, 2) for near in (28, 30, 32)] == [30] * 3


@pytest.mark.parametrize(
    ("left", "near", "end", "frame"),
    [(0, 10, 20, 8), (19, 10, 20, 12), (19, 10, 12, 11), (0, 1, 20, 1), (5, 0, 1, 0)],
)
def test_that_frame_lies_within_reach_and_within_its_run(left, near, end, frame):
    """The spine bends steadily. The root turns the other way and faster, but facing is no part of a pose."""
    ramp = np.arange(20)[:, None]
    motion = figure(20, Spine=ramp * [0.05, 0, 0], Hips=np.where(ramp % 19, ramp, 19 - ramp) * [0, 0.15, 0])
    assert structure._most_like(motion, left, near, end, 2) == frame


def test_the_follower_is_cut_to_its_runs_and_copies_the_leader_between_them():
    leader, other = figure(30, LeftArm=[0, 0, 0.01]), figure(50)
    made, origins = following(
        leader, other, np.array([[0, 9, 5, 17], [9, 13, ALONE, ALONE], [13, 30, 30, 40]]), silent
    )
    assert (origins.frames.tolist(), origins.recorded) == (np.r_[5:17, [BORROWED] * 4, 30:40].tolist(), 50)
    assert len(made) == 26


@pytest.mark.parametrize(
    ("runs", "waits_at"),
    [
        ([[0, 4, 2, 8], [4, 9, ALONE, ALONE], [9, 12, 11, 14]], 7),
        ([[0, 4, ALONE, ALONE], [4, 9, 3, 6], [9, 12, 9, 14]], 3),
    ],
)
def test_the_follower_waits_in_the_stance_that_it_left_or_that_it_will_start_in(monkeypatch, runs, waits_at):
    monkeypatch.setattr(structure, "compose", lambda steps, _: (steps, None))
    leader = figure(12, LeftArm=np.outer(range(12), [0, 0, 0.1]))
    other = figure(15, LeftUpLeg=np.outer(range(15), [0.1, 0, 0]))
    steps, _ = following(leader, other, np.array(runs), silent)
    ((start, end, *_), copy), *_ = (
        (run, step) for run, step in zip(runs, steps, strict=True) if ALONE in run
    )
    wanted = figure(
        end - start, LeftArm=np.outer(range(start, end), [0, 0, 0.1]), LeftUpLeg=[0.1 * waits_at, 0, 0]
    )
    assert copy.motion.rotations[copy.start : copy.end] == pytest.approx(wanted.rotations, abs=1e-6)


@pytest.mark.parametrize(("heights", "is_whole"), [(0.039, False), (0.041, True)])
def test_a_step_in_which_a_foot_moves_is_copied_whole(heights, is_whole):
    swing = 2 * np.arcsin(heights * figure(1).body.height / 0.84 / 2)
    step = figure(2, RightUpLeg=[[0, 0, 0], [swing, 0, 0]])
    assert (structure._copied(step, crouching(3), 1) is step) == is_whole
