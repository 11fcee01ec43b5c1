import numpy as np
import pytest

from buyofu_studio.synthesis.style.anatomy import (
    PART_NUMBERS,
)
from buyofu_studio.synthesis.style.differences import angles_apart, differences
from buyofu_studio.synthesis.style.mix import BLEND_PARTS
from buyofu_studio.synthesis.style.pairing import pair_up
from tests.synthesis.blends import (
    matched_at,
)
from tests.synthesis.figures import (
    figure,
)


def degrees_apart(**turned):
    pair = matched_at(figure(3), figure(3, **{joint: np.radians(turn) for joint, turn in turned.items()}))
    return dict(zip(BLEND_PARTS, angles_apart(pair, np.array([[1.0, 1]]))[:, 0], strict=True))


def only(**degrees):
    return pytest.approx(dict.fromkeys(BLEND_PARTS, 0) | degrees, abs=0.01)


def test_bones_count_by_the_square_of_their_length():
    thigh = shin = 0.42**2 + 0.03**2
    foot = 0.06**2 + 0.14**2
    assert degrees_apart(LeftLeg=[120, 0, 0]) == only(left_leg=120 * (shin + foot) / (thigh + shin + foot))


def test_the_bones_of_the_pelvis_count_with_the_trunk():
    pelvis, back = 0.2**2 + 2 * (0.1**2 + 0.03**2), 0.25**2 + 0.08**2
    assert degrees_apart(Spine=[30, 0, 0])["trunk"] == pytest.approx(30 * back / (pelvis + back), abs=0.01)


def test_facing_makes_no_difference():
    assert degrees_apart(Hips=[0, 70, 0]) == only()


def test_each_take_is_read_at_its_own_nearest_frame():
    a, b = (figure(5, Neck=np.radians(np.outer(range(5), [step, 0, 0]))) for step in (1, 10))
    found = angles_apart(matched_at(a, b), np.array([[0.9, 3.2], [4, 1]]))
    assert found[PART_NUMBERS["head"]] == pytest.approx([29, 6], abs=0.01)


def test_half_of_a_difference_is_the_stop_pose_and_half_the_way_to_it():
    """The leg swings out evenly to 30°, so the five moments before the stop average half of that."""
    out = np.minimum(np.arange(90) / 60, 1)[:, None] * [np.radians(30), 0, 0]
    pair = pair_up(figure(90), figure(90, LeftUpLeg=out))
    found = differences(pair.realigned(pair.alignment.with_stops([(50, 60)])))
    assert found.by_part_and_stop[PART_NUMBERS["left_leg"]] == pytest.approx([22.5], rel=0.01)
    assert found.timing == pytest.approx([10 / 30])


def test_each_stop_is_compared_over_its_own_span_and_timed_against_the_overall_tempo():
    """B takes twice as long, and nods by a degree in each of its frames."""
    pair = matched_at(
        figure(31), figure(61, Neck=np.radians(np.outer(range(61), [1, 0, 0]))), [(9, 12), (18, 42)]
    )
    found = differences(pair)
    assert found.by_part_and_stop[PART_NUMBERS["head"]] == pytest.approx(
        [(6 + 12) / 2, (27 + 42) / 2], abs=0.01
    )
    assert found.timing == pytest.approx([-0.2, 0.2])


def test_without_stops_there_is_nothing_to_compare():
    found = differences(matched_at(figure(3), figure(4)))
    assert (found.by_part_and_stop.shape, found.timing.shape) == ((6, 0), (0,))
