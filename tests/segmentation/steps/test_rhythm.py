import numpy as np
import pytest

from buyofu_studio.segmentation.steps import rhythm
from buyofu_studio.segmentation.steps.rhythm import Metre, metre_of
from tests.segmentation.builders import blur_gain, kinetics_from, track_from


def test_a_stretch_is_judged_by_its_own_length_in_the_window_nearest_its_middle():
    metre = Metre(np.arange(3)[:, None] * 100 + np.arange(8), 10, np.zeros(7))
    starts, ends = np.array([[3, 6], [4, 6], [12, 17], [13, 17], [90, 91], [0, 20], [5, 5]]).T
    assert metre.fit(starts, ends).tolist() == [3, 102, 105, 204, 201, 107, 100]


@pytest.mark.parametrize(("lag", "best"), [(9, 0), (10, 0.8), (26, 0.8), (27, 0)])
def test_the_best_fit_is_among_lengths_within_a_factor_of_1_6_and_never_below_none(lag, best):
    correlations = np.full((2, 40), -0.1)
    correlations[1, lag] = 0.8
    assert Metre(correlations, 10, np.zeros(39)).best_fit(
        np.array([0, 8]), np.array([2, 12]), 16
    ).tolist() == [0, best]


def test_the_autocorrelation_makes_up_for_the_overlap_that_is_lost_but_by_twice_at_most():
    curves = np.random.default_rng(0).normal(0, 0.05, (11, 3))
    sums = [
        np.sum(curves[lag:] * curves[: len(curves[lag:])]) * min(11 / max(11 - lag, 1), 2)
        for lag in range(14)
    ]
    assert rhythm._autocorrelation(curves, 14) == pytest.approx(np.array(sums) / (sums[0] + 0.011))


TIME = (np.arange(1440) + 0.5) / 30


def wave(seconds):
    return np.cos(2 * np.pi * TIME / seconds)


def metre_from(accent=0 * TIME, pace=0 * TIME, angle=0 * TIME):
    """48 seconds of one accent, of the body's pace, and of the angle of one bone."""
    bone = np.column_stack([np.cos(angle), np.sin(angle), 0 * angle])
    kinetics = kinetics_from(1440, accents=accent[:, None], paces=np.column_stack([2 * pace, 0 * pace]))
    return metre_of(track_from(bone[:, None]), kinetics)


def test_the_metre_is_heard_every_six_seconds_for_lengths_up_to_eight():
    metre = metre_from(accent=wave(2))
    assert (metre.hop, metre.correlations.shape, metre.recurrence.shape) == (180, (9, 241), (240,))
    assert metre.correlations[:, 239].all() and not metre.correlations[:, 240].any()


@pytest.mark.parametrize(("source", "share"), [("accent", 0.7), ("angle", 0.3)])
def test_accents_and_poses_share_the_metre_but_the_first_moments_count_for_nothing(source, share):
    heard = metre_from(**{source: 0.3 * wave(2)}).correlations[4]
    assert heard[[0, 10, 30, 60, 120]] == pytest.approx([0, 0, -share, share, share], abs=0.02)


def test_each_window_hears_twelve_seconds_either_way():
    def hearing(start, end):
        accent = wave(1) * ((start < TIME) & (end > TIME))
        return np.flatnonzero(np.abs(metre_from(accent=accent).correlations).max(axis=1) > 1e-6).tolist()

    assert hearing(0, 6) == [0, 1, 2]
    assert hearing(24, 30) == [3, 4, 5, 6]
    assert hearing(23, 31) == [2, 3, 4, 5, 6, 7]


def test_the_dance_recurs_as_its_pace_or_its_poses_do_whichever_is_clearer():
    recurrence = metre_from(pace=wave(2), angle=0.3 * wave(3)).recurrence
    assert recurrence[[30, 60, 90]] == pytest.approx([-0.5, 1, 1], abs=0.04)


def test_a_slow_swell_of_pace_counts_for_less():
    """After 4 s the quick wave is in phase and the slow one against it. The trend takes half of that one."""
    assert metre_from(pace=wave(1) + wave(8)).recurrence[120] == pytest.approx(
        (1 - 0.25) / (1 + 0.25), abs=0.03
    )


def test_a_jitter_of_the_pose_counts_for_less():
    """After 1 s the swing is in phase and the jitter against it."""
    swing, jitter = (
        (size * np.sin(2 * np.pi * hertz / 30) * blur_gain(0.033, hertz)) ** 2
        for size, hertz in ((0.2, 1), (0.04, 7.5))
    )
    recurrence = metre_from(angle=0.2 * wave(1) + 0.04 * wave(1 / 7.5)).recurrence
    assert recurrence[30] == pytest.approx((swing - jitter) / (swing + jitter), abs=0.01)


def test_a_faint_pace_hardly_recurs():
    assert metre_from(pace=0.002**0.5 * wave(1)).recurrence[30] == pytest.approx(0.5, abs=0.01)
