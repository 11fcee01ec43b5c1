from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.progress import silent
from buyofu_studio.segmentation import phrases
from tests.segmentation.builders import held, study_from, track_from


def cut(manner, scale, **chosen):
    return phrases.cut(study_from(manner, scale, **chosen), silent).tolist()


@pytest.mark.parametrize(("change", "edges"), [(0.44, [0, 120]), (0.46, [0, 60, 120])])
def test_a_cut_must_pay_its_price(change, edges):
    """The price is 6, and the gain 30 × the square of the change."""
    assert cut(held(0, change, frames=60), 2) == edges


def test_with_a_count_the_strongest_changes_are_cut_whatever_they_gain():
    assert cut(held(0, 0.001, 0.1, frames=60), 2, count=2) == pytest.approx([0, 120, 180], abs=1)


def test_a_cut_goes_to_the_middle_of_a_gradual_change():
    assert cut(held(0, 1, 2, frames=(200, 20, 200)), 8) == [0, 210, 420]


def test_cuts_on_one_beat_become_one_unless_a_count_was_given():
    manner, pulse = held(0, 9, 0, frames=(50, 20, 110)), Pulse(30)
    assert cut(manner, 1, pulse=pulse) == [0, 60, 180]
    assert cut(manner, 1, pulse=pulse, count=3) == [0, 60, 120, 180]


def centred(gains):
    """Where a cut at 50 goes, given the gains at some places."""
    study, table = study_from(np.zeros((100, 1))), np.zeros(100)
    table[list(gains)] = list(gains.values())
    vars(study)["manner"] = SimpleNamespace(gain=lambda start, places, end: table[places])
    return phrases._centred(study, np.array([0, 50, 100]))[1]


def test_a_place_that_gains_8_percent_less_pulls_a_cut_by_one_part_in_e():
    assert centred({36: 0.5, 64: 0.46}) == round((36 + 64 / np.e) / (1 + 1 / np.e))


@pytest.mark.parametrize(("better", "place"), [(34, 50), (35, 35), (65, 65), (66, 50)])
def test_a_cut_is_centred_within_a_quarter_of_the_scale(better, place):
    assert centred({50: 1, better: 9}) == place


def settled(speed, scale=2, rate=30):
    """How far a cut at sample 100 moves. `speed` is a function of the samples since then."""
    path = np.cumsum(speed(np.arange(200) - 100.5)) / rate
    points = np.stack([np.outer(path, [0, 0, 1]), np.ones((200, 3))], axis=1)  # a second point keeps still
    study = replace(
        study_from(np.zeros((200, 1)), scale, rate, shortest=0), track=track_from(2 * points, rate)
    )
    return phrases._settled(study, np.array([0, 100, 200]))[1] - 100


@pytest.mark.parametrize(
    ("scale", "rate", "reach"), [(0.8, 30, 6), (2, 30, 15), (5, 30, 9), (12, 30, 4), (30, 5, 1)]
)
def test_a_cut_slides_towards_stillness_and_furthest_at_the_scale_of_steps(scale, rate, reach):
    assert settled(lambda since: 1e4 * np.exp(-2.5 / reach * since.clip(-4, 20)), scale, rate) == reach


@pytest.mark.parametrize(("speed", "samples"), [(50, 6), (0.01, 3), (1e-4, 0)])
def test_a_cut_slides_less_far_where_the_dancer_slows_gently_or_is_all_but_still(speed, samples):
    """0.064 x − 1.2 (x / 15)² is greatest at 6. At the speed that counts as rest, the slope is halved."""
    assert settled(lambda since: speed * np.exp(-0.064 * since)) == samples


def test_a_cut_goes_to_a_real_stop_and_not_to_a_flicker():
    assert settled(lambda since: 1.0 * ((abs(since + 9) > 5) & (abs(since - 3) > 1))) == pytest.approx(
        -8, abs=1
    )


@pytest.mark.parametrize(("end", "edges"), [(0, [0, 8, 35, 55, 80, 100]), (-1, [0, 13, 40, 65, 85, 100])])
def test_cuts_move_within_their_reach_and_leave_no_segment_too_short(end, edges):
    def furthest(start, now, places, stop):
        return places[end]

    assert phrases._moved(np.array([0, 8, 40, 60, 85, 100]), 5, 20, furthest).tolist() == edges
