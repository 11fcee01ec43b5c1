"""Blending performances that differ in their steps."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from buyofu_studio.synthesis.composing import Step, compose
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.landmarks import landmarks
from buyofu_studio.synthesis.style.mix import Method, Mix
from buyofu_studio.synthesis.style.origins import BORROWED
from buyofu_studio.synthesis.style.pairing import pair_up
from buyofu_studio.synthesis.style.remarks import remarks, spares_in_words
from tests.segmentation.exercises import take
from tests.support import dancers
from tests.synthesis.blends import (
    blended,
    error_against_a_slowed_copy,
    footwork,
    jolt,
    recorded_pairs,
    recorded_sources,
    recorded_takes,
)
from tests.synthesis.figures import (
    turns,
)

NAMES = "Master", "Pupil"


@cache
def performance(dancer, *numbers):
    """Some of the demo's different steps, with their frames and their numbers as codes."""
    whole = dancers()[dancer]
    firsts = list({name: (start, end) for start, end, name in reversed(whole.steps)}.values())
    motion, bounds = compose([Step(whole.motion, *sorted(firsts)[number]) for number in numbers])
    return motion, tuple(zip(bounds, bounds[1:], numbers, strict=False))


@cache
def with_a_spare_step(coded=False):
    (a, steps_a), (b, steps_b) = performance(0, 0, 1, 2, 3), performance(1, 0, 1, 3)
    return pair_up(a, b, steps=(steps_a, steps_b) if coded else ((), ())), steps_a, steps_b


def swings(motion):
    """The frames from one upward swing of the arm to the next."""
    arm = turns(motion, "LeftArm").as_rotvec()[:, 2]
    return np.diff(np.flatnonzero((arm[:-1] < 0.31) & (arm[1:] >= 0.31)))


@pytest.mark.parametrize(("ratio", "count"), [(0.25, 7), (0.5, 7), (0.75, 5)])
@pytest.mark.parametrize("swapped", [False, True])
def test_spare_turns_are_kept_or_left_out_whole(ratio, count, swapped):
    takes = take(("flap", 7), period=1), take(("flap", 6), period=1.2)
    if swapped:
        takes, ratio = takes[::-1], 0.999 - ratio + 0.002 * (ratio == 0.5)
    period = 36 - 6 * ratio if swapped else 30 + 6 * ratio
    made = blended(pair_up(*takes), ratio)
    assert swings(made) == pytest.approx([period] * (count - 1), abs=1.5)


def test_end_to_end_and_as_published_nothing_is_set_aside():
    for method in (Method(by_steps=False), Method(as_published=True)):
        pair = pair_up(take(("flap", 7), period=1), take(("flap", 6), period=1.2), method)
        assert (pair.spares, pair.led_by_b, len(blended(pair))) == ((), None, 195)


@pytest.mark.parametrize("coded", [False, True])
def test_a_step_that_one_dancer_lacks_is_danced_whole_or_not_at_all(coded):
    pair, steps_a, _ = with_a_spare_step(coded)
    (spare,) = pair.spares
    start, end, _ = steps_a[2]
    assert (spare.side, spare.start, spare.end) == pytest.approx(
        (0, start, end), abs=0 if coded else 0.6 * pair.a.fps
    )
    for ratio, share in ((0.5, 1), (0.51, 0)):
        in_a = recorded_sources(Blend(pair, Mix(ratio)))[0]
        assert ((in_a > spare.start) & (in_a < spare.end)).sum() == pytest.approx(
            share * (spare.end - spare.start), abs=4
        )
        assert jolt(blended(pair, ratio)) < 2 * max(map(jolt, recorded_takes(pair)))


def test_the_ends_are_still_exactly_the_two_performances():
    pair = with_a_spare_step()[0]
    for ratio, own in enumerate(
        (performance(0, 0, 1, 2, 3)[0], pair_up(pair.a, performance(1, 0, 1, 3)[0], Method(True)).b)
    ):
        assert np.abs(blended(pair, ratio).points() - own.points()).max() < 1e-4 * own.body.height


def test_codes_overrule_likeness():
    """The three steps look alike, and only their codes say which one B leaves out."""
    a, b = take(("flap", 6)), take(("flap", 4))
    pair = pair_up(a, b, steps=([(0, 60, 1), (60, 120, 2), (120, 180, 3)], [(0, 60, 1), (60, 120, 3)]))
    assert [(spare.side, spare.start, spare.end) for spare in pair.spares] == [(0, 60, 120)]
    assert Blend(pair, Mix(1)).frame_of(np.array([30.0, 61, 119, 150])) == pytest.approx(
        [30, 59.5, 59.5, 90], abs=0.5
    )
    unrelated = pair_up(a, a, steps=([(0, 180, 1)], [(0, 180, 2)]))
    assert unrelated.spares == ()


def test_steps_of_one_code_are_matched_from_edge_to_edge():
    a = take(("flap", 6))
    pair = pair_up(a, a, steps=([(0, 80, 1), (80, 180, 2)], [(0, 90, 1), (90, 180, 2)]))
    assert pair.alignment.path[[20, 80, 160]] == pytest.approx([20, 90, 160], abs=3.5)
    assert landmarks(
        np.array([[0, 9, -1, -1], [9, 30, 50, 80]]), ([(9, 20, 7), (20, 30, 8)], [(65, 80, 8)])
    ) == [(20, 24), (30, 39)]


def test_takes_that_share_only_a_part_say_so():
    pair = pair_up(performance(0, 0, 1, 2)[0], performance(1, 2, 3, 4)[0])
    assert [spare.side for spare in pair.spares] == [0, 1]
    words = spares_in_words(pair, NAMES)
    assert words.startswith("The takes share only a part. Only Master dances 0:00.0–")
    assert "kept up to 50%. Only Pupil" in words
    assert [
        remark.only for remark in remarks(pair, [(*step[:2], "") for step in performance(0, 0, 1, 2)[1]])
    ] == [0, 0, None, 1]


def test_a_gesture_made_standing_leaves_the_other_dancers_stance_alone():
    a, b = take(("flap", 3), ("bow", 3)), take(("flap", 3))
    rotations = b.rotations.copy()
    rotations[:, b.skeleton.names.index("LeftUpLeg")] = 0, 0, np.sin(0.1), np.cos(0.1)
    pair = pair_up(a, replace(b, rotations=rotations))
    assert pair.origins[1].frames[-1] == BORROWED
    assert np.ptp(blended(pair).positions()[:, a.body.roles["left_foot"]], axis=0).max() < 0.003


def test_stops_are_kept_in_the_recordings_frames_and_hold_on_both_sides_of_halfway():
    pair, steps_a, steps_b = with_a_spare_step(True)
    assert pair.recorded(pair.located(pair.stops)) == pair.stops
    frame_a, frame_b = pair.stops[-2]
    assert (frame_a > steps_a[3][0], frame_b < steps_b[2][1]) == (True, True)
    moved = pair.realigned(pair.located([*pair.stops[:-2], (frame_a, frame_b + 2)]))
    assert moved.stops[-1] == moved.led_by_b.stops[-1] == (frame_a, frame_b + 2)
    blend = Blend(moved, Mix(1, stops={frame_a: 0}))
    arm = turns(blend.at(blend.frame_of(np.array([float(frame_a)]))), "LeftArm")
    assert (arm.inv() * turns(pair.a, "LeftArm")[frame_a]).magnitude() < 1e-4


def test_halfway_to_a_slowed_copy_lies_the_same_dance():
    dance = performance(0, 0, 1, 2)[0]
    assert (
        error_against_a_slowed_copy(dance, Method())
        < 0.002
        < error_against_a_slowed_copy(dance, Method(True))
    )


@pytest.mark.parametrize(("ratio", "most"), [(0.1, 1), (0.5, 1), (0.8, 1), (1.5, 3)])
def test_real_feet_slide_no_more_than_the_dancers_own(data, ratio, most):
    pairs = [pair for match, pair in recorded_pairs(data).values() if match.startswith("same")]
    readings = [footwork(Blend(pair, Mix(ratio)), pair, pair.footing.legs) for pair in pairs]
    assert sum(slide > own for slide, own, _ in readings) <= most


def test_a_coded_step_is_matched_by_likeness_to_a_stretch_without_a_code():
    a = take(("flap", 6))
    assert pair_up(a, a, steps=([(0, 60, 1), (60, 180, 2)], [(0, 60, 1)])).led_by_b is None


def test_only_the_first_few_spare_steps_are_listed():
    a = take(("flap", 11))
    steps = [(30 * n, 30 * n + 30, n) for n in range(11)], [(30 * n, 30 * n + 30, 2 * n) for n in range(6)]
    words = spares_in_words(pair_up(a, a.cut(0, 180), steps=steps), NAMES)
    assert "dances 0:01.0–0:02.0, 0:03.0–0:04.0, 0:05.0–0:06.0, 0:07.0–0:08.0, …, which" in words
