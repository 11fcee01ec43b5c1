import numpy as np
import pytest

from buyofu_studio.synthesis.gesture.timing import timed, trajectory


def test_extra_time_goes_by_duration_times_variance_and_less_time_evenly():
    outputs, durations = (np.zeros((2, 3, 1)), np.ones((2, 3, 1))), (np.array([2.0, 4]), np.array([1.0, 2]))
    assert timed(outputs, durations, 16).wanted == pytest.approx([4, 12])
    assert timed(outputs, durations, 5).wanted == pytest.approx([5 / 3, 10 / 3])
    assert timed(outputs, durations, speed=100).frames == 1


def test_half_the_speed_passes_through_the_same_line():
    means = np.zeros((6, 3, 1))
    means[:, 0, 0], means[:, 1] = np.arange(6), 1
    passage = timed((means, np.ones_like(means)), (np.ones(6), np.ones(6)), speed=0.5)
    assert trajectory([passage])[:, 0] == pytest.approx(np.arange(12) / 2 - 0.25)


def ramp(first, states=6):
    """States that rise by one in each frame."""
    means = np.zeros((states, 3, 1))
    means[:, 0, 0], means[:, 1] = first + np.arange(states), 1
    return (means, np.ones_like(means)), (np.ones(states), np.ones(states))


def test_at_the_usual_pace_passages_follow_each_other_frame_for_frame():
    assert trajectory([timed(*ramp(0)), timed(*ramp(6))])[:, 0] == pytest.approx(np.arange(12))


def test_the_clock_changes_pace_smoothly_between_a_slow_passage_and_a_usual_one():
    paces = np.diff(trajectory([timed(*ramp(0), frames=24), timed(*ramp(6))])[:, 0])
    assert (len(paces), paces[0], paces[-1]) == (29, pytest.approx(0.25), pytest.approx(1))
    assert 0.25 < paces[23] < 1


def test_a_speed_gives_whole_frames_and_keeps_the_states_in_proportion():
    outputs, _ = ramp(0, states=2)
    assert timed(outputs, (np.array([2.0, 8]), np.array([9.0, 1])), speed=3).wanted == pytest.approx(
        [0.6, 2.4]
    )
