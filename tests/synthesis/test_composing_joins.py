"""The parts of a join, against answers worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.synthesis import footing, joins
from buyofu_studio.synthesis.composing import Step, compose, retimed
from buyofu_studio.synthesis.placing import Stagehand
from tests.synthesis.style.test_footing import FEET, crouching, places, walking_to

TIME = np.arange(40)[:, None, None] - 19.5


def closed(values):
    joins._close(values, joins._PLACES, 20, 10, is_lone=False)
    return values


def test_a_jump_is_shared_out_along_a_smooth_step():
    share = np.clip(0.5 + TIME / 20, 0, 1)
    assert closed(0.3 * TIME + 4 * (TIME > 0)) == pytest.approx(0.3 * TIME + 4 * share**2 * (3 - 2 * share))


def test_a_corner_is_rounded_by_a_parabola():
    assert closed(np.abs(TIME)) == pytest.approx(np.where(np.abs(TIME) < 6, 3 + TIME**2 / 12, np.abs(TIME)))


def test_blurring_leaves_a_steady_movement_alone_to_its_ends():
    assert joins._blurred(TIME.copy(), 2.5) == pytest.approx(TIME)


def test_acceleration_is_in_body_heights_a_second_squared():
    motion = crouching(9)
    falling = motion.translations - 4.9 * (np.arange(9, dtype=np.float32)[:, None, None] / 30) ** 2 * [
        0,
        1,
        0,
    ]
    found = joins._accelerations(replace(motion, translations=falling), lambda _: None)
    assert found == pytest.approx([0, *[9.8 / motion.body.height] * 7, 0], rel=1e-3)


def test_a_walk_joined_to_itself_goes_on_at_its_own_speed():
    walk = walking_to([0.5, 0, 1], 21)
    made, bounds = compose([Step(walk, 0, 21), Step(walk, 5, 15)])
    assert bounds == [0, 21, 31]
    assert np.diff(made.translations[:, 0], axis=0) == pytest.approx(
        np.tile([0.025, 0, 0.05], (30, 1)), abs=1e-4
    )


def test_a_step_at_another_tempo_keeps_its_ends():
    walk = walking_to([0, 0, 1], 21)
    assert len(compose([Step(walk, 0, 20, tempo=2)])[0]) == 10
    assert retimed(walk, 5, 30).translations[:, 0, 2] == pytest.approx([0, 0.25, 0.5, 0.75, 1], abs=1e-6)


def test_a_lifted_foot_goes_straight_up_and_stays_level():
    motion = crouching(2, bend=0.3)
    lifted = footing._with_feet_lifted(motion, np.array([[0, 0], [0.02, 0]]), Stagehand(motion))
    moves = places(lifted, "left_toe", *FEET) - places(motion, "left_toe", *FEET)
    wanted = np.zeros((2, 3, 3))
    wanted[1, :2, 1] = 0.02
    assert moves / motion.body.height == pytest.approx(wanted, abs=0.002)


def test_what_a_fade_adds_to_the_standing_foot_is_taken_out_of_the_body():
    still = crouching(80)
    time = np.arange(80)[:, None, None]
    slip = np.interp(time, [34, 46], [0, 1]) * [0.05, 0, -0.03] + np.exp(-(((time - 40) / 4) ** 2)) * [
        0,
        -0.02,
        0,
    ]
    faded = replace(still, translations=(still.translations + slip).astype(np.float32))
    made = footing.footed(faded, footing.feet_of(still), np.array([40]), np.array([10.0]), Stagehand(still))
    assert np.abs(made.points() - still.points()).max() < 0.005
