"""The woman and the man dance the same steps, and differ in four ways."""

import numpy as np

from buyofu_studio.numerics.arrays import lengths, unit
from tests.demo.measures import axes, place, seen_from, speed, stops


def way_to_the_shoulder(performance):
    """The frames of the first move of 担いで, for each cycle."""
    return [slice(start, (start + end) // 2) for start, end, name in performance.steps if name == "担いで"]


def test_build(both):
    def shoulders_to_hips(motion):
        shoulders, hips = (seen_from(motion, f"Right{part}", f"Left{part}")[0] for part in ("Arm", "UpLeg"))
        return lengths(shoulders) / lengths(hips)

    woman, man = (performance.motion for performance in both)
    assert man.body.height > woman.body.height + 10
    assert shoulders_to_hips(man) > 1.15 * shoulders_to_hips(woman)


def test_timing(both):
    def share_at_rest(motion):
        return (speed(motion, place(motion, "RightHand")) < 3).mean()

    woman, man = both
    assert [name for *_, name in woman.steps] == [name for *_, name in man.steps]
    assert woman.motion.seconds > man.motion.seconds + 1
    assert share_at_rest(man.motion) > 1.1 * share_at_rest(woman.motion)


def test_stop_poses(both):
    def at_stops(performance):
        motion, frames = performance.motion, stops(performance)
        elbows = lengths(place(motion, "LeftForeArm") - place(motion, "RightForeArm"))
        stance = seen_from(motion, "Hips", "LeftFoot")[:, 0] - seen_from(motion, "Hips", "RightFoot")[:, 0]
        toes_out = np.cross(axes(motion, "RightToeBase")[..., 2], axes(motion, "LeftToeBase")[..., 2])[:, 1]
        sizes = np.array([elbows, stance, place(motion, "Hips")[:, 1]]) / motion.body.height
        return *sizes[:, frames].mean(axis=1), toes_out[frames]

    (her_elbows, her_stance, her_hips, her_toes), (elbows, stance, hips, toes) = map(at_stops, both)
    assert elbows > 1.15 * her_elbows
    assert stance > 1.5 * her_stance
    assert hips < her_hips - 0.01
    assert her_toes.max() < 0 < toes.min()


def test_the_way_between_stops(both):
    def manner(performance, way):
        motion = performance.motion
        path = seen_from(motion, "Spine2", "RightHand")[way]
        chord = path[-1] - path[0]
        curve = lengths(np.cross(path - path[0], unit(chord))).max() / lengths(chord)
        pace = speed(motion, path)
        moving = np.flatnonzero(pace > 0.05 * pace.max())
        fastest = (pace.argmax() - moving[0]) / np.ptp(moving)
        turning = speed(motion, seen_from(motion, "RightForeArm", "RightHandMiddle1")[way])
        lag = np.diff([np.average(np.arange(len(pace)), weights=rate) for rate in (pace, turning)])[0]
        return curve, fastest, lag / motion.fps

    her, his = (np.mean([manner(one, way) for way in way_to_the_shoulder(one)], axis=0) for one in both)
    assert her[0] > 1.5 * his[0]
    assert her[1] < his[1] - 0.05
    assert her[2] > his[2] + 0.03
