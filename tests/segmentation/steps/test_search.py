"""Each consideration in the score of a step, with the others held level."""

from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.progress import silent
from buyofu_studio.segmentation.steps import search
from buyofu_studio.segmentation.steps.rhythm import Metre
from buyofu_studio.segmentation.steps.search import find_steps, step_share
from tests.segmentation.builders import kinetics_from, study_from

NO_METRE = Metre(np.zeros((1, 2)), 180, np.zeros(1))


def plain(samples=300, scale=2, **chosen):
    return study_from(np.zeros((samples, 1)), scale, **chosen)


@pytest.mark.parametrize(("scale", "share"), [(0.5, 1), (3, 1), (18**0.5, 0.25), (6, 0), (30, 0)])
def test_steps_give_way_to_phrases_between_three_and_six_seconds(scale, share):
    assert step_share(scale) == pytest.approx(share)


def places_in(study, shortest=1, **curves):
    places, reach = search._places(study, kinetics_from(len(study.track), **curves), shortest)
    return places.tolist(), reach


@pytest.mark.parametrize(("scale", "rate", "stride"), [(0.5, 30, 2), (2, 60, 4), (5.46, 30, 5), (2, 5, 1)])
def test_a_cut_may_come_at_any_15th_of_a_second_or_36th_of_a_long_step(scale, rate, stride):
    assert places_in(plain(41, scale, rate=rate))[0] == [*range(0, 41, stride), 41]


def test_no_cut_comes_in_a_rest_or_off_a_given_beat():
    astir = np.repeat([0.06, 0.04, 1], [20, 30, 20])
    assert places_in(plain(70, pulse=Pulse(120)), beside_dancing=astir)[0] == [0, 15, 60, 70]


@pytest.mark.parametrize(("samples", "shortest", "reach"), [(300, 1, 106), (300, 120, 122), (40, 1, 20)])
def test_a_step_spans_three_and_a_half_scales_or_twice_the_shortest(samples, shortest, reach):
    assert places_in(plain(samples), shortest)[1] == reach


def appeal(study, *spans, metre=NO_METRE):
    return search._shapeliness(study, metre, *np.array(spans).T)


@pytest.mark.parametrize(("is_firm", "cost"), [(False, 1.682), (True, 3.123)])
def test_the_cost_of_half_or_twice_the_scale_stays_as_tuned(is_firm, cost):
    study = replace(plain(), is_firm=True) if is_firm else plain()
    assert appeal(study, (1, 61), (1, 31), (1, 121)) == pytest.approx([0, -cost, -cost], abs=1e-3)


def test_a_step_at_either_end_of_the_take_may_be_short_but_not_long():
    half, twice = appeal(plain(), (10, 40), (10, 130))
    assert appeal(plain(), (0, 15), (285, 300), (0, 120), (180, 300)) == pytest.approx(
        [half, half, twice, twice]
    )


def test_the_worth_of_fitting_the_metre_stays_as_tuned():
    correlations = np.zeros((1, 241))
    correlations[0, [50, 60, 120]] = 0.5, 0.8, 0.9
    spans = (10, 70), (10, 60), (10, 80), (0, 70), (0, 60)
    gains = appeal(plain(), *spans, metre=Metre(correlations, 180, np.zeros(240))) - appeal(plain(), *spans)
    # Seven tenths of the best fit is expected, and a clipped step is credited with half.
    assert gains == pytest.approx(3 * (np.array([0.8, 0.5, 0, 0.4, 0.8]) - 0.56))


def test_the_cost_of_an_unusual_count_of_beats_stays_as_tuned():
    spans = [(15, 15 + 15 * count) for count in (4, 5, 6, 7)]
    assert appeal(plain(pulse=Pulse(120)), *spans) - appeal(plain(), *spans) == pytest.approx(
        [0, -0.7, 0, -0.7]
    )


def scores_of(study, places, closures=0, reach=3, shortest=1, moving=0):
    """Unless the dancer is moving, no length is better than another."""
    kinetics = kinetics_from(len(study.track), moving=np.broadcast_to(moving, len(study.track)))
    return search._scores(
        study,
        kinetics,
        NO_METRE,
        np.array(places),
        np.broadcast_to(closures, len(places)),
        reach,
        shortest,
        silent,
    )


def test_no_step_may_start_before_the_take_or_be_too_short():
    allowed = scores_of(plain(30), [0, 10, 19, 30], shortest=10) > -np.inf
    assert allowed.astype(int).tolist() == [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 1]]


@pytest.mark.parametrize(
    ("scale", "price", "closing", "length"), [(2, 0.9, 1, 1), (18**0.5, 0.975, 0.25, 0.5), (6, 1, 0, 0)]
)
def test_the_say_of_closure_and_length_fades_towards_phrases_as_tuned(scale, price, closing, length):
    study, places = plain(scale=scale), [0, 100, 130, 300]
    level = scores_of(study, places)[2, 0]
    assert level == pytest.approx(-price)
    assert scores_of(study, places, closures=[9, 9, 2, 9])[2, 0] - level == pytest.approx(2 * closing)
    assert scores_of(study, places, moving=1)[2, 0] - level == pytest.approx(
        length * appeal(study, (100, 130))[0]
    )


def test_length_counts_only_for_the_share_of_a_step_that_is_danced():
    places, moving = [0, 100, 130, 300], np.repeat([1, 0, 1], [110, 20, 170])
    still, partly, wholly = (scores_of(plain(), places, moving=share)[2, 0] for share in (0, moving, 1))
    assert partly - still == pytest.approx((wholly - still) / 3)


def test_a_step_gains_by_the_variance_of_manner_that_its_mean_explains():
    """More places than are scored at once, and more dimensions than are summed at once."""
    random = np.random.default_rng(0)
    manner, places = random.normal(5, 1, (1100, 11)), np.cumsum([0, *[1, 3] * 275])
    scores = scores_of(study_from(manner), places)
    for end, back in [(1, 0), (2, 1), (300, 2), (511, 0), (512, 2), (513, 1), (550, 0)]:
        own = manner[places[end - back - 1] : places[end]]
        explained = ((own - manner.mean(axis=0)) ** 2).sum() - ((own - own.mean(axis=0)) ** 2).sum()
        assert scores[end, back] + 0.9 == pytest.approx(0.6 * explained / 6)


def test_closure_is_read_at_each_place_but_the_takes_end_has_none(monkeypatch):
    monkeypatch.setattr(search, "closure", lambda *_: np.arange(40.0) + 5)
    monkeypatch.setattr(search, "over_repeats", lambda trace, values: 10 * values)
    assert search._closures(plain(40), None, np.array([0, 7, 30, 40])) == pytest.approx([50, 120, 350, 0])


def steps_of(study):
    return find_steps(study, kinetics_from(len(study.track)), NO_METRE, [], silent)


@pytest.mark.parametrize(("count", "is_met"), [(20, True), (21, False)])
def test_a_count_overrules_the_shortest_step_but_needs_enough_places(count, is_met):
    steps = steps_of(plain(40, count=count, shortest=9))
    assert (steps and len(steps.edges) - 1) == (count if is_met else None)


@pytest.mark.parametrize(
    ("chosen", "shortest"), [({}, 18), ({"count": 2}, 18), ({"count": 5}, 12), ({"count": 100}, 1)]
)
def test_a_count_lets_steps_be_half_their_mean_length(monkeypatch, chosen, shortest):
    asked, places = [], search._places
    monkeypatch.setattr(search, "_places", lambda *given: asked.append(given[-1]) or places(*given))
    steps_of(plain(120, **chosen))
    assert asked == [shortest]


@pytest.mark.parametrize(("is_firm", "least"), [(False, 0), (True, 19.5)])
def test_under_a_firm_scale_no_half_step_is_a_template(monkeypatch, is_firm, least):
    asked = []
    monkeypatch.setattr(search, "with_repeats", lambda *given: asked.append(given) or given[0])
    steps_of(replace(plain(8), is_firm=is_firm))
    [(_, places, *_, shortest)] = asked
    assert (places.tolist(), shortest) == ([0, 1, 2, 3, 4], least)
