import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.synthesis.placing import Stagehand
from tests.synthesis.figures import (
    figure,
    hung,
    lone_joint,
    places,
    shifted,
    turns,
    walking_to,
    wandering,
    z_up,
)

RIGS = {
    "plain": lambda motion: motion,
    "under a root": hung,
    "under two roots": lambda motion: hung(hung(motion), (-1, 0.4, 0.3), (0.8, 0, 0.2), slides=False),
}


def circling(frames, start, heading):
    """Gains (0.01, 0.002, 0.03) in place and 0.04 in heading with each frame."""
    time = np.arange(frames)[:, None]
    return shifted(
        figure(frames, Hips=(heading + 0.04 * time) * [0, 1, 0]), start + time * [0.01, 0.002, 0.03]
    )


@pytest.mark.parametrize("rig", RIGS)
def test_a_dancer_is_turned_about_the_origin_and_then_shifted_in_body_heights(rig):
    motion, shift = RIGS[rig](wandering(5, 1)), np.array([0.2, -0.1, 0.4])
    moved, own = Stagehand(motion).moved(motion, shift, 0.7), motion.body.roles["pelvis"]
    turned = motion.points() @ Rotation.from_euler("y", 0.7).as_matrix().T
    assert moved.points()[:, own:] == pytest.approx(turned[:, own:] + shift * motion.body.height, abs=1e-5)
    assert np.array_equal(moved.points()[:, :own], motion.points()[:, :own])


def test_a_shift_for_each_frame_is_in_the_stages_axes_whatever_the_files():
    motion = z_up(figure(2))
    moved = Stagehand(motion).moved(motion, np.array([[0, 0, 0], [0.1, 0.2, 0.3]]))
    moves = (moved.points() - motion.points()) / motion.body.height
    assert np.allclose(moves, [[[0, 0, 0]], [[0.1, -0.3, 0.2]]], atol=1e-6)


def test_a_rig_that_cannot_slide_is_only_turned():
    motion = lone_joint()
    moved = Stagehand(motion).moved(motion, np.ones(3), 0.5)
    turn = turns(moved, "tip") * turns(motion, "tip").inv()
    assert np.allclose(turn.as_rotvec(), 0.5 * np.array(motion.body.up), atol=1e-6)


@pytest.mark.parametrize("rig", RIGS)
def test_a_later_step_starts_where_the_earlier_was_heading_at_its_own_height(rig):
    """Only the two frames beside the join count. Half a frame from it, the headings are 0.62 and −1.02."""
    earlier = RIGS[rig](circling(4, [1, 0, 2], 0.48).at(np.array([0.0, 0, 2, 3]), 30))
    later = RIGS[rig](circling(3, [-3, 0.1, 1], -1).at(np.array([0.0, 1, 1]), 30))
    made = Stagehand(earlier).following(earlier, later)
    turn = Rotation.from_euler("y", 1.64)
    first = np.array([1.035, 0, 2.105]) + turn.apply([0.005, 1.03, 0.015])
    assert places(made, "pelvis")[0, 0] == pytest.approx(first, abs=1e-5)
    assert made.body.heading(made.points()) == pytest.approx([0.64, 0.68, 0.68], abs=1e-5)


@pytest.mark.parametrize(("frames", "gain"), [(1, 0), (2, 2)])
def test_the_shortest_steps_meet_too(frames, gain):
    """A lone frame has no velocity to carry on."""
    earlier, later = (shifted(walking_to([0, 0, 0.1], frames), start) for start in ([1, 0, 2], [5, 0, 7]))
    made = Stagehand(earlier).following(earlier, later)
    assert made.translations[0, 0] == pytest.approx([1, 0.93, 2 + 0.1 * gain], abs=1e-5)
