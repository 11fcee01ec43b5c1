"""Our own choices in matching two takes and comparing them."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.synthesis.style import aligning
from buyofu_studio.synthesis.style.anatomy import PART_NUMBERS
from buyofu_studio.synthesis.style.decomposition import keys_between
from buyofu_studio.synthesis.style.differences import differences
from buyofu_studio.synthesis.style.pairing import pair_up
from tests.motion import stick_figure
from tests.synthesis.style.test_as_published import figure, swung


def test_stops_too_near_the_last_or_the_end_or_too_hurried_are_left_out():
    stops = np.array([(4, 9), (5, 10), (15, 72), (16, 74), (50, 120), (96, 190)])
    assert np.array(aligning._spaced(stops, np.array([100, 200]), 5)).tolist() == [
        [5, 10],
        [16, 74],
        [50, 120],
    ]


def test_movements_two_thirds_of_a_second_apart_each_end_in_a_stop():
    take = figure(100, LeftArm=swung(20, 40, 60, 80, frames=100))
    assert np.array(pair_up(take, take).alignment.stops)[:, 0] == pytest.approx([30, 50, 70], abs=1)


def test_quality_is_what_the_matched_features_share():
    rows = np.array([[3.0, 0], [0, 4]])
    assert [
        aligning._agreement(rows, other) for other in (rows, rows / 2, rows[::-1], -rows)
    ] == pytest.approx([1, 0.8, 0, 0], abs=1e-4)


def test_a_joint_that_turns_over_160_degrees_gets_a_key_halfway():
    def keys(degrees):
        turning = figure(41, Spine=np.linspace(0, np.radians(degrees), 41)[:, None] * [0, 1, 0])
        return keys_between(figure(21), turning, np.array([(0, 0), (20, 40)]), 2.0 * np.arange(21)).tolist()

    assert keys(159.5) == [[0, 0], [20, 40]]
    assert keys(160.5) == [[0, 0], [10, 20], [20, 40]]


def test_half_of_a_difference_is_the_stop_pose_and_half_the_way_to_it():
    """The leg swings out evenly to 30°, so the five moments before the stop average half of that."""
    out = np.minimum(np.arange(90) / 60, 1)[:, None] * [np.radians(30), 0, 0]
    pair = pair_up(figure(90), figure(90, LeftUpLeg=out))
    found = differences(pair.realigned(pair.alignment.with_stops([(50, 60)])))
    assert found.by_part_and_stop[PART_NUMBERS["left_leg"]] == pytest.approx([22.5], rel=0.01)
    assert found.timing == pytest.approx([10 / 30])


def test_a_take_at_another_rate_keeps_its_length_in_seconds():
    quick = replace(figure(121), fps=120)
    assert (len(pair_up(figure(31), quick).b), len(pair_up(quick, figure(31)).b)) == (31, 121)


def test_the_same_rig_with_another_axis_up_is_stood_upright():
    upright = stick_figure.dancer()
    lying = stick_figure.dancer(Rotation.from_euler("x", 90, degrees=True))
    assert pair_up(upright, lying).b.points() == pytest.approx(upright.points(), abs=0.01)
