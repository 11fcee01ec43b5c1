"""`auto` at the scale of phrases, from end to end."""

from itertools import pairwise

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from tests.motion.stick_figure import as_markers, unnamed
from tests.segmentation.builders import lone_point
from tests.segmentation.exercises import take
from tests.segmentation.proposals import PHRASE, ROUTINE, spans_of

CHANGES = [6.3, 15.3, 20.7, 32.7]


def cuts_of(motion):
    return [span.start / motion.fps for span in spans_of(motion, scale=PHRASE)[1:]]


FORMS = {
    "plain": lambda: take(*ROUTINE),
    "centimetres": lambda: take(*ROUTINE, scale=100),
    "z up": lambda: take(*ROUTINE, turn=Rotation.from_euler("x", 90, degrees=True)),
    "turned": lambda: take(*ROUTINE, turn=Rotation.from_euler("y", 130, degrees=True)),
    "100 Hz": lambda: take(*ROUTINE, fps=100),
    "8 Hz": lambda: take(*ROUTINE, fps=8),
    "unnamed": lambda: unnamed(take(*ROUTINE)),
    "markers": lambda: as_markers(take(*ROUTINE)),
}


@pytest.mark.parametrize("form", FORMS)
def test_auto_finds_the_exercises_and_their_repeats_whatever_their_length_and_phase(form):
    motion = FORMS[form]()
    assert cuts_of(motion) == pytest.approx(CHANGES, abs=0.5)
    assert [span.group for span in spans_of(motion, scale=PHRASE)] == [0, 1, 2, 0, 1]


def test_a_lone_point_is_cut_by_its_path():
    time = np.arange(600) / 30
    path = np.column_stack([np.sin(6 * time) * (time < 12), 0 * time, 0 * time])
    assert cuts_of(lone_point(path)) == pytest.approx([12], abs=0.5)


def test_segments_lengthen_with_the_scale():
    motion = take(*ROUTINE, period=3)
    counts = [len(spans_of(motion, scale=scale)) for scale in (0.5, 1, 2, 8, 30)]
    assert all(finer > coarser for finer, coarser in pairwise(counts))


def test_repeats_are_found_among_more_segments_than_are_compared_at_once():
    motion = take(*[("march", 3), ("flap", 3), ("bow", 3)] * 70, fps=10)
    assert [span.group for span in spans_of(motion, scale=4)] == [0, 1, 2] * 70


def test_confidence_is_low_beside_a_needless_cut_and_over_a_missed_one():
    motion = take(*ROUTINE)
    assert min(span.confidence for span in spans_of(motion, scale=PHRASE)) > 0.6
    for count in (4, 6):
        least = min(spans_of(motion, count=count), key=lambda span: span.confidence)
        assert least.confidence < 0.3
        assert all(
            abs(least.start / 30 - a) + abs(least.end / 30 - b) > 1 for a, b in pairwise([0, *CHANGES, 37])
        )
