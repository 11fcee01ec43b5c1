from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.progress import silent
from buyofu_studio.segmentation.limbs.strokes import Strokes
from buyofu_studio.segmentation.limbs.symbols import alphabet_of, sort_strokes
from buyofu_studio.segmentation.limbs.variant import FULL
from buyofu_studio.segmentation.proposal import Example
from tests.segmentation.exercises import take
from tests.segmentation.limbs.builders import held_at, without_knees


def test_more_strokes_than_are_compared_at_once_still_share_symbols():
    random = np.random.default_rng(0)
    kinds = random.normal(0, 0.3, (3, 4, 3))
    strokes = Strokes.of([kinds[n % 3] + random.normal(0, 0.005, (4, 3)) for n in range(1800)], FULL)
    assert sort_strokes(strokes, strokes.threshold(), silent)[0].tolist() == [0, 1, 2] * 600


def test_a_stroke_keeps_its_distance_from_its_first_cluster_through_later_rounds():
    places = np.tile([0, 0.05, 0, 9], 150)
    symbols, confidence = sort_strokes(
        Strokes.of(held_at(*places), replace(FULL, each_axis=False)), 0.1, silent
    )
    assert symbols.tolist() == [0, 0, 0, 1] * 150
    assert confidence[1::4] == pytest.approx(0.8, abs=0.01)


def test_two_strokes_are_enough_to_vouch_for_each_other():
    assert sort_strokes(Strokes.of(held_at(0, 0, 9), FULL), 1, silent)[1].tolist() == [1, 1, 0.5]


def test_an_alphabet_holds_the_examples_that_have_frames_and_show_the_part():
    first, second, seated = take(("march", 1)), take(("march", 2)), without_knees(take(("march", 1)))
    rows = [(first, 0, 9, 1), (second, 40, 44, 2), (first, 5, 5, 3), (first, 30, 40, 4), (seated, 0, 9, 5)]
    examples = [Example(*row) for row in rows]
    alphabet = alphabet_of(examples, "left_knee", 0.25, FULL, silent)
    assert (alphabet.codes, [len(path) for path in alphabet.strokes.paths], alphabet.threshold) == (
        [1, 2],
        [10, 5],
        0.25,
    )
    assert alphabet_of(examples[2:], "left_knee", None, FULL, silent) is None
