from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from buyofu_studio import read_motion
from buyofu_studio.errors import BuyofuError
from buyofu_studio.motion.track import track_of
from buyofu_studio.numerics.arrays import lengths
from buyofu_studio.synthesis.composing import Step, compose, cutter_for, retimed
from buyofu_studio.synthesis.footing import feet_of
from tests.motion import stick_figure
from tests.support import dancers
from tests.synthesis.figures import (
    calibrated,
    figure,
    hung,
    lone_joint,
    rod,
    shifted,
    turns,
    walking_to,
    wandering,
    with_body,
    z_up,
)


def peak(motion):
    return lengths(np.diff(motion.points()[:, list(motion.body.members)], 2, axis=0)).max()


def acceleration_ratio(steps):
    """The dance's peak, to that of its steps as each is played alone on the same skeleton."""
    made, bounds = compose(steps)
    base = steps[0].motion
    alone = [cutter_for(s.motion, base, mirrored=s.mirrored)(s.start, s.end) for s in steps]
    played = [
        retimed(cut, end - start, base.fps) for cut, (start, end) in zip(alone, pairwise(bounds), strict=True)
    ]
    return peak(made) / max(map(peak, played))


def random_steps(motions, chance, seconds):
    """Two to four stretches of about `seconds`, and of three frames or more, mirrored and at any tempo."""
    steps = []
    for _ in range(chance.integers(2, 5)):
        motion, tempo = motions[chance.integers(len(motions))], chance.choice([0.5, 1, 1, 1.5, 2])
        rate = min(motion.fps, steps[0].motion.fps if steps else np.inf)
        played = max(seconds * chance.uniform(0.5, 1.5), 3 / rate)
        length = min(max(int(np.ceil(played * tempo * motion.fps)), 3), len(motion) - 2)
        start = int(chance.integers(1, len(motion) - length))
        steps.append(Step(motion, start, start + length, chance.random() < 0.3, tempo))
    return steps


def demo_steps(dancer, *numbers):
    performance = dancers()[dancer]
    return [Step(performance.motion, *performance.steps[number][:2]) for number in numbers]


def sliding(motion):
    """Body heights that feet travel while they are on the floor."""
    feet = feet_of(motion)
    is_down = feet[1:, ..., 1].min(axis=2) < feet[1:, ..., 1].min(axis=(1, 2))[:, None] + 0.008
    return (lengths(np.diff(feet, axis=0)[..., ::2]).min(axis=2) * is_down).sum()


def test_a_step_lasts_its_frames_at_its_takes_rate_and_its_own_tempo():
    assert Step(figure(60), 10, 55, tempo=0.5).seconds == 3


def test_a_step_runs_only_into_the_very_next_frames_danced_alike():
    first = Step(figure(60), 10, 20)
    following = replace(first, start=20, end=45)
    assert first.runs_into(following)
    for change in ({"start": 21}, {"mirrored": True}, {"tempo": 2}, {"motion": figure(60)}):
        assert not first.runs_into(replace(following, **change))


def test_a_takes_own_steps_in_their_own_order_give_it_back():
    motion = wandering(30, 1)
    made, bounds = compose([Step(motion, 2, 9), Step(motion, 9, 10), Step(motion, 10, 30)])
    assert bounds == [0, 7, 8, 28]
    assert np.array_equal(made.points(), motion.points()[2:])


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


def test_every_step_gets_a_frame_at_the_first_steps_rate():
    walk = rod(np.zeros((40, 3)))
    made, bounds = compose([Step(walk, 0, 1, tempo=4), Step(replace(walk, fps=120), 0, 40)])
    assert (bounds, made.fps) == ([0, 1, 11], 30)


def test_a_third_step_carries_on_from_the_second():
    walk = rod(np.outer(np.arange(9), [0, 0, 0.1]))
    made, _ = compose([Step(walk, 0, 5), Step(walk, 2, 6), Step(walk, 6, 8), Step(walk, 1, 4)])
    assert made.translations[:, 0, 2] == pytest.approx(0.1 * np.arange(14), abs=1e-5)


def test_retiming_follows_a_natural_spline_whatever_the_signs_of_the_quaternions():
    """Through 0, 1, 0 that is 1.5 t − 0.5 t³."""
    motion = rod(np.outer([0, 1, 0], [1, 0, 0]), [0, 0.1, 0])
    made = retimed(replace(motion, rotations=motion.rotations * np.float32([[[1]], [[-1]], [[1]]])), 5, 60)
    wanted = np.array([0, 0.6875, 1, 0.6875, 0])
    assert (made.fps, made.translations[:, 0, 0]) == (60, pytest.approx(wanted))
    assert turns(made, "rod").as_rotvec()[:, 1] == pytest.approx(0.1 * wanted, abs=1e-4)


def test_one_frame_is_held_and_two_are_joined_by_a_line():
    motion = rod(np.outer([1, 2], [1, 0, 0]))
    assert retimed(motion.cut(0, 1), 3, 30).translations[:, 0, 0].tolist() == [1, 1, 1]
    assert retimed(motion, 3, 30).translations[:, 0, 0].tolist() == [1, 1.5, 2]


def test_a_step_of_the_same_rig_is_only_put_on_the_first_ones_floor():
    base, other = with_body(figure(3), floor=0.1), wandering(9, 1)
    cut = cutter_for(with_body(shifted(other, [0, 0.5, 0]), floor=0.5), base, mirrored=False)(2, 7)
    assert cut.points() == pytest.approx(shifted(other, [0, 0.1, 0]).points()[2:7], abs=1e-5)
    assert cut.body is base.body


@pytest.mark.parametrize("change", [z_up, hung])
def test_a_step_with_other_axes_or_another_rig_is_carried_over(change):
    base = figure(4, LeftArm=[0, 0, 0.5])
    cut = cutter_for(change(base), base, mirrored=False)(0, 4)
    assert cut.points() == pytest.approx(base.points(), abs=1e-3)


def test_a_mirrored_step_raises_the_other_arm():
    motion = figure(4, LeftArm=[0, 0, 0.5])
    made, _ = compose([Step(motion, 0, 4, mirrored=True)])
    assert made.points() == pytest.approx(figure(4, RightArm=[0, 0, -0.5]).points(), abs=1e-3)


def test_a_calibration_pose_is_left_out_of_a_step_that_is_retimed_or_joined():
    still = figure(8)
    posed = calibrated(still)
    for steps in ([Step(posed, 0, 8, tempo=2)], [Step(posed, 0, 8)] * 2, [Step(posed, 0, 2, tempo=0.5)]):
        assert np.allclose(compose(steps)[0].points(), still.points()[0], atol=1e-5)
    for step in (Step(posed, 0, 8), Step(posed, 0, 1, tempo=0.5)):
        assert np.allclose(compose([step])[0].points()[0], posed.points()[0], atol=1e-5)


@pytest.mark.parametrize(
    ("other", "cause"),
    [(stick_figure.as_markers(figure(5)), "^odd is a take of markers"), (lone_joint(), "^odd: .*differ")],
)
def test_a_step_that_cannot_be_danced_is_refused_by_the_name_of_its_take(other, cause):
    with pytest.raises(BuyofuError, match=cause):
        compose([Step(figure(5), 0, 5, take_name="sound"), Step(other, 0, 5, take_name="odd")])


def test_each_step_carries_on_in_place_and_facing_and_is_itself_away_from_the_joins():
    steps = demo_steps(0, 9, 2, 2, 14, 5)
    made, bounds = compose(steps)
    track, source = track_of(made, made.fps), track_of(steps[0].motion, made.fps)
    for join in bounds[1:-1]:
        assert lengths(track.travel[join] - track.travel[join - 1]) < 0.01
        assert abs(track.heading[join] - track.heading[join - 1]) < 0.03
    for step, start in zip(steps, bounds, strict=False):
        half = (step.end - step.start) // 2
        assert track.points[start + half] == pytest.approx(source.points[step.start + half], abs=0.005)


def test_feet_hardly_slide_or_sink():
    steps = demo_steps(0, *np.random.default_rng(0).permutation(16))
    made, _ = compose(steps)
    own = sum(sliding(step.motion.cut(step.start, step.end)) for step in steps)
    assert (sliding(made) - own) / (len(steps) - 1) < 0.02
    assert feet_of(made)[..., 1].min() > feet_of(steps[0].motion)[..., 1].min() - 0.005


def test_a_calibration_pose_is_danced_only_in_a_take_that_is_given_back():
    take = dancers()[0].motion
    rotations = take.rotations.copy()
    rotations[0] = 0, 0, 0, 1
    posed = replace(take, rotations=rotations)
    assert np.array_equal(compose([Step(posed, 0, 50), Step(posed, 50, 90)])[0].rotations, rotations[:90])
    assert peak(compose([Step(posed, 0, 150)] * 2)[0]) < 1.5 * peak(take.cut(1, 150))


@pytest.mark.parametrize("frames", [(1, 1), (1, 1, 1), (2, 1, 40), (40, 1, 2, 1)])
def test_steps_of_a_frame_or_two_make_no_pop(frames):
    take = dancers()[0].motion
    made, _ = compose([Step(take, 170 * n, 170 * n + length) for n, length in enumerate(frames, 1)])
    assert len(made) == sum(frames)
    assert lengths(np.diff(made.points(), axis=0)).max() < 0.05 * take.body.height


def test_the_demo_joins_gently():
    chance = np.random.default_rng(0)
    for _ in range(8):
        assert (
            acceleration_ratio(demo_steps(0, chance.integers(16)) + demo_steps(1, chance.integers(16))) < 1.5
        )
    for seconds in (0.3, 1.5) * 5:
        assert acceleration_ratio(random_steps([d.motion for d in dancers()], chance, seconds)) < 1.5


@pytest.fixture(scope="module")
def dances(data):
    return [
        read_motion(path) for folder in ("dances", "steps") for path in sorted(data.glob(f"{folder}/*.gz"))
    ]


@pytest.mark.parametrize("seconds", [0.1, 0.4, 2])
def test_real_dances_join_gently(dances, seconds):
    chance = np.random.default_rng(0)
    assert max(acceleration_ratio(random_steps(dances, chance, seconds)) for _ in range(25)) < 1.5


def test_a_static_root_stays_where_it_is(data):
    take = read_motion(data / "dances" / "bandai_dance-short_normal_001.bvh.gz")
    made, _ = compose([Step(take, 200, 260), Step(take, 20, 80), Step(take, 100, 160, mirrored=True)])
    assert np.ptp(made.points()[:, 0], axis=0).max() < 1e-4 * take.body.height
