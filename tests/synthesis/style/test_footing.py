"""The legs, the stances and the path of a blend, against answers worked by hand."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.legs import legs_of
from buyofu_studio.synthesis.style.mix import Mix
from buyofu_studio.synthesis.style.pairing import pair_up
from tests.synthesis.style.test_as_published import figure

FEET = ("left_foot", "right_foot")


def crouching(frames=1, bend=0.6, **turns):
    angles = {"UpLeg": -bend, "Leg": 2 * bend, "Foot": -bend}
    legs = {f"{side}{joint}": [angle, 0, 0] for side in ("Left", "Right") for joint, angle in angles.items()}
    return figure(frames, **legs | turns)


def places(motion, *roles):
    return motion.positions()[:, [motion.body.roles[role] for role in roles]]


def reached(motion, moves, turn=(0, 0, 0), may_drop=True):
    legs, rotations = legs_of(motion), motion.rotations.copy()
    pose = legs.pose(motion.translations, rotations)
    targets, axes = (
        places(motion, *FEET) + moves,
        Rotation.from_rotvec(turn).as_matrix() @ pose[1][:, legs.chain[2]],
    )
    drop = legs.reach(pose, rotations, targets, axes, may_drop)
    return replace(motion, rotations=rotations), targets, axes, drop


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


@pytest.mark.parametrize("bend", [-0.07, -0.1])
def test_a_straight_or_overstretched_knee_closes_forwards(bend):
    made, targets, _, _ = reached(crouching(bend=bend), [0, 0.15, 0])
    assert places(made, *FEET) == pytest.approx(targets, abs=0.012)
    assert (
        places(made, "left_knee", "right_knee")[..., 2] - places(made, "left_hip", "right_hip")[..., 2] > 0.2
    ).all()


def turning_to(degrees, frames=120):
    """On the spot, in the first second."""
    share = np.minimum(np.arange(frames) / 30, 1)[:, None]
    return crouching(frames, Hips=share * [0, np.radians(degrees), 0])


@pytest.mark.parametrize(("degrees", "trust"), [(100, 1), (130, 0.52), (170, 0), (-130, 0.52)])
def test_feet_are_held_less_as_they_point_farther_apart(degrees, trust):
    footing = pair_up(turning_to(0), turning_to(degrees)).footing
    assert footing.trust[-1] == pytest.approx(trust, abs=0.01)


@pytest.mark.parametrize("ratio", [0.3, 0.5])
def test_feet_stay_under_hips_that_face_between_the_two_dancers(ratio):
    made = Blend(pair_up(turning_to(0), turning_to(90)), Mix(ratio)).render()
    assert places(made, *FEET)[-1] == pytest.approx(places(turning_to(90 * ratio), *FEET)[-1], abs=0.01)


def walking_to(place, frames=101):
    motion = crouching(frames)
    way = np.linspace(0, 1, frames)[:, None, None] * place
    return replace(motion, translations=(motion.translations + way).astype(np.float32))


def test_a_ratio_at_a_stop_mixes_the_moves_and_not_the_places():
    """B gains a metre in each half. The ratio averages 0.5 over each, so the blend gains half a metre."""
    pair = pair_up(walking_to([0, 0, 0]), walking_to([2, 0, 0]))
    made = Blend(pair.realigned(pair.alignment.with_stops([(50, 50)])), Mix(0, stops={50: 1})).render()
    assert made.translations[[0, 50, 100], 0, 0] == pytest.approx([0, 0.5, 1], abs=1e-4)
    assert places(made, *FEET)[-1, :, 0] == pytest.approx([1.1, 0.9], abs=0.04)


def test_a_leg_of_one_dancer_stands_under_the_blended_pelvis():
    pair = pair_up(walking_to([0, 0, 0]), walking_to([1, 0, 2]))
    made = Blend(pair, Mix(0, parts={"left_leg": 1})).render()
    assert places(made, *FEET)[50] == pytest.approx(places(walking_to([0.5, 0, 1]), *FEET)[50], abs=0.02)


def test_a_knee_closes_about_the_axis_that_the_take_bends_it_about():
    """The legs are turned out by 0.8, and the hinge leans only a tenth towards the line of the hips."""
    out = Rotation.from_rotvec([0, 0.8, 0])
    motion = crouching(LeftUpLeg=out.as_rotvec(), LeftLeg=[np.pi / 2 - 2 * np.arctan(0.03 / 0.42), 0, 0])
    wanted = np.array([1, 0, 0]) + 0.1 * out.inv().apply([1, 0, 0])
    assert legs_of(motion).hinges[0] == pytest.approx(wanted / np.linalg.norm(wanted), abs=1e-3)


def test_a_slip_fades_away_from_its_dancer_unless_both_slip_alike():
    def slips(first, second, ratio):
        made = Blend(pair_up(walking_to(first), walking_to(second)), Mix(ratio)).render()
        return np.ptp(places(made, "left_foot")[:, 0, 2]) / 0.04

    creeping, still = [0, 0, 0.04], [0, 0, 0]
    assert [slips(still, creeping, ratio) for ratio in (0.5, 1, 1.5)] == pytest.approx(
        [0.25, 1, 0.25], abs=0.03
    )
    assert [slips(creeping, creeping, ratio) for ratio in (0.5, 1.5)] == pytest.approx([1, 1], abs=0.03)
