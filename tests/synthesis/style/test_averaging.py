import numpy as np
import pytest

from buyofu_studio.errors import BuyofuError
from buyofu_studio.synthesis.style import averaging
from buyofu_studio.synthesis.style.averaging import average
from tests.segmentation.exercises import take
from tests.synthesis.blends import (
    angles,
    matched_at,
)
from tests.synthesis.figures import (
    figure,
    rod,
)


def test_every_performance_weighs_the_same_in_an_average():
    def raising(frames, angle):
        return figure(
            frames, LeftArm=(1 - np.cos(np.linspace(0, np.pi, frames)))[:, None] * [0, 0, angle / 2]
        )

    mean, retime = average([("", raising(*own), ()) for own in ((61, 0.6), (71, 0.7), (93, 1.4))])
    assert len(mean) == 75
    assert angles(mean.rotations, raising(75, 0.9).rotations).max() < 0.02
    assert retime(np.array([0.0, 30, 61])) == pytest.approx([0, 37, 75], abs=1.5)


def test_one_performance_is_its_own_average():
    motion = figure(9)
    mean, retime = average([("", motion, ())])
    assert (mean, retime(np.array([0, 4.5, 9, 20])).tolist()) == (motion, [0, 4.5, 9, 9])


def test_the_first_ones_steps_are_carried_along_to_each_further_match(monkeypatch):
    asked = []

    def evenly(a, b, progress, steps):
        asked.append(steps)
        return matched_at(a, b)

    monkeypatch.setattr(averaging, "pair_up", evenly)
    steps = [(0, 4, 7), (4, 11, 8)]
    mean, retime = average([("", rod(np.zeros((frames, 3))), steps) for frames in (11, 31, 51)])
    assert asked == [(steps, steps), ([(0, 8, 7), (8, 21, 8)], steps)]
    assert (len(mean), retime(np.array([4, 10, 11]))) == (31, pytest.approx([12, 30, 31]))


def test_another_dance_is_refused_a_place_in_an_average():
    with pytest.raises(BuyofuError, match="“bow” does not look like"):
        average([(name, take((name, 3)), ()) for name in ("march", "march", "bow")])


def test_a_take_that_cannot_be_blended_is_named():
    with pytest.raises(BuyofuError, match=r"^short: .*two frames"):
        average([("long", figure(9), ()), ("short", figure(1), ())])
