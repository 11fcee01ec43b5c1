import numpy as np
import pytest

from buyofu_studio.segmentation.confidence import extents_hold, phrase_confidence, step_confidence
from buyofu_studio.segmentation.grouping import Repeats
from tests.segmentation.builders import held, study_from


def repeats_with(*silhouettes):
    return Repeats(np.arange(len(silhouettes)), np.array(silhouettes, float))


def odds_of_steps(closures, silhouette=0, clearness=0):
    chances = step_confidence(
        np.array(closures, float), repeats_with(*[silhouette] * (len(closures) - 1)), clearness
    )
    return chances / (1 - chances)


def test_the_odds_of_a_step_stay_as_tuned():
    plain = odds_of_steps([0] * 4)[1]
    better = [
        odds_of_steps([1] * 4),
        odds_of_steps([0] * 4, silhouette=1),
        odds_of_steps([0] * 4, clearness=1),
    ]
    assert plain == pytest.approx(0.522, abs=1e-3)
    assert [odds[1] / plain for odds in better] == pytest.approx([2.23, 1.65, 15.64], abs=0.01)


def test_a_step_is_judged_by_its_weaker_end_and_the_takes_own_ends_count_as_good_ones():
    even = [odds_of_steps([weaker] * 4)[1] for weaker in (1.5, -1, -1, 1, 1, 1.5)]
    assert odds_of_steps([-9, 4, -1, 2, 1, 3, -9]) == pytest.approx(even)


def extents(levels, frames, edges):
    """A cut costs 3, and one between six samples and six others gains 3 × the square of their difference."""
    return extents_hold(study_from(held(*levels, frames=frames), scale=1), np.array(edges))


def test_a_cut_that_just_pays_its_price_is_as_likely_as_not():
    assert extents([0, 1], 6, [0, 6, 12]) == pytest.approx([0.5, 0.5])


def test_a_segment_needs_both_its_cuts_and_twice_the_price_gives_odds_of_eight_to_one():
    assert extents([0, 1, 1 + 2**0.5], 6, [0, 6, 12, 18]) == pytest.approx([1 / 2, 4 / 9, 8 / 9])


@pytest.mark.parametrize("frames", [(1, 3), (2, 2), (3, 1), (1, 64), (32, 33), (64, 1)])
def test_a_cut_that_is_missed_anywhere_inside_counts_against_a_segment(frames):
    twice_the_price = (6 * (1 / frames[0] + 1 / frames[1])) ** 0.5
    holding = extents([900, 0, twice_the_price], (5, *frames), [0, 5, 5 + sum(frames)])
    assert holding == pytest.approx([1, 1 / 9])


def test_a_single_sample_has_no_cut_inside():
    assert extents([0], 1, [0, 1]) == pytest.approx([1])


def test_the_confidence_in_a_phrase_stays_as_tuned():
    study, edges = study_from(held(0, 90, 0, 90, frames=6), scale=1), np.arange(0, 25, 6)
    confidence = phrase_confidence(study, edges, repeats_with(-0.4, 0, 0.1, 1))
    assert confidence == pytest.approx([0.630, 0.630, 0.932, 1], abs=1e-3)


def test_a_doubtful_cut_counts_as_much_as_a_doubtful_code():
    by_cut, by_code = (
        phrase_confidence(
            study_from(held(0, change, frames=6), scale=1), np.array([0, 6, 12]), repeats_with(fit, fit)
        )
        for change, fit in ((1, 1), (90, 0))
    )
    assert by_cut == pytest.approx(by_code, abs=1e-4)
