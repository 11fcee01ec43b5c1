"""The parts of a join, against answers worked by hand."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from buyofu_studio.numerics.arrays import lengths
from buyofu_studio.progress import silent
from buyofu_studio.synthesis import joins
from buyofu_studio.synthesis.joins import joined
from buyofu_studio.synthesis.placing import Stagehand
from tests.synthesis.figures import (
    rod,
    turns,
)

TIME = np.arange(40)[:, None, None] - 19.5
FPS = 120


def closed(values, join=20, fade=10, is_lone=False):
    joins._close(values, joins._PLACES, join, fade, is_lone=is_lone)
    return values


def leaping(*leaps, frames=400, jolts=()):
    """The rod, which leaps along X by so many metres before each of these frames.

    A jolt is a frame, and an acceleration in heights a second squared: for that frame the rod is out along Z.
    """
    way = np.zeros((frames, 3))
    for frame, metres in leaps:
        way[frame:, 0] += metres
    for frame, acceleration in jolts:
        way[frame, 2] = acceleration / FPS**2
    return rod(way, fps=FPS)


def smoothed(motion, *at, bounds=None):
    return joined(motion, at, bounds or [0, *at, len(motion)], Stagehand(motion), silent)


def reach(made, motion, frames=slice(None)):
    """How many frames on each side of a join have been moved along X."""
    return (np.abs(made.points() - motion.points())[frames, 1, 0] > 1e-7).sum() / 2


@pytest.fixture
def measuring(monkeypatch):
    """Has each attempt at a join between held poses measure the next of these ratios."""

    def script(*ratios):
        readings = iter([0, *ratios, 0])
        monkeypatch.setattr(
            joins, "_accelerations", lambda made, _: 0.2 * next(readings) * np.ones(len(made))
        )

    return script


def test_a_jump_is_shared_out_along_a_smooth_step():
    share = np.clip(0.5 + TIME / 20, 0, 1)
    assert closed(0.3 * TIME + 4 * (TIME > 0)) == pytest.approx(0.3 * TIME + 4 * share**2 * (3 - 2 * share))


def test_a_corner_is_rounded_by_a_parabola():
    assert closed(np.abs(TIME)) == pytest.approx(np.where(np.abs(TIME) < 6, 3 + TIME**2 / 12, np.abs(TIME)))


@pytest.mark.parametrize(("join", "is_lone"), [(1, False), (2, False), (39, True)])
def test_a_steady_movement_is_left_alone_at_either_end_of_the_dance(join, is_lone):
    assert closed(0.3 * TIME, join, is_lone=is_lone) == pytest.approx(0.3 * TIME)


def test_two_frames_before_a_join_are_enough_to_show_a_corner():
    assert closed(np.abs(TIME[18:]), join=2) == pytest.approx(closed(np.abs(TIME))[18:])


def test_a_lone_frame_takes_no_velocity_from_the_join_after_it():
    """Two jumps are then two smooth steps. The second still finds the first one's slope, hence the slack."""
    motion = leaping((20, 1), (21, 1), frames=40)
    made = joins._faded(motion, np.array([20, 21]), np.array([10.0, 10]), silent).translations[:, 0, 0]
    share = np.clip(0.5 + (TIME.ravel()[:, None] - [0, 1]) / 20, 0, 1)
    assert made == pytest.approx((3 * share**2 - 2 * share**3).sum(axis=1), abs=0.02)


def test_rotations_are_joined_as_places_are():
    angle = (0.02 * np.abs(TIME) + 0.5 * (TIME > 0)).ravel()
    made = joins._faded(rod(np.outer(angle, [1, 0, 0]), angle), np.array([20]), np.array([10.0]), silent)
    assert turns(made, "rod").as_rotvec()[:, 1] == pytest.approx(made.translations[:, 0, 0], abs=1e-5)
    assert made.translations[:, 0, 0] == pytest.approx(closed(angle[:, None, None]).ravel(), abs=1e-5)


def test_blurring_leaves_a_steady_movement_alone_to_its_ends():
    assert joins._blurred(TIME.copy(), 2.5) == pytest.approx(TIME)


@pytest.mark.parametrize("width", [0.7, 2])
def test_the_blur_is_whole_at_the_join_and_gone_at_the_ends_of_the_fade(width):
    """A Gaussian raises a parabola by its variance, so what is added shows the share: a Hann window."""
    curve = 1e-3 * (np.arange(100) - 45) ** 2
    motion = rod(np.outer(curve, [1, 0, 0]), curve / 4)
    motion = replace(motion, rotations=motion.rotations * np.float32([1, -1] * 50)[:, None, None])
    made = joins._calmed(motion, np.array([50]), np.array([30.0]), np.array([width]))
    added = 1e-3 * width**2 * np.pad(np.hanning(121)[1::2], 20)
    assert made.translations[:, 0, 0] - curve == pytest.approx(added, abs=1e-5 * width**2)
    assert 4 * turns(made, "rod").as_rotvec()[:, 1] - curve == pytest.approx(added, abs=2e-5 * width**2)
    assert lengths(made.rotations) == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize("block", [3, 100])
def test_acceleration_is_that_of_the_hardest_pressed_point_in_body_heights(block, monkeypatch):
    """The rod falls, while its tip goes round at 3 radians a second."""
    monkeypatch.setattr(joins, "_BLOCK", block)
    seconds = np.arange(9) / 30
    found = joins._accelerations(rod(np.outer(seconds**2, [0, -6, 0]), 3 * seconds), silent)
    assert found == pytest.approx([0, *[np.hypot(12, 9) / 2] * 7, 0], rel=1e-3)


def test_a_dance_without_joins_is_left_as_it_is():
    motion = leaping((200, 1))
    assert smoothed(motion) is motion


@pytest.mark.parametrize(("metres", "seconds"), [(0.02, 0.12), (0.32, 0.2), (0.98, 0.35)])
def test_a_fade_grows_as_the_root_of_the_jump(metres, seconds):
    motion = leaping((200, metres), jolts=[(5, 50)])
    assert reach(smoothed(motion, 200), motion) == round(seconds * FPS)


def test_the_jump_is_that_of_the_point_that_moves_most():
    """A turn of 60° takes the tip a metre, or half a height."""
    motion = rod(leaping(jolts=[(5, 50)]).translations[:, 0], np.pi / 3 * (np.arange(400) >= 200), FPS)
    assert reach(smoothed(motion, 200), motion) == pytest.approx(0.5 * 0.5**0.5 * FPS, abs=1.5)


def test_a_fade_covers_two_frames_on_each_side_however_slow_the_rate():
    motion = replace(leaping((200, 0.02)), fps=2)
    assert reach(smoothed(motion, 200), motion) == 2


@pytest.mark.parametrize("jolt_at", [105, 295])
@pytest.mark.parametrize(("ratio", "frames"), [(1.25, 24), (1.35, 34)])
def test_a_fade_is_lengthened_once_it_is_harder_than_either_step_allows(jolt_at, ratio, frames):
    """A smooth step of 0.16 heights in 0.4 s peaks at 6, and at 5.625 a frame and a half from its end.

    The harder jolts of the steps beyond these two earn nothing.
    """
    motion = leaping((200, 0.32), jolts=[(5, 50), (jolt_at, 5.625 / ratio), (395, 50)])
    assert reach(smoothed(motion, 200, bounds=[0, 100, 200, 300, 400]), motion) == frames


def test_a_fade_that_reaches_a_third_step_leaves_it_its_own_jolts():
    motion = leaping((200, 0.32), jolts=[(100, 5), (215, 50)])
    assert reach(smoothed(motion, 200, bounds=[0, 200, 210, 400]), motion) == 24


def test_held_poses_are_joined_gently():
    """From 6 to 1.3 × 0.2 takes a fade 4.8 times as long, which is five lengthenings."""
    motion = leaping((200, 0.32))
    assert reach(smoothed(motion, 200), motion) == pytest.approx(24 * 1.4**5, abs=1)


@pytest.mark.parametrize(
    ("ratios", "lengthenings"),
    [([9, 8, 7, 6, 5, 4, 3, 2], 7), ([5, 4, 3, 2.95, 2.92, 4, 5, 6], 2), ([5, 4, 3, 2.9, 4, 5, 6, 7], 3)],
)
def test_where_no_fade_will_do_a_longer_one_has_to_be_clearly_better(measuring, ratios, lengthenings):
    measuring(*ratios)
    motion = leaping((200, 0.02))
    assert reach(smoothed(motion, 200), motion) == pytest.approx(14.4 * 1.4**lengthenings, abs=1)


def test_each_join_stops_growing_as_soon_as_it_will_do(measuring):
    measuring(*(np.repeat([first, 9], 200) for first in [1.31] + [1.29] * 7))
    motion = leaping((50, 0.02), (380, 0.02))
    made = smoothed(motion, 50, 380)
    assert (reach(made, motion, slice(200)), reach(made, motion, slice(200, None))) == (20, 14)


def test_a_fade_is_blurred_by_a_twenty_fifth_of_what_it_has_grown(measuring):
    measuring(9, 8, 7, 6, 5, 4, 3, 1)
    motion = leaping(jolts=[(203, FPS**2)])
    bell = norm.pdf(np.arange(-3, 4), scale=14.4 * (1.4**7 - 1) / 25)
    assert smoothed(motion, 200).translations[200:207, 0, 2] == pytest.approx(bell, abs=0.002)
