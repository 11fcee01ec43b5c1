from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.synthesis.style import legs
from buyofu_studio.synthesis.style.legs import legs_of
from tests.synthesis.figures import (
    FEET,
    crouching,
    figure,
    hung,
    places,
    wandering,
    with_body,
    without_roles,
)


def reached(motion, moves, turn=(0, 0, 0), may_drop=True):
    legs, rotations = legs_of(motion), motion.rotations.copy()
    pose = legs.pose(motion.translations, rotations)
    targets, axes = (
        places(motion, *FEET) + moves,
        Rotation.from_rotvec(turn).as_matrix() @ pose[1][:, legs.chain[2]],
    )
    drop = legs.reach(pose, rotations, targets, axes, may_drop)
    return replace(motion, rotations=rotations), targets, axes, drop


def knee_at(angle):
    """A thigh and a shin of length 1, with the knee closed by `angle` about X."""
    return np.array([0, -1.0, 0]), Rotation.from_rotvec([angle, 0, 0]).apply([0, -1, 0])


def closing(now, then):
    return legs._bend(*knee_at(now), np.array([1.0, 0, 0]), np.array(2 * np.cos(then / 2)))


def test_bent_legs_reach_their_targets_and_turn_their_feet():
    start = crouching(Hips=[0.1, 0.7, 0])
    made, targets, axes, drop = reached(start, [[0.05, 0.06, 0.1], [-0.03, -0.02, -0.08]], (0.2, 0.3, -0.1))
    assert places(made, *FEET) == pytest.approx(targets, abs=1.5e-3)
    assert made.pose(slice(None))[1][:, [made.body.roles[foot] for foot in FEET]] == pytest.approx(
        axes, abs=1e-4
    )
    assert drop == 0


def test_a_leg_straightens_half_of_what_it_could_and_the_body_comes_down_for_the_rest():
    start = crouching()
    hip, knee, ankle = places(start, "left_hip", "left_knee", "left_foot")[0]
    full = np.linalg.norm(knee - hip) + np.linalg.norm(ankle - knee)
    slack = (full - np.linalg.norm(ankle - hip)) / 2
    for lower, drop in ((0.9 * slack, 0), (slack + 0.03, 0.03), (1, 0.1 * full)):
        assert reached(start, [[0, -lower, 0], [0, 0, 0]])[3] == pytest.approx(drop, abs=1e-3)
    assert reached(start, [0, -1, 0], may_drop=False)[3] == 0
    made, targets, _, drop = reached(start, [0, -slack - 0.03, 0])
    assert places(made, *FEET) - [0, drop[0], 0] == pytest.approx(targets, abs=2e-3)


@pytest.mark.parametrize(("degrees", "share"), [(0, 1), (60, 0.25), (90, 0), (150, 0)])
def test_only_a_leg_that_stands_under_the_body_pulls_it_down(degrees, share):
    start = crouching()
    hip, ankle = places(start, "left_hip", "left_foot")[0]
    far = hip + Rotation.from_euler("z", degrees, degrees=True).apply([0, -3, 0])
    drop = reached(start, [far - ankle, [0, 0, 0]])[3]
    assert drop == pytest.approx(share * 0.2 * np.hypot(0.42, 0.03), abs=1e-5)


@pytest.mark.parametrize("bend", [-0.07, -0.1])
def test_a_straight_or_overstretched_knee_closes_forwards(bend):
    made, targets, _, _ = reached(crouching(bend=bend), [0, 0.15, 0])
    assert places(made, *FEET) == pytest.approx(targets, abs=0.012)
    assert (
        places(made, "left_knee", "right_knee")[..., 2] - places(made, "left_hip", "right_hip")[..., 2] > 0.2
    ).all()


def test_a_knee_near_straight_gives_way_by_half_at_a_fifth_of_a_radian():
    assert (closing(0, 0.2), closing(0.2, 0)) == pytest.approx((0.1, -0.1))
    assert closing(1.5, 2.5) == pytest.approx(1, abs=0.005)


def test_a_knee_that_is_bent_backwards_comes_through_straight_only_to_shorten_the_leg():
    """The way through is twice its angle, less as that nears a right angle. It sets in over 0.2 radians."""
    through = 2 * 0.3 * np.cos(0.3)
    assert closing(-0.3, 1.5) - closing(0.3, 1.5) == pytest.approx(through)
    assert closing(-0.3, 0.4) == pytest.approx(closing(0.3, 0.4) * (1 + through / 0.2))
    assert closing(-0.3, 0.2) == pytest.approx(closing(0.3, 0.2))
    assert closing(-2, 2.5) == pytest.approx(closing(2, 2.5))


def test_a_bowed_leg_reaches_its_span_about_its_own_hinge():
    thigh, shin, hinge = np.array([0.2, -0.5, 0.3]), np.array([-0.3, -0.2, -0.6]), np.array([1.0, 0, 0])
    bent = Rotation.from_rotvec(hinge * legs._bend(thigh, shin, hinge, np.array(0.5))).apply(shin)
    assert np.linalg.norm(thigh + bent) == pytest.approx(0.5, abs=0.002)


def test_a_span_out_of_reach_straightens_or_folds_the_knee():
    thigh, shin = knee_at(1.5)
    found = [legs._bend(thigh, shin / 2, np.array([1.0, 0, 0]), np.array(span)) for span in (9, 0.1)]
    assert found == pytest.approx([-1.5, np.pi - 1.5], abs=0.03)


def test_a_knee_closes_about_the_axis_that_the_take_bends_it_about():
    """The legs are turned out by 0.8, and the hinge leans only a tenth towards the line of the hips."""
    out = Rotation.from_rotvec([0, 0.8, 0])
    motion = crouching(LeftUpLeg=out.as_rotvec(), LeftLeg=[np.pi / 2 - 2 * np.arctan(0.03 / 0.42), 0, 0])
    wanted = np.array([1, 0, 0]) + 0.1 * out.inv().apply([1, 0, 0])
    assert legs_of(motion).hinges[0] == pytest.approx(wanted / np.linalg.norm(wanted), abs=1e-3)


def test_a_knee_that_is_never_bent_closes_about_the_line_between_the_hips():
    motion = crouching(bend=-np.arctan(0.03 / 0.42), Hips=[0.2, 1, 0])
    assert legs_of(motion).hinges == pytest.approx(np.array([[1, 0, 0]] * 2), abs=1e-4)


def test_the_hinge_is_learned_from_the_whole_take():
    """The knee is straight but for the last frames, in which it is bent sideways."""
    sideways = figure(2, LeftLeg=[[0, 0, 0], [0, 0, 1.5]]).at(np.repeat([0.0, 1], 100), 30)
    assert np.abs(legs_of(sideways).hinges[0]).argmax() == 2


def test_the_legs_alone_are_posed_as_in_the_body_down_to_their_tips():
    """Only the left foot has a tip, so the right one's points are repeated to match."""
    motion = hung(wandering(3, 1))
    names = motion.skeleton.names
    tips = names.index("HeadTop"), names.index("LeftToe")
    skeleton = replace(motion.skeleton, tip_parents=tips, tip_offsets=np.array([[0, 0.1, 0], [0, 0, 0.05]]))
    motion = replace(motion, skeleton=skeleton)
    own = legs_of(motion)
    posed = own.pose(motion.translations, motion.rotations)[0]
    soles = [["LeftFoot", "LeftToe", "LeftToe (tip)"], ["RightFoot", "RightToe", "RightFoot"]]
    chain = [[side + joint for side in ("Left", "Right")] for joint in ("UpLeg", "Leg", "Foot")]
    for points, named in ((own.soles, soles), (own.chain, chain)):
        wanted = motion.points()[:, np.vectorize(skeleton.point_names.index)(named)]
        assert posed[:, points] == pytest.approx(wanted, abs=1e-6)
    assert len(own.skeleton) == 10


@pytest.mark.parametrize(
    "roles",
    [
        {"left_hip": "Hips"},
        {"left_hip": "LeftLeg"},
        {"left_hip": "RightUpLeg"},
        {"right_foot": "RightLeg"},
        {"right_foot": "LeftFoot"},
        {"left_foot": "LeftLeg (tip)"},
    ],
)
def test_legs_have_to_be_chains_of_three_joints_below_the_root(roles):
    motion = figure(1)
    knee = motion.body.roles["left_knee"]
    skeleton = replace(motion.skeleton, tip_parents=(knee,), tip_offsets=np.array([[0, -0.4, 0]]))
    roles = {role: skeleton.point_names.index(name) for role, name in roles.items()}
    assert legs_of(with_body(replace(motion, skeleton=skeleton), roles=motion.body.roles | roles)) is None


def test_a_rig_that_lacks_a_knee_has_no_legs():
    assert legs_of(without_roles(figure(1), "right_knee")) is None
