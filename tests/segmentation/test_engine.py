import subprocess
import sys
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from buyofu_studio.errors import BuyofuError
from buyofu_studio.motion import Motion, Skeleton
from buyofu_studio.progress import CancelledError
from buyofu_studio.segmentation.curves import principal_curves
from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.methods import METHODS
from buyofu_studio.segmentation.settings import LEVELS, Settings, SomSettings
from tests.motion.stick_figure import as_markers, unnamed
from tests.segmentation.exercises import take

PHRASE = Settings(scale=LEVELS["phrase"])
ROUTINE = (("march", 6.3), ("flap", 9), ("bow", 5.4), ("march", 12), ("flap", 4.3))
CHANGES = [6.3, 15.3, 20.7, 32.7]


def spans_of(motion, chosen=PHRASE):
    spans = propose(motion, chosen).tiers[0].spans
    assert [span.start for span in spans] + [len(motion)] == [0] + [span.end for span in spans]
    assert all(span.start < span.end and 0 <= span.confidence <= 1 for span in spans)
    return spans


def cuts_of(motion, chosen=PHRASE):
    return [span.start / motion.fps for span in spans_of(motion, chosen)[1:]]


def lone_point(path):
    skeleton = Skeleton(("point",), (-1,), np.zeros((1, 3)), (("Xposition", "Yposition", "Zposition"),))
    return Motion(skeleton, 30, path[:, None].astype(np.float32), None)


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
    assert [span.group for span in spans_of(motion)] == [0, 1, 2, 0, 1]


def test_a_lone_point_is_cut_by_its_path():
    time = np.arange(600) / 30
    path = np.column_stack([np.sin(6 * time) * (time < 12), 0 * time, 0 * time])
    assert cuts_of(lone_point(path)) == pytest.approx([12], abs=0.5)


def test_som_cuts_where_the_posture_changes():
    motion = take(("march", 6), ("bow", 8), ("rest", 5))
    assert cuts_of(motion, Settings(method="som", count=3)) == pytest.approx([6, 14], abs=0.2)


def test_som_merges_segments_that_are_too_short():
    motion, published = take(*ROUTINE), Settings(method="som", count=20, shortest=0)
    assert min(span.end - span.start for span in spans_of(motion, published)) < 60
    assert min(span.end - span.start for span in spans_of(motion, replace(published, shortest=2))) >= 60


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seconds", [1 / 30, 2 / 30, 3 / 30, 40])
def test_a_motionless_take_is_one_segment(method, seconds):
    limbless = [] if method == "limbs" else [lone_point(np.ones((round(30 * seconds), 3)))]
    for motion in (take(("rest", seconds)), *limbless):
        assert len(spans_of(motion, Settings(method=method))) == 1
        assert np.abs(principal_curves(motion).values).max() < 1e-6


@settings(max_examples=60)
@given(
    st.sampled_from([2, 24, 30, 41.7, 120]), st.integers(1, 150), st.sampled_from(list(METHODS)), st.data()
)
def test_any_count_gives_a_whole_tier(fps, frames, method, data):
    count = data.draw(st.integers(1, frames))
    spans = spans_of(take(("flap", frames / fps), fps=fps), Settings(method=method, count=count))
    assert len(spans) == count if method == "auto" else len(spans) <= count


def test_segments_lengthen_with_the_scale():
    motion = take(*ROUTINE, period=3)
    counts = [len(spans_of(motion, Settings(scale=scale))) for scale in (0.5, 1, 2, 8, 30)]
    assert all(finer > coarser for finer, coarser in pairwise(counts))


def test_repeats_are_found_among_more_segments_than_are_compared_at_once():
    motion = take(*[("march", 3), ("flap", 3), ("bow", 3)] * 70, fps=10)
    assert [span.group for span in spans_of(motion, Settings(scale=4))] == [0, 1, 2] * 70


def test_confidence_is_low_beside_a_needless_cut_and_over_a_missed_one():
    motion = take(*ROUTINE)
    assert min(span.confidence for span in spans_of(motion)) > 0.6
    for count in (4, 6):
        least = min(spans_of(motion, Settings(count=count)), key=lambda span: span.confidence)
        assert least.confidence < 0.3
        assert all(
            abs(least.start / 30 - a) + abs(least.end / 30 - b) > 1 for a, b in pairwise([0, *CHANGES, 37])
        )


@pytest.mark.parametrize("method", METHODS)
def test_the_same_input_gives_the_same_proposal_and_progress_only_rises(method):
    shares, chosen = [], Settings(method=method)
    assert propose(take(*ROUTINE), chosen, shares.append) == propose(take(*ROUTINE), chosen)
    assert np.diff(shares).min() > -1e-9
    assert (shares[0], shares[-1]) == (0, 1)


def test_progress_can_cancel():
    def cancel_halfway(share):
        if 0.5 < share < 1:
            raise CancelledError

    with pytest.raises(CancelledError):
        propose(take(*ROUTINE), PHRASE, cancel_halfway)


@pytest.mark.parametrize(
    ("wrong", "word"),
    [
        ({"method": "magic"}, "magic"),
        ({"scale": float("nan")}, "scale"),
        ({"count": 0}, "number of segments"),
        ({"count": 31}, "30"),
        ({"shortest": -1}, "shortest"),
        ({"som": SomSettings(variance=0)}, "variance"),
        ({"som": SomSettings(epochs=0)}, "epochs"),
        ({"som": SomSettings(learning_rate=2)}, "learning rate"),
    ],
)
def test_unusable_settings_are_named(wrong, word):
    with pytest.raises(BuyofuError, match=word):
        propose(take(("flap", 1)), Settings(**wrong))


def test_the_first_curve_follows_the_main_movement():
    curves = principal_curves(take(("flap", 4), fps=120), count=2)
    swing = np.sin(2 * np.pi * np.arange(120) / curves.rate)
    assert (curves.values.shape, curves.values.dtype) == ((120, 2), np.float32)
    assert abs(np.corrcoef(curves.values[:, 0], swing)[0, 1]) > 0.95


def test_the_table_of_methods_is_light_to_import():
    program = (
        "import sys, buyofu_studio.segmentation.methods, buyofu_studio.segmentation.proposal;"
        "print(sorted({'numba', 'scipy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"
