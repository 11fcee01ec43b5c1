from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.motion.channels import Channels, finger_of
from buyofu_studio.synthesis.gesture.describing import described, is_held
from tests.synthesis.gesture.models import shape
from tests.synthesis.gestures import glove


def course(middle, late, end):
    """Eleven frames, which start at 100 and have moved so far after a half, four fifths and all of them."""
    return 100 + np.interp(np.arange(11), [0, 5, 8, 10], [0, middle, late, end])[:, None]


@pytest.mark.parametrize(("late", "held"), [(14.9, True), (15.1, False), (9.1, True), (8.9, False)])
def test_a_held_shape_drifts_by_less_than_a_quarter_of_its_reach(late, held):
    assert is_held([course(12, late, 12)]) == held


@pytest.mark.parametrize(("end", "held"), [(4.1, True), (3.9, False)])
def test_a_held_shape_ends_more_than_a_third_of_its_reach_from_its_start(end, held):
    assert is_held([course(12, 12, end)]) == held


def test_holding_is_judged_on_the_mean_of_the_examples():
    assert is_held([course(12, 16, 2), course(12, 13, 7)])
    assert not is_held([course(12, 12, 2), course(12, 12, 5)])


def hand(*names, are_angles=True):
    return Channels(names, tuple(map(finger_of, names)), np.zeros((0, len(names))), 30, are_angles)


def still(**poses):
    return {name: [np.tile(np.array(pose, float), (10, 1))] for name, pose in poses.items()}


def states(examples, layout, finger, **known):
    shapes = {name: shape(name, signs) for name, signs in known.items()}
    return {name: found.fingers[finger] for name, found in described(examples, shapes, layout).items()}


def test_a_finger_is_bent_beyond_its_limit_or_a_raw_sensor_in_the_upper_half():
    examples = {
        "a": [np.full((9, 5), 14.5)],
        "b": [np.full((9, 5), 29.5)],
        "c": [np.full((9, 5), 30.5)],
        "d": [np.full((9, 5), 15.5)],
    }
    layout = glove(np.zeros((0, 5)))

    def bent(layout):
        return [
            [state == "bent" for state in shape.fingers[:2]]
            for shape in described(examples, {}, layout).values()
        ]

    assert bent(layout) == [[False, False], [True, False], [True, True], [True, False]]
    assert bent(replace(layout, are_angles=False)) == [[False] * 2, [True] * 2, [True] * 2, [False] * 2]


def test_the_upper_half_of_a_raw_sensor_begins_midway_between_the_labels_extremes():
    found = states(still(a=[100], b=[149], c=[151], d=[200]), hand("index", are_angles=False), 1)
    assert found == {"a": "straight", "b": "straight", "c": "bent", "d": "bent"}


def test_a_finger_without_a_channel_is_straight():
    assert described(still(a=[80]), {}, hand("ring2")) == {"a": shape("a", "|||o|")}


def test_bending_is_the_mean_flexion_of_the_joints_whatever_the_spread():
    found = states(still(a=[50, 12, -90], b=[50, 8, 90]), hand("index1.z", "index2.z", "index1.y"), 1)
    assert found == {"a": "bent", "b": "straight"}


def test_the_thumbs_first_joint_counts_only_where_it_has_no_other():
    examples = still(a=[70, 0], b=[0, 20])
    assert states(examples, hand("thumb1.z", "thumb2.z"), 0) == {"a": "straight", "b": "bent"}
    assert states(examples, hand("thumb1.z", "index2.z"), 0) == {"a": "bent", "b": "straight"}


def test_a_finger_does_as_in_the_nearest_described_shape_even_if_its_sensor_reads_backwards():
    examples = still(a=[70, 0], fist=[10, 90], flat=[90, 90], vee=[60, 0], b=[30, 0], c=[80, 0])
    found = states(examples, hand("index2", "ring2"), 1, fist="ooooo", flat="|||||", vee="o//oo")
    assert found == {"a": "spread", "b": "bent", "c": "straight"}


@pytest.mark.parametrize(("signs", "other_signs"), [("ooooo", "|o|||"), ("|||||", "o//oo")])
def test_described_shapes_decide_only_if_they_show_the_finger_both_bent_and_not(signs, other_signs):
    found = states(still(x=[0], y=[90], a=[5], b=[80]), hand("index2"), 1, x=signs, y=other_signs)
    assert found == {"a": "straight", "b": "bent"}


@pytest.mark.parametrize(("frame", "state"), [(4, "straight"), (5, "bent"), (8, "bent"), (9, "straight")])
def test_the_pose_is_read_from_half_to_four_fifths_of_the_way(frame, state):
    assert states({"a": [124 * np.eye(10)[:, [frame]]]}, hand("index2"), 1) == {"a": state}


def test_one_wild_example_does_not_change_the_description():
    examples = {"a": [np.full((10, 1), bend) for bend in (10.0, 500, 20)]}
    assert states(examples, hand("index2"), 1) == {"a": "straight"}
