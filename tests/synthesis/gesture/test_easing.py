from dataclasses import replace

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from buyofu_studio.progress import silent
from buyofu_studio.synthesis.gesture import easing
from tests.synthesis.gestures import glove


def spike(height, frame=35):
    """Its peak acceleration is twice its height, in degrees a frame squared."""
    values = np.zeros((70, 5))
    values[frame, 1] = height
    return values


@pytest.fixture
def corrections(monkeypatch):
    """Makes `naturalised` give these answers in turn, and returns the list of what it is asked."""

    def script(*answers, fps=30):
        asked = []

        def naturalised(channels):
            asked.append(channels.values)
            return glove(answers[len(asked) - 1], fps)

        monkeypatch.setattr(easing, "naturalised", naturalised)
        return asked

    return script


@pytest.mark.parametrize(
    ("generated", "corrected", "tries"), [(0, 4.998, 1), (0, 5.002, 2), (20, 25.9, 1), (20, 26.1, 2)]
)
def test_a_correction_may_reach_1000_degrees_a_second_squared_or_jolt_three_tenths_more_than_the_gesture(
    corrections, generated, corrected, tries
):
    asked = corrections(spike(corrected), spike(0), fps=10)
    easing.eased(glove(spike(generated), 10), silent)
    assert len(asked) == tries


def test_a_gesture_too_short_to_have_an_acceleration_is_only_kept_within_its_limits():
    overbent = glove(np.array([[0.0, 0, 0, 0, 130]] * 2))
    assert easing.eased(overbent, silent).values[:, 4] == pytest.approx([115, 115])


def test_fingers_give_way_a_fifth_of_a_second_early_and_come_back_as_late(corrections):
    asked, widened = corrections(10 + spike(0.5, 2) + spike(-20), spike(0)), spike(0)
    widened[:9, 1], widened[29:42, 1] = 0.5, -20
    easing.eased(glove(10 + spike(0)), silent)
    assert asked[1] == pytest.approx(10 + gaussian_filter1d(widened, 0.07 * 30, axis=0), abs=1e-4)


def test_the_third_further_try_is_the_last(corrections):
    corrections(spike(20), spike(20), spike(20), spike(0.5))
    assert easing.eased(glove(spike(0)), silent).values.tolist() == spike(0.5).tolist()
    asked = corrections(*[spike(20)] * 9)
    easing.eased(glove(spike(0)), silent)
    assert len(asked) == 4


def test_a_correction_that_would_jolt_is_spread_out(monkeypatch):
    """Frames 30 to 39 have to be at 20° or more."""
    floor = np.where((np.arange(70) // 10 == 3)[:, None], np.float32(20), np.float32(0))
    monkeypatch.setattr(
        easing, "naturalised", lambda channels: replace(channels, values=np.maximum(channels.values, floor))
    )
    values = easing.eased(glove(np.zeros((70, 5))), lambda _: None).values[:, 0]
    assert values[30:40].min() > 19.9
    assert values == pytest.approx(values[::-1], abs=1e-4)
    assert values[:3].max() < 0.1
    assert np.abs(np.diff(values, 2)).max() * 30**2 < 1100


def test_where_no_way_round_is_found_the_correction_alone_is_blurred(monkeypatch):
    spiked = np.full((70, 5), 50.0)
    spiked[35] = 70
    monkeypatch.setattr(easing, "naturalised", lambda _: glove(spiked))
    values = easing.eased(glove(np.full((70, 5), 50.0)), lambda _: None).values[:, 0]
    bell = np.exp(-0.5 * ((np.arange(70) - 35) / (0.04 * 30)) ** 2)
    assert values == pytest.approx(50 + 20 * bell / bell.sum(), abs=0.01)
