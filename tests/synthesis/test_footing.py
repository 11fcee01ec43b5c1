"""The feet at a join. Lengths are in body heights."""

import numpy as np
import pytest
from scipy.stats import norm

from buyofu_studio.synthesis import footing
from buyofu_studio.synthesis.footing import feet_of, footed, span_of
from buyofu_studio.synthesis.placing import Stagehand
from tests.synthesis.figures import (
    FEET,
    crouching,
    places,
    rod,
    shifted,
    wandering,
    without_roles,
)

STILL = crouching(80)
TIME = np.arange(80)


def corrected(danced, joins=(40,), fades=(20,), motion=STILL):
    return footed(motion, danced, np.array(joins), np.array(fades, float), Stagehand(motion))


def shift_of(made):
    return (made.translations - STILL.translations)[:, 0] / STILL.body.height


def test_a_fade_covers_whole_frames_within_the_dance():
    assert [span_of(join, 3.2, 20) for join in (2, 10, 18)] == [slice(0, 6), slice(6, 14), slice(14, 20)]


def test_the_feet_are_the_ankles_and_any_toes(monkeypatch):
    monkeypatch.setattr(footing, "_BLOCK", 2)
    motion = wandering(5, 1)
    wanted = places(motion, "left_foot", "left_toe", "right_foot", "right_toe").reshape(5, 2, 2, 3)
    assert feet_of(motion) * motion.body.height == pytest.approx(wanted, abs=1e-6)
    assert np.array_equal(feet_of(without_roles(motion, "right_toe")), feet_of(motion)[:, :, :1])


def test_a_figure_without_legs_is_left_alone():
    motion = rod(np.zeros((80, 3)))
    assert corrected(feet_of(motion), motion=motion) is motion


def test_what_a_fade_adds_to_the_standing_foot_is_taken_out_of_the_body():
    still = crouching(80)
    slip = np.outer(np.interp(TIME, [34, 46], [0, 1]), [0.05, 0, -0.03])
    faded = shifted(still, slip + np.outer(np.exp(-(((TIME - 40) / 4) ** 2)), [0, -0.02, 0]))
    made = footed(faded, feet_of(still), np.array([40]), np.array([10.0]), Stagehand(still))
    assert np.abs(made.points() - still.points()).max() < 0.005


def test_the_jump_of_the_danced_feet_at_the_join_is_no_slip():
    danced = feet_of(STILL) + (TIME >= 40)[:, None, None, None] * [0.2, 0, 0.1]
    assert corrected(danced).points() == pytest.approx(STILL.points(), abs=1e-6)


def test_a_slip_carries_on_through_the_join_as_it_was_just_before():
    """A slip of 0.01 into frame 39 is taken to happen into frame 40 as well."""
    danced = feet_of(STILL) - (TIME >= 39)[:, None, None, None] * [0.01, 0, 0]
    assert shift_of(corrected(danced))[-1] == pytest.approx([-0.02, 0, 0], abs=1e-5)


@pytest.mark.parametrize(("frame", "width"), [(22, 2), (33, 3), (58, 3), (5, None), (70, None)])
def test_a_sinking_is_spread_over_a_fifth_of_the_longest_fade_that_reaches_it(frame, width):
    danced = feet_of(STILL)
    danced[frame, ..., 1] += 0.01
    rise = shift_of(corrected(danced, joins=(45, 28), fades=(15, 10)))[:, 1]
    assert rise == pytest.approx(0.01 * norm.pdf(TIME, frame, width) if width else 0, abs=1e-5)


def test_the_body_follows_the_lowest_point_of_the_feet_alone():
    danced = feet_of(STILL)
    danced[:, 0, :, 1] += 0.1
    danced[:, 1, 0, 1] += 0.05
    motion = crouching(80, LeftUpLeg=[-1, 0, 0])
    assert corrected(danced, motion=motion).translations[..., 1] == pytest.approx(0.93, abs=1e-6)


@pytest.mark.parametrize(
    ("raised", "speed", "lift"),
    [
        (0.01, 0.1, 0.02 * np.tanh(1) ** 2),
        (0.01, 0.05, 0.02 * np.tanh(0.5) ** 2),
        (0.02, 1, 0.01),
        (0.05, 1, 0),
    ],
)
def test_a_dragged_foot_is_lifted_towards_the_height_of_a_step(raised, speed, lift):
    """The right foot is `raised` already, so that the left one bears the weight and stays."""
    danced = feet_of(STILL)
    danced[:, 1] += np.outer(TIME, [0.6, 0, 0.8])[:, None] * speed / 30 + [0, raised, 0]
    moves = (feet_of(corrected(danced)) - feet_of(STILL))[40, :, 0, 1]
    assert moves == pytest.approx([0, lift], rel=0.15, abs=2e-4)


def test_a_foot_that_pivots_on_its_toes_is_not_lifted():
    danced = feet_of(STILL)
    danced[:, 1, 0, 0] += 0.01 * TIME
    assert feet_of(corrected(danced))[..., 1] == pytest.approx(feet_of(STILL)[..., 1], abs=1e-5)


def test_weight_falls_off_with_height_and_keeps_to_the_foot_that_a_join_uses_more():
    """In the first join the right foot is the lower on the whole, and in the second the left."""
    above = 0.005 * np.array([[[0, 1], [0, 2]], [[2, 3], [0, 9]], [[0, 1], [0, 2]], [[0, 9], [1, 2]]])
    shares = np.exp(-np.array([[[3, 4], [0, 2]], [[5, 6], [0, 9]], [[0, 1], [3, 5]], [[0, 9], [4, 5]]]))
    wanted = [frame / frame.sum() for frame in shares]
    for owners in ([-1, -1, 0, 0], [0, 0, 1, 1]):
        assert footing._weights(above, np.array(owners)) == pytest.approx(np.array(wanted))


def test_a_lifted_foot_goes_straight_up_and_stays_level():
    motion = crouching(2, bend=0.3)
    lifted = footing._with_feet_lifted(motion, np.array([[0, 0], [0.02, 0]]), Stagehand(motion))
    moves = places(lifted, "left_toe", *FEET) - places(motion, "left_toe", *FEET)
    wanted = np.zeros((2, 3, 3))
    wanted[1, :2, 1] = 0.02
    assert moves / motion.body.height == pytest.approx(wanted, abs=0.002)


def test_a_straight_knee_bends_as_if_it_were_a_little_bent_already():
    """A leg 0.48 long shortens by 0.0096 as its thigh goes from 0.15 to 0.25 radians."""
    straight = -np.arctan(0.03 / 0.42)
    motion = crouching(2, straight)
    lifted = footing._with_feet_lifted(motion, np.full((2, 2), 0.0096), Stagehand(motion))
    assert lifted.rotations == pytest.approx(crouching(2, straight + 0.1).rotations, abs=1e-4)
