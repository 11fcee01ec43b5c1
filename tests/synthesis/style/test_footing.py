"""Where the feet of a blend belong, against answers worked by hand."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.progress import silent
from buyofu_studio.synthesis.style import footing
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.footing import footing_of
from buyofu_studio.synthesis.style.mix import Mix
from buyofu_studio.synthesis.style.pairing import pair_up
from tests.synthesis.figures import (
    FEET,
    crouching,
    figure,
    lone_joint,
    places,
    shifted,
    turning_to,
    walking_to,
    wandering,
)


def footing_for(a, b):
    ends = np.array([(0, 0), (len(a) - 1, len(b) - 1)])
    return footing_of(a, b, ends, np.linspace(0, len(b) - 1, len(a)), silent)


def aimed(a, b, pose, style=None, strength=1, shift=(0, 0, 0), **changes):
    """The places and axes of the ankles, where the blended joint angles are simply A's."""
    own, frames = replace(footing_for(a, b), **changes), np.arange(len(a), dtype=float)
    ratios = np.tile([pose, pose if style is None else style], (len(a), 2, 1)).astype(float)
    return own.aims(
        own.legs.pose(a.translations, a.rotations), (frames, frames), ratios, strength, np.array(shift)
    )


def gliding(*way):
    return shifted(crouching(len(way)), way)


def test_at_either_end_the_feet_are_that_dancers_own(monkeypatch):
    monkeypatch.setattr(footing, "_BLOCK", 5)
    takes = wandering(12, 1), wandering(12, 2)
    for ratio, motion in enumerate(takes):
        targets, axes = aimed(*takes, ratio)
        ankles = [motion.body.roles[foot] for foot in FEET]
        assert targets == pytest.approx(motion.points()[:, ankles], abs=1e-5)
        assert axes == pytest.approx(motion.pose(slice(None))[1][:, ankles], abs=1e-5)


def test_the_base_goes_straight_with_the_distance_covered_and_the_style_is_the_detour():
    """B waits, and then steps out and back in two equal moves, to end 0.8 ahead."""
    a, b = gliding(*[(0, 0, 0)] * 4), gliding((0, 0, 0), (0, 0, 0), (0.3, 0, 0.4), (0, 0, 0.8))
    targets, _ = aimed(a, b, pose=0.25, style=0.5, strength=2, shift=(0, 0.1, 0))
    wanted = [(0, 0.1, 0), (0, 0.1, 0), (0.3, 0.1, 0.1), (0, 0.1, 0.2)]
    assert (targets - places(a, *FEET))[:, 0] == pytest.approx(np.array(wanted), abs=1e-5)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_foot_points_between_the_two_dancers_whatever_the_sign_of_their_quaternions(sign):
    b = crouching(2, Hips=[0, 1, 0])
    rotations = b.rotations.copy()
    rotations[:, 0] *= sign
    _, axes = aimed(crouching(2), replace(b, rotations=rotations), 0.5)
    assert np.allclose(axes, Rotation.from_euler("y", 0.5).as_matrix(), atol=1e-5)


def test_without_trust_the_feet_stay_where_the_joint_angles_put_them():
    a, b = crouching(2), shifted(crouching(2, Hips=[0, 1, 0]), [0, 0, 1])
    targets, axes = aimed(a, b, 1, trust=np.array([[0, 0.25]] * 2))
    moves = places(b, *FEET) - places(a, *FEET)
    assert targets - places(a, *FEET) == pytest.approx(moves * [[0], [0.25]], abs=1e-5)
    assert np.allclose(axes[:, 0], np.eye(3), atol=1e-5)


@pytest.mark.parametrize(
    ("in_a", "in_b", "lowest"), [(0.1, 0.2, 0), (-0.03, 0.1, -0.03), (0.1, -0.05, -0.05)]
)
def test_a_sole_goes_no_lower_than_the_floor_or_than_either_dancers_own(in_a, in_b, lowest):
    a, b = (shifted(figure(2), [0, height, 0]) for height in (in_a, in_b))
    targets, _ = aimed(a, b, 0.5, shift=(0, -1, 0))
    assert targets[..., 1] == pytest.approx(lowest + 0.06, abs=1e-5)


def test_it_is_the_turned_foot_that_is_kept_out_of_the_floor():
    """B points its toes straight down from high above, so the ankle has to stay a foot's length up."""
    a = figure(2, Hips=[0, 0.4, 0], LeftFoot=[0.3, 0, 0])
    b = shifted(figure(2, LeftFoot=[np.pi / 2, 0, 0]), [0, 1, 0])
    targets, _ = aimed(shifted(a, [0, 1, 0]), b, 1, shift=(0, -5, 0))
    assert targets[0, :, 1] == pytest.approx([0.14, 0.06], abs=1e-5)


@pytest.mark.parametrize(("in_b", "common"), [(0.01, 1), (0.02, 0.8), (0, 0), (-0.01, 0)])
def test_a_slip_belongs_to_the_dance_as_far_as_both_slip_alike(in_b, common):
    found = footing_for(walking_to([0, 0, 0.01], 11), walking_to([0, 0, in_b], 21))
    assert found.common_slip == pytest.approx(common, abs=1e-3)


@pytest.mark.parametrize(
    ("common", "shares"), [(0, [0.25, 1, 0.25, 0, 0]), (1, [1, 1, 0.5, 0, 0]), (0.5, [0.625, 1, 0.375, 0, 0])]
)
def test_ones_own_slip_fades_with_the_square_and_a_common_one_in_a_line(common, shares):
    creeping, still = walking_to([0, 0, 0.01], 11), crouching(11)
    for ratio, share in zip((-0.5, 0, 0.5, 1, 1.5), shares, strict=True):
        for takes, at in (((creeping, still), ratio), ((still, creeping), 1 - ratio)):
            way = aimed(*takes, at, common_slip=common)[0][:, 0, 2]
            assert way[-1] - way[0] == pytest.approx(0.01 * share, abs=1e-5)


@pytest.mark.parametrize(("metres", "is_slip"), [(0.17, True), (0.36, False)])
def test_what_counts_as_a_slip_goes_by_the_dancers_height(metres, is_slip):
    """In a second, that is just under a tenth of the height, and just over a fifth."""
    way = aimed(walking_to([0, 0, metres], 31), crouching(31), 0.5)[0][:, 0, 2]
    assert way[-1] - way[0] == pytest.approx(metres * (0.25 if is_slip else 0.5), abs=1e-4)


def test_trust_is_kept_by_the_frames_of_a():
    a, b = crouching(2), shifted(crouching(3), [0, 0, 1])
    own = replace(footing_for(a, b), trust=np.array([[0.0, 0], [1, 1]]))
    pose, sources = own.legs.pose(a.translations[:1], a.rotations[:1]), (np.array([0.25]), np.array([0.5]))
    targets, _ = own.aims(pose, sources, np.ones((1, 2, 2)), 1, np.zeros(3))
    assert targets[0, :, 2] == pytest.approx(0.25, abs=1e-5)


def test_a_slip_is_one_foots_own_and_no_part_of_the_style():
    """The right leg sways a little, out and back, and the left keeps still."""
    swaying = figure(5, RightUpLeg=np.outer([0, 1, 2, 1, 0], [0, 0, 0.003]))
    sway = places(swaying, *FEET) - places(swaying, *FEET)[0]
    for strength in (0, 2):
        targets, _ = aimed(swaying, figure(5), 0.5, strength=strength)
        assert (targets - targets[0])[..., 0] == pytest.approx(sway[..., 0] / 4, abs=1.5e-4)


def test_a_foot_travels_with_its_stillest_point():
    """A point that moves twice as far counts a sixteenth as much."""
    soles = np.array([[0, 0], [0, 1], [1, 3]])[:, None, :, None] * np.array([0.1, 0, 0])
    assert footing._travel(soles)[:, 0, 0] == pytest.approx([0, 0, 0.1 * 18 / 17], abs=1e-5)


@pytest.mark.parametrize(("degrees", "trust"), [(110, 1), (130, 0.52), (150, 0), (170, 0), (-130, 0.52)])
def test_feet_are_held_less_as_they_point_farther_apart(degrees, trust):
    turned = crouching(2, Hips=[0, np.radians(degrees), 0])
    assert footing_for(crouching(2), turned).trust == pytest.approx(trust, abs=0.001)


@pytest.mark.parametrize("sign", [1, -1])
def test_trust_is_gone_before_the_feet_pass_through_opposite_ways(sign):
    trust = footing._trust(sign * np.repeat([1.0, -1], 8)[:, None], 2)[:, 0]
    falling = [5, 5, 5, 5, 4, 3, 2, 1]
    assert trust == pytest.approx(np.array(falling + falling[::-1]) / 5)


def test_trust_fades_over_a_fifth_of_a_second_on_each_side():
    turned = figure(41, LeftFoot=np.outer(np.arange(41) == 20, [0, 3, 0]))
    trust = footing_for(figure(41), turned).trust
    assert trust[:, 0] == pytest.approx(np.minimum(np.abs(np.arange(41) - 20) / 13, 1))
    assert trust[:, 1] == pytest.approx(1)


def test_a_rig_without_legs_has_no_footing():
    assert footing_for(lone_joint(), lone_joint()) is None


@pytest.mark.parametrize("ratio", [0.3, 0.5])
def test_feet_stay_under_hips_that_face_between_the_two_dancers(ratio):
    made = Blend(pair_up(turning_to(0), turning_to(90)), Mix(ratio)).render()
    assert places(made, *FEET)[-1] == pytest.approx(places(turning_to(90 * ratio), *FEET)[-1], abs=0.01)


def test_a_leg_of_one_dancer_stands_under_the_blended_pelvis():
    pair = pair_up(walking_to([0, 0, 0]), walking_to([1, 0, 2]))
    made = Blend(pair, Mix(0, parts={"left_leg": 1})).render()
    assert places(made, *FEET)[50] == pytest.approx(places(walking_to([0.5, 0, 1]), *FEET)[50], abs=0.02)


def test_a_slip_fades_away_from_its_dancer_unless_both_slip_alike():
    def slips(first, second, ratio):
        made = Blend(pair_up(walking_to(first), walking_to(second)), Mix(ratio)).render()
        return np.ptp(places(made, "left_foot")[:, 0, 2]) / 0.04

    creeping, still = [0, 0, 0.04], [0, 0, 0]
    assert [slips(still, creeping, ratio) for ratio in (0.5, 1, 1.5)] == pytest.approx(
        [0.25, 1, 0.25], abs=0.03
    )
    assert [slips(creeping, creeping, ratio) for ratio in (0.5, 1.5)] == pytest.approx([1, 1], abs=0.03)
