import numpy as np
import pytest

from buyofu_studio.segmentation import cycles
from buyofu_studio.segmentation.cycles import cycle_from, find_cycles
from buyofu_studio.similarity.occurrences import Occurrence
from buyofu_studio.similarity.traces import Trace
from tests.segmentation.builders import trace_from
from tests.segmentation.forms import groups_in


def cycles_in(codes, danced=None):
    """The turns, counted in steps, of steps ten samples long."""
    trace = trace_from(*(np.arange(10) + 10 * (ord(letter) - ord("A")) for letter in danced or codes))
    cycles = find_cycles(trace, range(0, 10 * len(codes) + 1, 10), np.array(groups_in(codes)))
    return [[(start // 10, end // 10) for start, end in cycle.turns] for cycle in cycles]


@pytest.mark.parametrize(
    ("codes", "turns"),
    [
        ("ABCDEF", []),
        ("ABBC", []),
        ("ABBBC", [[(1, 2), (2, 3), (3, 4)]]),
        ("GABCABCABCH", [[(1, 4), (4, 7), (7, 10)]]),
        ("ABABABCDCD", [[(0, 2), (2, 4), (4, 6)], [(6, 8), (8, 10)]]),
        ("ABBBCABBBC", [[(0, 5), (5, 10)]]),
        ("ABCABCDEFGABC", [[(0, 3), (3, 6), (10, 13)]]),
    ],
)
def test_cycles(codes, turns):
    assert cycles_in(codes) == turns


def test_a_turn_with_one_wrong_code_is_still_a_turn():
    assert cycles_in("ABCABCAGC", danced="ABCABCABC") == [[(0, 3), (3, 6), (6, 9)]]


def test_a_marked_turn_finds_the_others_whatever_the_cuts():
    trace = trace_from(np.arange(100, 113), *[np.arange(40)] * 3, np.arange(120, 140))
    assert cycle_from(trace, (53, 93), [0, 14, 75, 153]).turns == ((14, 53), (53, 93), (93, 133))


def test_a_cycle_is_found_from_its_second_step_if_the_first_is_danced_otherwise():
    assert cycles_in("ABABABA", danced="GBABABA") == [[(1, 3), (3, 5), (5, 7)]]


def test_codes_that_repeat_make_no_cycle_if_the_movement_does_not():
    assert cycles_in("ABAB", danced="ABCD") == []


def test_cycles_are_listed_as_they_appear_and_may_touch():
    assert cycles_in("ABABCDCDCDEFEF") == [[(0, 2), (2, 4)], [(4, 6), (6, 8), (8, 10)], [(10, 12), (12, 14)]]


def test_a_turn_must_begin_and_end_on_cuts():
    trace = trace_from(*[np.arange(20)] * 2, np.arange(100, 130), np.arange(20), np.arange(130, 160))
    [cycle] = find_cycles(trace, [0, 10, 20, 30, 40, 120], np.array([0, 1, 0, 1, 2]))
    assert cycle.turns == ((0, 20), (20, 40))


@pytest.mark.parametrize(("pause", "turns"), [(1780, 4), (1795, 2)])
def test_more_turns_are_looked_for_two_minutes_either_side_of_a_run(pause, turns):
    moments = [
        np.arange(20),
        np.full(pause, 99),
        *np.arange(40).reshape(4, 10) % 20,
        np.full(pause, 98),
        np.arange(20),
    ]
    frames = np.cumsum([0, *map(len, moments)]).tolist()
    [cycle] = find_cycles(trace_from(*moments), frames, np.array([0, 1, 2, 3, 2, 3, 4, 5]))
    assert len(cycle.turns) == turns


def runs_in(codes, lengths=None):
    """Each run's worth, first step, period and end."""
    return list(cycles._runs(np.array(groups_in(codes)), np.array(lengths or [1] * len(codes))))


@pytest.mark.parametrize(
    ("codes", "runs"),
    [
        ("xAAy", []),  # once is chance
        ("AAA", [(2, 0, 1, 3)]),
        ("xyABAB", [(2, 2, 2, 6)]),
        ("ABCDABCx", [(3, 0, 4, 7)]),  # three quarters of a turn will do
        ("ABCDABxy", []),
        ("ABCDEABxDE", [(2.5, 0, 5, 10)]),  # an odd step costs one and a half
        ("ABCDEAxCDE", []),  # and here outweighs what came before it
        ("AAAxBBB", [(2, 0, 1, 3), (2, 4, 1, 7)]),
    ],
)
def test_a_run_is_a_stretch_whose_codes_mostly_repeat_those_a_period_before(codes, runs):
    assert runs_in(codes) == runs


def test_a_run_is_worth_the_length_of_the_steps_that_come_again():
    assert runs_in("ABAB", [0.25, 0.5, 7, 9]) == [(0.75, 0, 2, 4)]


def test_a_run_outlasts_an_odd_step_but_not_a_whole_turn_of_others():
    def of_period_three(codes):
        return [(first, end) for _, first, period, end in runs_in(codes) if period == 3]

    assert of_period_three("ABC" * 4 + "ABx" * 4) == [(0, 24)]
    assert of_period_three("ABC" * 4 + "xyz" * 4) == [(0, 12), (12, 24)]


@pytest.mark.parametrize(("steps", "runs"), [(48, 1), (49, 0)])
def test_a_turn_has_48_steps_at_most(steps, runs):
    assert len(runs_in([*range(steps)] * 2)) == runs


@pytest.fixture
def turns_with(monkeypatch):
    """The turns of a marked one that occurs at these frames, in a take of 1000 frames at 30 Hz."""

    def turns(marked, found, cuts=()):
        monkeypatch.setattr(
            cycles, "occurrences", lambda *_, **__: [Occurrence(a // 2, b // 2, 0, 0) for a, b in found]
        )
        return list(cycle_from(Trace(np.ones((500, 1)), 2), marked, [0, *cuts, 1000]).turns)

    return turns


@pytest.mark.parametrize(("length", "reach"), [(24, 8), (80, 15), (192, 24)])
def test_a_turns_ends_move_to_cuts_within_half_a_second_or_between_an_eighth_and_a_third_of_it(
    turns_with, length, reach
):
    start, end = 500, 500 + length
    for off, wanted in ((reach, (start - reach, end + reach)), (reach + 1, (start, end))):
        assert turns_with((100, 100 + length), [(start, end)], [start - off, end + off])[1] == wanted


def test_the_nearer_of_two_cuts_is_taken(turns_with):
    assert turns_with((100, 180), [(500, 580)], [497, 504, 576, 583])[1] == (497, 583)


def test_a_turn_would_rather_meet_its_neighbour_than_a_cut(turns_with):
    assert turns_with((100, 180), [(190, 270)], [190]) == [(100, 180), (180, 270)]


def test_turns_that_overlap_give_way_to_the_one_found_first(turns_with):
    assert turns_with((200, 280), [(260, 340), (140, 220)]) == [(140, 200), (200, 280), (280, 340)]


@pytest.mark.parametrize(("start", "last"), [(968, (968, 1000)), (970, (100, 190))])
def test_a_turn_that_the_takes_end_cuts_short_needs_over_a_third_of_its_length(turns_with, start, last):
    assert turns_with((100, 190), [(start, 1040)])[-1] == last


def test_a_marked_turn_is_matched_more_loosely_than_one_that_was_found():
    rows = trace_from(np.arange(20), np.arange(20, 40)).rows
    rows[20:] = 0.4 * rows[:20] + 0.84**0.5 * rows[20:]
    trace = Trace(rows, 1)
    assert find_cycles(trace, [0, 10, 20, 30, 40], np.array([0, 1, 0, 1])) == ()
    assert cycle_from(trace, (0, 20), [0, 40]).turns == ((0, 20), (20, 40))


def test_a_step_that_ends_one_cycle_does_not_begin_another():
    assert cycles_in("ABC" * 4 + "DCDCDC")[1] == [(12, 14), (14, 16), (16, 18)]


def test_a_cycle_is_listed_by_its_first_turn_though_another_interrupts_it():
    assert cycles_in("ABCDCDABAB") == [[(0, 2), (6, 8), (8, 10)], [(2, 4), (4, 6)]]
