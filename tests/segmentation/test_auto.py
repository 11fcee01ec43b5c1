"""What `auto` asks of the search for steps, and what it makes of the answer."""

from types import SimpleNamespace

import numpy as np
import pytest

from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.segmentation import auto
from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.proposal import Example
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.segmentation.steps.search import Steps
from tests.segmentation.exercises import take
from tests.segmentation.forms import form


@pytest.fixture
def searches(monkeypatch):
    """Every search for steps is noted here, and answers with even steps of the scale."""
    asked = []

    def evenly(study, kinetics, metre, known, progress):
        asked.append(
            SimpleNamespace(scale=study.scale, is_firm=study.is_firm, known=[len(rows) for rows in known])
        )
        edges = np.append(np.arange(0, len(study.track), round(study.scale * 30)), len(study.track))
        return Steps(edges, np.zeros(len(edges)))

    monkeypatch.setattr(auto, "find_steps", evenly)
    return asked


def lengths_of(proposal):
    return [span.end - span.start for span in proposal.tiers[0].spans]


@pytest.mark.parametrize(
    ("chosen", "wanted"),
    [
        ({}, [(1, False), (2, True)]),
        ({"scale": 0.5}, [(0.5, True)]),
        ({"count": 12}, [(0.5, False)]),
        ({"scale": 6}, []),
    ],
)
def test_only_a_step_length_that_was_found_is_tried_again_at_twice_the_length(searches, chosen, wanted):
    propose(take(("march", 6)), Settings(**chosen))
    assert [(one.scale, one.is_firm) for one in searches] == wanted


def test_long_steps_are_not_tried_in_pairs(searches):
    propose(form("LLLLLLL", 1.5)[0])
    assert len(searches) == 1


@pytest.mark.parametrize(("verdict", "lengths"), [(False, [30] * 6), (True, [60] * 3)])
def test_the_pairs_are_kept_only_if_they_are_the_steps(searches, monkeypatch, verdict, lengths):
    monkeypatch.setattr(auto, "pairs_are_steps", lambda *_: verdict)
    assert lengths_of(propose(take(("march", 6)))) == lengths


def test_a_count_that_no_steps_can_meet_is_cut_as_phrases(monkeypatch):
    monkeypatch.setattr(auto, "find_steps", lambda *_: None)
    assert lengths_of(propose(take(("rest", 2)), Settings(count=3))) == [20, 20, 20]


def known_lengths(searches, *examples):
    """Each example is a code and its samples at 15 Hz. The scale is 30 samples."""
    taught = take(("flap", 4), fps=15)
    propose(
        take(("flap", 1)), Settings(scale=2), known=[Example(taught, 0, end, code) for code, end in examples]
    )
    return searches[0].known


def test_a_known_step_guides_the_cuts_only_if_it_is_about_as_long_as_the_scale(searches):
    assert known_lengths(searches, *[(1, 17), (2, 18), (3, 50), (4, 52)] * 2) == [18, 50]


def test_a_code_guides_the_cuts_only_if_it_comes_again_and_then_by_its_middle_occurrence(searches):
    assert known_lengths(searches, (1, 20), (2, 21), (2, 22), (2, 23)) == [22]


def test_only_the_24_commonest_codes_guide_the_cuts(searches):
    common = [(code, 20 + code) for code in range(1, 25)]
    assert known_lengths(searches, (0, 20), (0, 20), *common * 3) == list(range(21, 45))


@pytest.mark.parametrize(("scale", "wanted"), [(3, 0.9), (18**0.5, 0.3), (6, 0.1)])
def test_confidence_passes_from_that_of_steps_to_that_of_phrases(searches, monkeypatch, scale, wanted):
    monkeypatch.setattr(auto, "step_confidence", lambda *_: np.array([0.9]))
    monkeypatch.setattr(auto, "phrase_confidence", lambda *_: np.array([0.1]))
    [span] = propose(take(("rest", 1)), Settings(scale=scale)).tiers[0].spans
    assert span.confidence == wanted


def test_a_pulse_is_laid_on_the_cuts_in_seconds_unless_one_was_given(searches, monkeypatch):
    monkeypatch.setattr(auto, "steady_pulse", lambda accents, rate, cuts: cuts.tolist())
    assert propose(take(("flap", 2)), Settings(scale=0.5)).pulse == [0.5, 1, 1.5]
    assert propose(take(("flap", 2)), Settings(scale=0.5, pulse=Pulse(120))).pulse is None
