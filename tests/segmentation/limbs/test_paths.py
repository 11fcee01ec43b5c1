from dataclasses import replace

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from buyofu_studio.segmentation.limbs.paths import Paths, has_part, paths_of
from buyofu_studio.segmentation.limbs.variant import AS_PUBLISHED, FULL
from tests.segmentation.exercises import take
from tests.segmentation.limbs.builders import without_knees


def test_longer_arms_draw_the_same_path():
    motion = take(("flap", 2))
    offsets = motion.skeleton.offsets.copy()
    offsets[[motion.skeleton.names.index(name) for name in ("LeftForeArm", "LeftHand")]] *= 1.4
    lanky = replace(motion, skeleton=replace(motion.skeleton, offsets=offsets))
    assert paths_of(lanky).joints["left_wrist"] == pytest.approx(
        paths_of(motion).joints["left_wrist"], abs=1e-4
    )


def test_limbs_are_rebuilt_with_the_standard_bones():
    joints = paths_of(take(("rest", 1))).joints
    for chain, bones in (
        (("shoulder", "elbow", "wrist"), [0.31, 0.18, 0.14]),
        (("hip", "knee", "foot"), [0.055, 0.245, 0.245]),
    ):
        places = [np.zeros(3), *(joints[f"right_{joint}"][0] for joint in chain)]
        assert np.linalg.norm(np.diff(places, axis=0), axis=1) == pytest.approx(bones, abs=1e-5)


def test_a_stroke_holds_both_its_ends_and_several_joints_count_as_one():
    path = np.arange(10.0)[:, None] * [1, 0, 0]
    paths = Paths(dict.fromkeys(("left_shoulder", "left_elbow", "left_wrist"), path), 30, 60, 20, FULL)
    assert [one[:, 0].tolist() for one in paths.strokes("left_wrist", [(4, 8), (19, 20)])] == [[2, 3, 4], [9]]
    assert np.linalg.norm(paths.strokes("left_arm", [(4, 8)])[0], axis=1) == pytest.approx([2, 3, 4])


def test_a_rebuilt_limb_points_as_the_dancers_does():
    motion = take(("rest", 1))
    shoulder = (
        motion.positions()[0, motion.body.roles["left_shoulder"]] - motion.body.centre(motion.positions())[0]
    )
    assert paths_of(motion).joints["left_shoulder"][0] == pytest.approx(
        0.31 * shoulder / np.linalg.norm(shoulder), abs=1e-5
    )


@pytest.mark.parametrize(("fps", "rate"), [(12, 12), (120, 30)])
def test_paths_are_sampled_at_30_hertz_at_most(fps, rate):
    assert paths_of(take(("flap", 0.5), fps=fps)).rate == rate


def test_our_paths_are_blurred_over_a_25th_of_a_second():
    motion = take(("flap", 1))
    blurred, sharp = (
        paths_of(motion, variant).joints["left_wrist"] for variant in (FULL, replace(FULL, smoothing=False))
    )
    assert blurred == pytest.approx(gaussian_filter1d(sharp, 1.2, axis=0), abs=1e-6)


def there_and_back(speed, samples, variant=FULL):
    """The strokes of a wrist at 30 Hz in a take at 100 Hz."""
    out = speed / 30 * (samples - np.abs(np.arange(2 * samples + 1) - samples))
    return Paths({"left_wrist": np.outer(out, [0, 1, 0])}, 30, 100, 7 * samples, variant).cut("left_wrist")


def test_a_turn_is_cut_at_the_frame_in_which_it_falls():
    assert there_and_back(1, 20) == [(0, 66), (66, 140)]


def test_a_creeping_limb_is_still_but_not_as_published():
    assert [len(there_and_back(speed, 150)) for speed in (0.019, 0.021)] == [1, 2]
    assert len(there_and_back(0.019, 150, AS_PUBLISHED)) == 2


def test_a_part_needs_all_of_its_own_limbs_and_no_others():
    body = without_knees(take(("rest", 0.1))).body
    assert [has_part(body, part) for part in ("upper_body", "left_wrist", "left_foot", "whole_body")] == [
        True,
        True,
        False,
        False,
    ]


def test_a_part_is_had_only_with_all_of_its_joints():
    paths = paths_of(without_knees(take(("rest", 0.1))))
    assert (paths.has("upper_body"), paths.has("whole_body")) == (True, False)


def test_only_our_cuts_let_nearly_the_farthest_point_do():
    path = np.array([[0, 0, 0], [1, 0.001, 0], [1.002, 0, 0], [1.005, -0.1, 0]])
    ours, published = (Paths({"left_wrist": path}, 30, 30, 4, variant) for variant in (FULL, AS_PUBLISHED))
    assert (ours.cut("left_wrist"), published.cut("left_wrist")) == ([(0, 1), (1, 4)], [(0, 4)])
