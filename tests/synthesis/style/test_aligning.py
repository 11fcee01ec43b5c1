"""Our own choices in matching two takes."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.stats import norm

from buyofu_studio.motion.track import track_of
from buyofu_studio.numerics.arrays import lengths
from buyofu_studio.numerics.time_warping.dtw_path import Warping
from buyofu_studio.progress import silent
from buyofu_studio.synthesis.style import aligning
from buyofu_studio.synthesis.style.aligning import align
from buyofu_studio.synthesis.style.mix import Method
from buyofu_studio.synthesis.style.pairing import pair_up
from tests.synthesis.figures import (
    figure,
    swung,
    walking_to,
    wandering,
)


def aligned(a, b, marks=(), **method):
    return align(a, b, Method(**method), marks, silent)


def raising(fps, *centres, seconds=2, size=0.5):
    """One arm alone moves, with a bell of speed 0.1 s wide at each of these moments."""
    time = np.arange(round(seconds * fps))[:, None] / fps
    angle = size * norm.cdf(time, centres, 0.1).sum(axis=1)
    return replace(figure(len(time), LeftArm=np.outer(angle, [0, 0, 1])), fps=fps)


def test_stops_too_near_the_last_or_the_end_or_too_hurried_are_left_out():
    stops = np.array([(4, 9), (5, 10), (15, 72), (16, 74), (50, 120), (96, 190)])
    assert np.array(aligning._spaced(stops, np.array([100, 200]), 5)).tolist() == [
        [5, 10],
        [16, 74],
        [50, 120],
    ]


def test_movements_two_thirds_of_a_second_apart_each_end_in_a_stop():
    take = figure(100, LeftArm=swung(20, 40, 60, 80, frames=100))
    assert np.array(pair_up(take, take).alignment.stops)[:, 0] == pytest.approx([30, 50, 70], abs=1)


@pytest.mark.parametrize("fps", [20, 120])
def test_stops_path_and_speeds_are_in_frames_at_any_rate(fps):
    found = aligned(raising(fps, 0.5, 1.3), raising(fps, 0.7, 1.7, seconds=2.5))
    assert np.array(found.stops) / fps == pytest.approx(np.array([[0.9, 1.2]]), abs=0.09)
    assert found.path[[fps // 2, round(1.3 * fps)]] / fps == pytest.approx([0.7, 1.7], abs=0.03)
    assert [speed[: round(1.1 * fps)].argmax() / fps for speed in found.speeds] == pytest.approx([0.5, 0.7])
    assert [len(speed) for speed in found.speeds] == [2 * fps, 2.5 * fps]
    assert found.path.max() <= 2.5 * fps - 1


@pytest.mark.parametrize(("as_published", "every"), [(False, 4), (True, 1)])
def test_only_the_paper_looks_at_more_than_thirty_frames_a_second(as_published, every):
    motion = replace(wandering(41, 1), fps=120)
    speed = aligned(motion, motion, as_published=as_published).speeds[0]
    assert (np.flatnonzero(np.abs(np.diff(speed, 2)) > 1e-5) + 1).tolist() == list(range(every, 40, every))


def test_speed_is_the_mean_of_hands_feet_head_and_the_rise_of_the_hips():
    """The rise is one of six, and travel over the floor does not count."""
    motion = walking_to([2, 0.6, 1], 31)
    assert aligned(motion, motion).speeds[0][8:-8] == pytest.approx(0.1 / motion.body.height, rel=1e-3)


@pytest.mark.parametrize("part", ["whole_body", "left_wrist"])
def test_a_jerk_is_smoothed_over_a_twenty_fifth_of_a_second(part):
    track = track_of(figure(21, LeftArm=np.outer(np.arange(21) == 10, [0, 0, 0.3])), 30)
    height = aligning._ends(track, part)[:, 0, 1]
    rise = height - height[0]
    assert rise / rise.sum() == pytest.approx(norm.pdf(range(21), 10, 1.2), abs=1e-3)


@pytest.mark.parametrize(("heights_a_second", "count"), [(0.016, 0), (0.024, 1)])
def test_dancers_slower_than_a_fiftieth_of_their_height_a_second_have_no_stops(heights_a_second, count):
    """The wrist is half a metre from the shoulder, and `swung` peaks at 1.2 radians a second."""
    size = heights_a_second * figure(1).body.height / 0.6
    motion = figure(90, LeftArm=swung(25, 65, frames=90, size=size))
    assert len(aligned(motion, motion, as_published=True, stops_from="left_wrist").stops) == count


def test_only_the_paper_keeps_a_stop_within_a_seventh_of_a_second_of_another_or_of_an_end(monkeypatch):
    monkeypatch.setattr(
        aligning, "fit_mixture", lambda *_, **__: SimpleNamespace(crossings=np.array([4, 9, 13, 24, 25]))
    )
    motion = wandering(30, 1)
    assert aligned(motion, motion).stops == ((9, 9), (24, 24))
    assert aligned(motion, motion, as_published=True).stops == ((4, 4), (9, 9), (13, 13), (24, 24), (25, 25))


def test_a_quick_tremor_in_a_movement_makes_no_stops():
    """The speed swells and ebbs by a half, seven and a half times a second."""
    speed = np.hanning(60) * (1 + 0.5 * np.sin(np.arange(60) * np.pi / 2))
    motion = figure(60, LeftArm=np.outer(speed.cumsum(), [0, 0, 0.05]))
    assert aligned(motion, motion, as_published=True).stops == ()


def test_our_path_has_no_stairs_and_stays_within_the_shorter_take():
    def sweeping(frames):
        return figure(frames, LeftArm=np.outer(np.linspace(0, 1, frames), [0, 0, 2]))

    assert np.diff(aligned(sweeping(61), sweeping(41)).path)[15:-15] == pytest.approx(2 / 3, abs=0.1)
    assert aligned(sweeping(61), sweeping(21)).path[-1] == 20


def test_the_path_passes_through_landmarks_given_in_frames():
    still = replace(figure(120), fps=60)
    assert aligned(still, still, [(30, 80)]).path[30] == pytest.approx(80, abs=6)


def test_a_landmark_out_of_order_or_outside_either_take_is_passed_over():
    def path(*marks):
        rows = np.arange(8.0)[:, None]
        return aligning._through(rows[:6], rows, np.array(marks), Warping(0, 0), silent).tolist()

    wanted = [[0, 0], [1, 0], [2, 0], [3, 1], [3, 2], [3, 3], [4, 4], [5, 5], [5, 6], [5, 7]]
    assert path((3, 1)) == path((0, 2), (3, 1), (2, 5), (4, 1), (5, 8), (6, 7)) == wanted


def test_the_stairs_of_a_path_are_evened_to_its_slope():
    stairs = np.column_stack([np.arange(60) // 2, np.arange(60)])
    course = aligning._evened(stairs, 2)
    assert course.mean(axis=1) == pytest.approx(np.arange(45))
    assert course[10:-10, 1] == pytest.approx(2 * course[10:-10, 0] + 0.5, abs=0.1)


def test_places_and_velocities_weigh_the_same_whatever_the_size_of_the_dance():
    time = np.arange(60) * 2 * np.pi / 60
    circle = np.column_stack([np.cos(time), np.sin(time), np.full(60, 5)])[:, None]
    for size in (1, 3):
        halves = aligning._features(size * circle, 30).reshape(60, 2, 3)
        assert lengths(halves) == pytest.approx(1, abs=0.002)
    assert lengths(aligning._features(0.015 * circle, 30)[:, 3:]) == pytest.approx(0.6)


@pytest.mark.parametrize(("fastest", "scaled"), [(5, 1), (2e-4, 1), (5e-5, 0.5)])
def test_the_papers_velocities_peak_at_one_unless_they_are_only_rounding(fastest, scaled):
    points = np.array([0, 0, 0, 1])[:, None, None] * np.array([0.6, 0, 0.8]) * fastest
    assert lengths(aligning._velocities(points)) == pytest.approx(np.array([0, 0, 0.5, 1]) * scaled)


def test_quality_is_what_the_matched_features_share():
    rows = np.array([[3.0, 0], [0, 4]])
    assert [
        aligning._agreement(rows, other) for other in (rows, rows / 2, rows[::-1], -rows)
    ] == pytest.approx([1, 0.8, 0, 0], abs=1e-4)


def test_takes_that_hardly_move_agree():
    faint = np.full((8, 1), 0.01)
    assert aligning._agreement(faint, -faint) == pytest.approx(1 - 4 / 12)
    assert aligning._agreement(0 * faint, 0 * faint) == 1


@pytest.mark.parametrize("quality", [0.499, 0.5])
def test_under_a_half_the_takes_are_said_not_to_be_one_dance(quality, monkeypatch):
    monkeypatch.setattr(aligning, "_agreement", lambda *_: quality)
    warning = aligned(figure(5), figure(5)).warning
    assert warning is None if quality == 0.5 else "they match by 49%" in warning


def test_quality_is_judged_between_the_matched_frames():
    assert aligned(raising(30, 0.6), raising(30, 0.9, seconds=3)).quality > 0.9
    assert aligned(raising(30, 1), raising(30, 1, size=-0.5)).quality < 0.5
