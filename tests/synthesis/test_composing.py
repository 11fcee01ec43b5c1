from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from buyofu_studio import read_motion
from buyofu_studio.motion.track import track_of
from buyofu_studio.numerics.arrays import lengths
from buyofu_studio.synthesis.composing import Step, compose, cutter_for, retimed
from buyofu_studio.synthesis.footing import feet_of
from tests.support import dancers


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
