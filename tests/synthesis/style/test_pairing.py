from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.errors import BuyofuError
from buyofu_studio.synthesis.style import pairing
from buyofu_studio.synthesis.style.mix import Method
from buyofu_studio.synthesis.style.origins import BORROWED, Origins
from buyofu_studio.synthesis.style.pairing import Spare, pair_up
from tests.motion import stick_figure
from tests.synthesis.blends import (
    matched_at,
)
from tests.synthesis.figures import (
    calibrated,
    figure,
    hung,
    lone_joint,
    rod,
    shifted,
    walking_to,
    wandering,
    z_up,
)

END_TO_END = Method(by_steps=False)


def cut_pair(frames_b, recorded, frames_a=60, stops=()):
    """B was `recorded` frames long, and has been cut to `frames_b`."""
    pair = matched_at(rod(np.zeros((frames_a, 3))), rod(np.zeros((len(frames_b), 3))), stops)
    return replace(pair, origins=(Origins.uncut(frames_a), Origins(frames_b, recorded)))


def test_a_take_at_another_rate_keeps_its_length_in_seconds():
    quick = replace(figure(121), fps=120)
    assert (len(pair_up(figure(31), quick).b), len(pair_up(quick, figure(31)).b)) == (31, 121)


def test_another_rate_keeps_both_ends_and_two_frames_at_least():
    motion = rod(np.outer(range(7), [1, 0, 0]), fps=60)
    for fps, way in ((30, [0, 2, 4, 6]), (1, [0, 6]), (61, range(7))):
        made = pairing._at_rate(motion, fps)
        assert (made.fps, made.translations[:, 0, 0]) == (fps, pytest.approx(way))


def test_a_higher_rate_does_not_stretch_the_leap_out_of_a_calibration_pose():
    posed = calibrated(figure(5))
    assert pairing._at_rate(posed, 90).points() == pytest.approx(posed.points(np.r_[0, [1] * 12]), abs=1e-5)


def test_the_same_rig_with_another_axis_up_is_stood_upright():
    upright = stick_figure.dancer()
    lying = stick_figure.dancer(Rotation.from_euler("x", 90, degrees=True))
    assert pair_up(upright, lying).b.points() == pytest.approx(upright.points(), abs=0.01)


@pytest.mark.parametrize(
    ("joint", "heights", "is_kept"), [(1, 0.9e-4, True), (1, 1.2e-4, False), (0, 1, True)]
)
def test_only_a_rig_with_the_same_bones_keeps_its_very_rotations(joint, heights, is_kept):
    """Where the root rests is no bone."""
    a, b = figure(3), wandering(3, 1)
    offsets = b.skeleton.offsets.copy()
    offsets[joint, 0] += heights * a.body.height
    made = pairing._on_rig(replace(b, skeleton=replace(b.skeleton, offsets=offsets)), a)
    assert (made.skeleton, made.body, made.rotations is b.rotations) == (a.skeleton, a.body, is_kept)


@pytest.mark.parametrize("rig", [lambda motion: motion, hung, z_up])
def test_b_starts_at_as_place_and_facing_but_at_its_own_height(rig):
    def dancing(start, heading):
        way = Rotation.from_euler("y", heading).apply(np.outer(range(6), [0.01, 0, 0.02]))
        return rig(shifted(figure(6, Hips=np.outer(heading + 0.02 * np.arange(6), [0, 1, 0])), start + way))

    pair = pair_up(dancing([1, 0, 2], 0.4), dancing([-3, 0.2, 1], -1.5), END_TO_END)
    assert pair.b.points() == pytest.approx(dancing([1, 0.2, 2], 0.4).points(), abs=1e-4)


def test_a_rig_with_the_same_names_but_other_sliding_joints_is_carried_over():
    a = figure(3)
    b = replace(
        a,
        skeleton=replace(a.skeleton, channels=(*a.skeleton.channels[:1] * 2, *a.skeleton.channels[2:])),
        translations=np.insert(a.translations, 1, a.skeleton.offsets[1], axis=1),
    )
    assert pairing._on_rig(b, a).translations == pytest.approx(a.translations, abs=1e-4)


def test_two_frames_are_enough():
    assert pair_up(figure(2), figure(2)).anchors.tolist() == [[0, 0], [1, 1]]


def test_a_calibration_pose_says_nothing_of_where_a_take_starts():
    b = shifted(figure(6), np.outer(np.arange(6) > 0, [2, 0, 1]))
    assert pairing._placed(b, figure(6)).points()[1:] == pytest.approx(figure(5).points(), abs=1e-5)


def test_a_rig_that_cannot_slide_is_still_turned_to_face_like_a():
    def fixed(heading):
        motion = figure(3, Hips=[0, heading, 0])
        skeleton = replace(motion.skeleton, channels=((),) * len(motion.skeleton))
        return replace(motion, skeleton=skeleton, translations=motion.translations[:, :0])

    assert pairing._placed(fixed(1), fixed(0.2)).points() == pytest.approx(fixed(0.2).points(), abs=1e-5)


def test_the_two_paths_are_apart_only_along_the_floor():
    pair = matched_at(walking_to([1, 0, 0], 11), walking_to([0, 5, 2], 21), [(2, 10)])
    assert pair.apart == pytest.approx(np.array([[0, 0, 0], [-0.2, 0, 1], [-1, 0, 2]]), abs=1e-6)


def test_b_leads_where_the_course_is_ahead_of_an_even_pace():
    pair = matched_at(figure(5), figure(9), path=np.array([0.0, 4.2, 6.2, 7.1, 8]))
    assert pair.course == pytest.approx([0, 4, 6, 7, 8])
    assert pair.leads == pytest.approx([0, 0.25, 0.25, 0.125, 0])


def test_bs_steps_are_counted_at_as_rate_and_only_step_against_step(monkeypatch):
    asked = []
    monkeypatch.setattr(pairing, "runs_of", lambda *_: (None, None))
    monkeypatch.setattr(pairing, "landmarks", lambda runs, steps: asked.append((runs.tolist(), steps)) or [])
    a, b = rod(np.zeros((10, 3))), rod(np.zeros((41, 3)), fps=60)
    for method in (Method(), END_TO_END, Method(as_published=True)):
        pair_up(a, b, method, steps=([(2, 8, 1)], [(8, 41, 1)]))
    whole = [[0, 10, 0, 21]]
    assert asked == [(whole, ([(2, 8, 1)], [(4, 21, 1)])), (whole, ((), ())), (whole, ((), ()))]


@pytest.mark.parametrize("order", [1, -1])
def test_either_cut_is_enough_to_give_b_its_own_lead(order, monkeypatch):
    cut = np.array([[0, 10, 0, 10], [10, 20, 30, 40]])
    monkeypatch.setattr(pairing, "runs_of", lambda *_: (cut, None)[::order])
    pair = pair_up(*[rod(np.zeros((frames, 3))) for frames in (20, 40)][::order])
    cuts = [own.is_cut for led in (pair, pair.led_by_b) for own in led.origins]
    assert cuts == [False, order == 1, order == -1, False]


def test_each_lead_is_given_its_own_steps_first(monkeypatch):
    asked, steps = [], ([(0, 5, 1)], [(2, 8, 1)])
    monkeypatch.setattr(pairing, "runs_of", lambda *_: (np.array([[0, 9, 0, 7]]), None))
    monkeypatch.setattr(pairing, "landmarks", lambda runs, steps: asked.append(steps) or [])
    pair_up(rod(np.zeros((9, 3))), rod(np.zeros((9, 3))), steps=steps)
    assert asked == [steps, steps[::-1]]


def test_spare_steps_of_both_dancers_are_listed_in_the_order_of_a():
    """B's last stretch comes after A's end. A stretch of 9 frames, or 0.3 s, is too short to list."""
    pair = cut_pair(np.r_[0:20, 31:51, 60:80], 100)
    led_by_b = replace(pair, origins=(Origins(np.r_[0:30, 45:60], 60), Origins.uncut(100)))
    wanted = Spare(1, 20, 31, 20), Spare(0, 30, 45, 30), Spare(1, 80, 100, 59)
    assert replace(pair, led_by_b=led_by_b).spares == wanted


def test_stops_are_told_and_taken_in_the_frames_of_the_recordings():
    pair = cut_pair(np.r_[0:20, [BORROWED] * 10, 50:80], 80, stops=[(5, 6), (25, 25), (40, 41)])
    assert pair.stops == ((5, 6), (25, BORROWED), (40, 61))
    assert pair.located([(5, 6), (22, 30), (50, 51)]).stops == ((5, 6), (50, 31))


def test_a_stop_in_a_turn_that_is_danced_twice_goes_to_the_one_that_is_matched():
    pair = cut_pair(np.r_[0:30, 0:30], 30)
    assert [pair.located([(frame, 10)]).stops for frame in (12, 38)] == [((12, 10),), ((38, 40),)]
    assert pairing._located([(38, 10)], pair.origins, pair.alignment.path, reach=2) == [(38, 40)]


@pytest.mark.parametrize(("miss", "stops"), [(9, [(20, 20)]), (10, [(10, 20)])])
def test_the_other_lead_takes_our_stops_where_it_matches_the_same_moments(miss, stops):
    """It matches each frame of A with one of B that is later by `miss`, and 0.3 s are 9 frames."""
    ours = cut_pair(np.arange(60), 60, stops=[(20, 20)])
    theirs = replace(ours.alignment, stops=((10, 10 + miss),), path=np.arange(60.0) + miss)
    assert list(ours.shared_with(ours.origins, theirs).stops) == stops


@pytest.mark.parametrize("side", [0, 1])
def test_the_other_lead_keeps_its_stops_where_one_take_only_copies(side):
    borrowing = np.r_[[BORROWED] * 5, 5:60]
    ours = cut_pair(borrowing if side else np.arange(60), 60)
    origins = Origins(np.arange(60) if side else borrowing, 60), Origins.uncut(60)
    stop = (2, 2) if side else (2, 57)
    assert ours.shared_with(origins, replace(ours.alignment, stops=(stop,))).stops == (stop,)


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        (stick_figure.as_markers(figure(9)), "marker"),
        (figure(9).cut(0, 1), "two frames"),
        (lone_joint(), "differ"),
    ],
)
def test_what_cannot_be_blended_is_refused_in_plain_words(other, cause):
    for takes in ((figure(9), other), (other, figure(9))):
        with pytest.raises(BuyofuError, match=cause):
            pair_up(*takes)
