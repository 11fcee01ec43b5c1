import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.numerics.time_warping.dtw_with_jumps import ALONE
from buyofu_studio.synthesis.style.landmarks import landmarks


def test_landmarks_are_the_edges_of_like_steps_counted_along_the_cut_take():
    """A step belongs to the run that has its middle. The follower's runs start at 0, 15 and 25."""
    runs = np.array([[0, 20, 100, 115], [20, 30, ALONE, ALONE], [30, 60, 40, 80]])
    own = [(2, 8, 1), (14, 24, 2), (24, 28, 3), (28, 40, 4), (40, 50, 5), (50, 72, 6)]
    theirs = [(30, 48, 3), (38, 55, 4), (55, 60, 9), (60, 70, 5), (70, 90, 6), (101, 105, 1), (108, 120, 2)]
    assert landmarks(runs, (own, theirs)) == [
        *((2, 1), (8, 5), (14, 8), (24, 20)),
        *((28, 23), (40, 40), (40, 45), (50, 55)),
    ]


def test_a_step_that_recurs_hundreds_of_times_still_gives_landmarks():
    steps = [(n, n + 1, 1) for n in range(250)]
    assert len(landmarks(np.array([[0, 250, 0, 250]]), (steps, [(0, 1, 2), *steps[1:]]))) == 2 * 249


def whole(own_frames, their_frames):
    return np.array([[0, own_frames, 0, their_frames]])


def turns(step_frames, cycle=6, count=4):
    return [(n * step_frames, (n + 1) * step_frames, n % cycle) for n in range(cycle * count)]


def test_one_reviewed_turn_and_one_reviewed_code_keep_each_turn_against_its_own():
    own = [step for n, step in enumerate(turns(10)) if n < 6 or step[2] == 0]
    found = landmarks(whole(240, 192), (own, turns(8)[::6]))
    assert found == [(0, 0), (10, 8), (60, 48), (70, 56), (120, 96), (130, 104), (180, 144), (190, 152)]


@given(st.integers(1, 6), st.sets(st.integers(0, 23)), st.sets(st.integers(0, 23)))
def test_whatever_is_reviewed_of_two_even_performances_each_step_meets_only_itself(cycle, own, theirs):
    steps = [
        [(n * frames, (n + 1) * frames, n % cycle) for n in sorted(reviewed)]
        for frames, reviewed in ((10, own), (7, theirs))
    ]
    expected = [(10 * edge, 7 * edge) for n in sorted(own & theirs) for edge in (n, n + 1)]
    assert landmarks(whole(240, 168), steps) == expected


def test_a_dancer_who_falls_behind_is_followed_from_one_reviewed_step_to_the_next():
    """At an even pace over the whole take, the last step would be due at 65."""
    own, theirs = [(20, 30, 1), (40, 50, 2), (60, 70, 3)], [(24, 34, 1), (47, 57, 2), (69, 79, 3)]
    assert landmarks(whole(100, 100), (own, theirs))[::2] == [(20, 24), (40, 47), (60, 69)]


def test_a_step_that_is_on_time_but_has_another_code_is_no_landmark():
    assert landmarks(whole(100, 100), ([(20, 30, 1)], [(20, 30, 2)])) == []


@pytest.mark.parametrize(("pause", "starts"), [(9, [(0, 0), (10, 59)]), (10, [(0, 0)])])
def test_order_is_trusted_until_a_pause_could_hold_a_step(pause, starts):
    own, theirs = [(0, 10, 1), (10, 20, 2), (20, 90, 3)], [(0, 50, 1), (50 + pause, 60 + pause, 2)]
    assert landmarks(whole(90, 60 + pause), (own, theirs))[::2] == starts
