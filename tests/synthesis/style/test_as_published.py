"""Nakazawa et al.'s steps and equations, each against SciPy's rotations or an answer worked by hand."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.spatial.transform import Rotation, Slerp

from buyofu_studio.errors import BuyofuError
from buyofu_studio.numerics.time_warping.dtw_path import Warping, warp_path
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.decomposition import base_share
from buyofu_studio.synthesis.style.mix import Method, Mix
from buyofu_studio.synthesis.style.pairing import pair_up
from tests.synthesis.blends import (
    angles,
)
from tests.synthesis.figures import (
    figure,
    swung,
    turns,
    wandering,
)

PUBLISHED = Method(as_published=True)
STOPS = [(30, 22), (58, 40), (80, 85)]
ANCHORS = np.array([(0, 0), *STOPS, (99, 119)])
BOTH = pytest.mark.parametrize("as_published", [False, True])


@cache
def matched(as_published=True):
    pair = pair_up(wandering(100, 1), wandering(120, 2), Method(as_published))
    return pair.realigned(pair.alignment.with_stops(STOPS))


def between(first, second, share):
    return first * Rotation.from_rotvec((first.inv() * second).as_rotvec() * share)


def base_and_style(motion, joint, start, end):
    """Equations 6 and 7."""
    own = turns(motion, joint)[start : end + 1]
    base = Slerp([start, end], own[[0, -1]])(np.arange(start, end + 1))
    return base, base.inv() * own


def test_the_second_dancer_is_given_the_first_ones_bones():
    a = figure(150, LeftArm=swung(40, 100))
    tall = replace(a, skeleton=replace(a.skeleton, offsets=a.skeleton.offsets * np.float32(1.3)))
    pair = pair_up(a, tall, PUBLISHED)
    assert pair.b.skeleton is a.skeleton
    assert angles(pair.b.rotations, a.rotations).max() < 1e-3


@pytest.mark.parametrize(("alpha", "beta"), [(0.5, -8), (0.95, -300)])
@pytest.mark.parametrize("ends", [["left_wrist"], ["left_wrist", "left_foot", "right_wrist", "right_foot"]])
def test_frames_are_matched_by_the_velocities_of_hands_and_feet_alone(ends, alpha, beta):
    takes = [
        replace(take, translations=np.repeat(take.translations[:1], len(take), axis=0))
        for take in (wandering(60, 3), wandering(75, 4))
    ]

    def velocities(motion):
        points = motion.positions()[:, [motion.body.roles[role] for role in ends]]
        rows = np.gradient(points.reshape(len(motion), -1), axis=0)
        return rows / np.linalg.norm(rows, axis=1).max()

    path = warp_path(*map(velocities, takes), Warping(alpha, beta))
    found = pair_up(*takes, Method(True, ends[0] if len(ends) == 1 else "whole_body", alpha, beta)).alignment
    assert found.path.tolist() == [path[path[:, 0] == frame, 1].max() for frame in range(60)]


@BOTH
def test_stops_lie_where_neighbouring_bells_of_speed_cross(as_published):
    a, b = figure(150, LeftArm=swung(30, 70, 120)), figure(160, LeftArm=swung(40, 80, 124, frames=160))
    stops = pair_up(a, b, Method(as_published)).alignment.stops
    assert np.array(stops) == pytest.approx(np.array([(50, 60), (95, 102)]), abs=2)


@BOTH
@pytest.mark.parametrize("order", [1, -1])
def test_stops_come_from_both_dancers_speeds(as_published, order):
    """One dancer keeps still, and the other's two movements have to be told apart whichever is first."""
    takes = figure(150), figure(150, LeftArm=swung(45, 105))
    (stop,) = pair_up(*takes[::order], Method(as_published, by_steps=False)).alignment.stops
    assert stop[::order][1] == pytest.approx(75, abs=4)


@BOTH
def test_stops_can_be_found_from_one_part(as_published):
    take = figure(150, LeftArm=swung(30, 70, 120), RightArm=swung(50, 100))
    for part, frames in (("left_wrist", [50, 95]), ("right_arm", [75]), ("left_foot", [])):
        stops = pair_up(take, take, Method(as_published, part)).alignment.stops
        assert [frame for frame, _ in stops] == pytest.approx(frames, abs=1)


def test_a_part_that_the_rig_lacks_is_named():
    take = figure(9)
    roles = {role: point for role, point in take.body.roles.items() if role != "left_wrist"}
    take = replace(take, given_body=replace(take.body, roles=roles))
    with pytest.raises(BuyofuError, match="Left wrist"):
        pair_up(take, take, Method(stops_from="left_wrist"))


def test_the_base_turns_at_one_speed_and_the_style_is_what_remains():
    pair = matched()
    base, style = base_and_style(pair.a, "LeftUpLeg", 30, 58)
    made = turns(Blend(pair, Mix(0, strength=0)).render(), "LeftUpLeg")[30:59]
    assert (made.inv() * base).magnitude().max() < 1e-5
    joint = pair.a.skeleton.names.index("LeftUpLeg")
    assert pair.split[0].turns[30:59, joint] == pytest.approx(style.as_rotvec(), abs=1e-5)


def test_our_base_gathers_speed_over_the_first_fifth_and_loses_it_over_the_last():
    shares = base_share(np.array([0, 0.1, 0.2, 0.5, 0.9, 1]), matched(False).split[0].ramp)
    assert shares == pytest.approx([0, 1 / 32, 1 / 8, 0.5, 31 / 32, 1])


@pytest.mark.parametrize("joint", ["LeftArm", "LeftUpLeg"])
def test_a_frame_of_the_blend_is_equation_10(joint):
    """Halfway from the first stop to the second, both takes are at whole frames: 44 and 31."""
    pair, ratio = matched(), 0.3
    poses = [between(turns(pair.a, joint)[a], turns(pair.b, joint)[b], ratio) for a, b in STOPS[:2]]
    styles = base_and_style(pair.a, joint, 30, 58)[1][14], base_and_style(pair.b, joint, 22, 40)[1][9]
    wanted = between(*poses, 0.5) * between(*styles, ratio)
    made = Blend(pair, Mix(ratio)).at(np.array([0.7 * 44 + 0.3 * 31]))
    assert (turns(made, joint)[0].inv() * wanted).magnitude() < 1e-5


def test_the_place_at_a_stop_is_equation_8_whatever_the_other_stops_ratios():
    pair = matched()
    blend = Blend(pair, Mix(0.2, stops={30: 0.9, 58: 0.6}))
    made = blend.at(blend.frame_of(ANCHORS[1:4, 0])).translations
    for place, (a, b), ratio in zip(made, STOPS, (0.9, 0.6, 0.2), strict=True):
        assert place == pytest.approx(
            (1 - ratio) * pair.a.translations[a] + ratio * pair.b.translations[b], abs=1e-5
        )


@BOTH
def test_each_stop_comes_at_the_mix_of_its_own_two_times(as_published):
    blend = Blend(matched(as_published), Mix(0, stops={58: 1, 80: 0.4}))
    assert blend.frame_of(ANCHORS[:, 0]) == pytest.approx([0, 30, 40, 82, 99])
    blend = Blend(matched(as_published), Mix(1, stops={30: 0.5}))
    assert blend.frame_of(ANCHORS[:, 0]) == pytest.approx([0, 26, 40, 85, 119])


def test_stops_that_would_change_places_give_way_to_each_other():
    """The second would come at 31, a frame after the first, and then at 26, so they part around 30."""
    assert Blend(matched(), Mix(0, stops={58: 1.5})).frame_of(ANCHORS[:, 0]) == pytest.approx(
        [0, 30, 31, 80, 99]
    )
    frames = Blend(matched(), Mix(0, stops={30: -0.5, 58: 1.5})).frame_of(ANCHORS[:, 0])
    assert frames == pytest.approx([0, 25.5, 39.5, 80, 99])


def test_only_our_timing_holds_back_an_exaggerated_span():
    """At 1.5 the second span is 28 − 1.5 × 10 = 13 frames, and ours is three quarters of B's 18."""
    paper, ours = (np.diff(Blend(matched(way), Mix(1.5)).frame_of(ANCHORS[:, 0])) for way in (True, False))
    assert paper == pytest.approx([18, 13, 56.5, 41.5])
    assert ours / ours[0] * 18 == pytest.approx([18, 13.5, 56.5, 41.5])


@pytest.mark.parametrize(
    ("as_published", "part", "joint"),
    [(True, "left_leg", "LeftUpLeg"), (True, "trunk", "Spine"), (False, "left_arm", "LeftArm")],
)
def test_a_ratio_for_one_part_at_one_stop_moves_that_part_there_alone(as_published, part, joint):
    pair = matched(as_published)
    made = Blend(pair, Mix(0, part_stops={part: {58: 1}})).render()
    assert (turns(made, joint)[40].inv() * turns(pair.b, joint)[40]).magnitude() < 1e-5
    changed = angles(made.rotations, pair.a.rotations) > 1e-3
    assert [made.skeleton.names[n] for n in np.flatnonzero(changed.any(axis=0))] == [joint]
    assert not changed[:31].any()
    assert not changed[80:].any()


def test_as_published_a_part_keeps_its_dancers_stop_times_within_the_bodys_length():
    pair = matched()
    made = Blend(pair, Mix(0, parts={"left_leg": 1})).at(ANCHORS[:, 1] * 99 / 119)
    assert (
        turns(made, "LeftUpLeg").inv() * turns(pair.b, "LeftUpLeg")[ANCHORS[:, 1]]
    ).magnitude().max() < 1e-5


@pytest.mark.parametrize(("in_b", "arrival"), [(60, 55), (40, 45), (95, 65)])
def test_our_arm_is_late_where_its_dancer_is_late(in_b, arrival):
    """B's stop is a tenth of the take from A's, so the arm's is a tenth of a span away, and 0.3 at most."""
    pair = pair_up(wandering(101, 1), wandering(101, 2))
    pair = pair.realigned(pair.alignment.with_stops([(50, in_b)]))
    made = Blend(pair, Mix(0, parts={"left_arm": 1})).render()
    assert (turns(made, "LeftArm")[arrival].inv() * turns(pair.b, "LeftArm")[in_b]).magnitude() < 1e-5
    assert (turns(made, "RightArm").inv() * turns(pair.a, "RightArm")).magnitude().max() < 1e-5
