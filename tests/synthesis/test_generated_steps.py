"""Which occurrences a generated step learns from, and what it makes of them."""

import numpy as np
import pytest

from buyofu_studio.synthesis.gesture import dancing
from buyofu_studio.synthesis.gesture.dancing import Danced, StepModel
from tests.synthesis.figures import crouching, turning_to, walking_to

ALONE = (-1, 0, -1)


def kept(*motions):
    occurrences = [Danced(motion, ALONE) for motion in motions]
    return [occurrences.index(one) for one in dancing._of_one_kind(occurrences)]


def test_an_occurrence_far_from_the_most_typical_is_left_out():
    """A walk is on average half its length from standing still, and two dancers may be 0.2 heights apart."""
    assert kept(*(walking_to([0, 0, metres], 24) for metres in (0, 0.1, 0.2, 0.7, 1.1))) == [0, 1, 2, 3]
    assert kept(*(walking_to([0, 0, metres], 24) for metres in (0, 2, 3, 4.9, 7.2))) == [0, 1, 2, 3]


def test_an_occurrence_that_turns_a_quarter_more_is_left_out():
    assert kept(*(turning_to(degrees, 31) for degrees in (0, 55, -55, 85, -95))) == [0, 1, 2, 3]


def test_a_generated_step_is_the_mean_of_its_occurrences_in_length_and_in_travel():
    walks = [walking_to([0, 0, metres], frames) for metres, frames in ((0.4, 30), (0.6, 42))]
    made = StepModel(walks[0], [Danced(walk, ALONE) for walk in walks]).generated(ALONE)
    assert len(made) == 36
    assert made.translations[:, 0, 2] == pytest.approx(np.linspace(0, 0.5, 36), abs=0.025)


def test_each_arm_the_trunk_and_the_legs_are_streams_of_their_own():
    base = crouching()
    parts = dancing._parts(base, 4 * len(base.skeleton) + 3)
    names = "LeftHand", "RightArm", "Head", "LeftFoot", "Hips"
    assert [parts[4 * base.skeleton.names.index(name) + 3] for name in names] == [1, 2, 3, 0, 0]
    assert parts[-3:].tolist() == [0, 0, 0]


def test_it_is_the_facing_at_the_end_that_counts():
    returning = turning_to(100, 31).at(np.r_[0:31, 30:-1:-1].astype(float), 30)
    assert kept(*(turning_to(degrees, 31) for degrees in (0, 55, -55)), returning) == [0, 1, 2, 3]
