"""The demo is the same every time, reads like any recording, and repeats as a person would."""

from itertools import combinations, pairwise

import numpy as np
import pytest

from buyofu_studio.demo import performances
from buyofu_studio.formats.motions.motion_files import read_motion, write_motion
from buyofu_studio.motion import FINGERS, SIDES
from buyofu_studio.numerics.arrays import lengths

JOINTS = {"shoulder": "Arm", "elbow": "ForeArm", "wrist": "Hand"}
JOINTS |= {"hip": "UpLeg", "knee": "Leg", "foot": "Foot", "toe": "ToeBase"}


def test_every_call_gives_the_same_dance(both):
    for first, second in zip(both, performances(), strict=True):
        assert first.steps == second.steps
        assert np.array_equal(first.motion.rotations, second.motion.rotations)
        assert np.array_equal(first.motion.translations, second.motion.translations)


def test_both_are_called_synthetic(both):
    assert [performance.name for performance in both] == ["Woman (synthetic)", "Man (synthetic)"]


def test_six_steps_of_two_seconds_cycle_through_the_take(performance):
    motion, steps = performance.motion, performance.steps
    names = [name for *_, name in steps]
    assert motion.fps == 60
    assert 43 < motion.seconds < 48
    assert len(set(names)) == 6
    assert names == names[:6] * 4
    assert (steps[0][0], steps[-1][1]) == (0, len(motion))
    assert all(before[1] == after[0] for before, after in pairwise(steps))
    assert all(1.7 < (end - start) / motion.fps < 2.3 for start, end, _ in steps)


def test_the_body_map_finds_everything(performance):
    body, names = performance.motion.body, performance.motion.skeleton.point_names
    limbs = {f"{side}_{role}": side.title() + joint for side in SIDES for role, joint in JOINTS.items()}
    trunk = {"pelvis": "Hips", "chest": "Spine2", "head": "Head"}
    assert {role: names[point] for role, point in body.roles.items()} == limbs | trunk
    for side in SIDES:
        for finger in FINGERS:
            expected = [f"{side.title()}Hand{finger.title()}{end}" for end in (1, 2, 3, "3 (tip)")]
            assert [names[point] for point in body.fingers[f"{side}_{finger}"]] == expected
    assert body.up == (0, 1, 0)
    assert body.floor == pytest.approx(0, abs=0.01)


def test_it_comes_back_from_a_bvh(performance, tmp_path):
    write_motion(performance.motion, tmp_path / "demo.bvh")
    back = read_motion(tmp_path / "demo.bvh")
    assert back.warnings == ()
    assert back.skeleton.point_names == performance.motion.skeleton.point_names
    assert lengths(back.points() - performance.motion.points()).max() < 0.01


def test_repeats_differ_but_resemble_each_other_more_than_other_steps(performance):
    def shape(start, end):
        places, axes = performance.motion.pose(np.linspace(start, end - 1, 30).astype(int))
        return (places - places[:, :1]) @ axes[:, 0]

    shapes = [(name, shape(start, end)) for start, end, name in performance.steps[1:]]
    apart = {True: [], False: []}
    for (name, first), (other, second) in combinations(shapes, 2):
        apart[name == other].append(lengths(first - second).mean())
    assert min(apart[True]) > 1
    assert 2 * max(apart[True]) < min(apart[False])
    assert len({end - start for start, end, _ in performance.steps[1:]}) > 3
