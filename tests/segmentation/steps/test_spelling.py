from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.notation.cycles import Cycle
from buyofu_studio.progress import silent
from buyofu_studio.segmentation.grouping import Repeats
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.segmentation.steps.search import Steps
from buyofu_studio.segmentation.steps.spelling import Spelling, pairs_are_steps, spelling_of
from tests.segmentation.builders import study_from, trace_from
from tests.segmentation.forms import groups_in


def spelled(letters, lengths=10, turns=(), scale=1):
    """In a take of 100 frames."""
    edges = np.cumsum([0, *np.broadcast_to(lengths, len(letters))])
    found = Repeats(np.array(groups_in(letters)), np.zeros(len(letters)))
    return Spelling(study_from(np.zeros((100, 1)), scale), Steps(edges, 0 * edges), found, (Cycle(turns),))


@pytest.mark.parametrize(
    ("letters", "scale", "wanted"), [("ABACA", 1.39, True), ("ABACA", 1.4, False), ("ABAB", 1, False)]
)
def test_steps_may_be_halves_if_they_are_short_and_one_comes_three_times(letters, scale, wanted):
    assert spelled(letters, scale=scale).may_be_halves is wanted


def test_the_codes_are_those_that_come_again_and_each_is_learnt_at_its_mean_length():
    spelling = spelled("ABACBB", [10, 4, 20, 7, 5, 9])
    assert (spelling.codes, spelling.to_learn) == (2, 15 + 6 + 7)


CYCLE = ((5, 30), (30, 55), (55, 75))


@pytest.mark.parametrize(
    ("letters", "length", "turns", "wanted"),
    [
        ("XXX", 24, CYCLE, True),
        ("XXX", 25, CYCLE, False),  # over a fifth more to learn
        ("XYXY", 10, CYCLE, False),  # no fewer codes
        ("XXX", 20, ((5, 30), (30, 55), (55, 74)), False),  # under seven tenths of the take
        ("XXX", 20, ((0, 50), (50, 100)), False),  # only two turns
    ],
)
def test_pairs_are_the_steps_if_they_make_a_cycle_with_fewer_codes_and_little_more_to_learn(
    letters, length, turns, wanted
):
    assert pairs_are_steps(spelled("ABABAB"), spelled(letters, length, turns)) is wanted


def spelling_from(*steps, **chosen):
    """Each step is its moments. The closure at each edge is the edge's number."""
    edges = np.cumsum([0, *map(len, steps)])
    study = replace(
        study_from(np.zeros((edges[-1], 1)), rate=15), settings=Settings(**chosen), trace=trace_from(*steps)
    )
    return spelling_of(study, Steps(edges, np.arange(len(edges))), silent)


HOLD, OTHER_HOLD, SWING = [0] * 10, [1] * 10, range(10, 20)


def test_neighbouring_steps_of_one_held_figure_are_joined_but_not_those_of_a_movement():
    spelling = spelling_from(HOLD, HOLD, HOLD, OTHER_HOLD, SWING, SWING, HOLD)
    assert spelling.steps.edges.tolist() == [0, 30, 40, 50, 60, 70]
    assert spelling.steps.closures.tolist() == [0, 3, 4, 5, 6, 7]
    assert spelling.repeats.groups.tolist() == [0, 1, 2, 2, 0]


@pytest.mark.parametrize("chosen", [{"scale": 1}, {"count": 3}])
def test_a_hold_is_left_in_pieces_if_a_scale_or_a_count_was_given(chosen):
    assert spelling_from(HOLD, HOLD, SWING, **chosen).steps.edges.tolist() == [0, 10, 20, 30]


@pytest.mark.parametrize(("quivers", "edges"), [((2, 2), 3), ((2, 4), 4), ((4, 2), 4)])
def test_a_figure_that_only_quivers_is_held(quivers, edges):
    """With 2 odd moments in 20, two moments differ 18% of the time; with 4, 32%; in the whole take, 78%."""
    first, second = ([0] * 8 + [1] * odd + [0] * (12 - odd) for odd in quivers)
    assert len(spelling_from(first, second, range(10, 45)).steps.edges) == edges


def test_a_hold_is_joined_in_the_middle_of_a_take_too():
    assert spelling_from(SWING, HOLD, HOLD, SWING).steps.edges.tolist() == [0, 10, 30, 40]
