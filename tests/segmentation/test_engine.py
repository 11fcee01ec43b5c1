"""What holds for every method, and the settings that are refused."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from buyofu_studio.errors import BuyofuError
from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.progress import CancelledError
from buyofu_studio.segmentation.curves import principal_curves
from buyofu_studio.segmentation.engine import check_settings, propose
from buyofu_studio.segmentation.methods import METHODS
from buyofu_studio.segmentation.proposal import Example
from buyofu_studio.segmentation.settings import Settings, SomSettings
from tests.segmentation.builders import lone_point
from tests.segmentation.exercises import take
from tests.segmentation.proposals import PHRASE, ROUTINE, spans_of


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seconds", [1 / 30, 2 / 30, 3 / 30, 40])
def test_a_motionless_take_is_one_segment(method, seconds):
    limbless = [] if method == "limbs" else [lone_point(np.ones((round(30 * seconds), 3)))]
    for motion in (take(("rest", seconds)), *limbless):
        assert len(spans_of(motion, method=method)) == 1
        assert np.abs(principal_curves(motion).values).max() < 1e-6


@settings(max_examples=60)
@given(
    st.sampled_from([2, 24, 30, 41.7, 120]), st.integers(1, 150), st.sampled_from(list(METHODS)), st.data()
)
def test_any_count_gives_a_whole_tier(fps, frames, method, data):
    count = data.draw(st.integers(1, frames))
    spans = spans_of(take(("flap", frames / fps), fps=fps), method=method, count=count)
    assert len(spans) == count if method == "auto" else len(spans) <= count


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
        propose(take(*ROUTINE), Settings(scale=PHRASE), cancel_halfway)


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


def test_the_table_of_methods_is_light_to_import():
    program = (
        "import sys, buyofu_studio.segmentation.methods, buyofu_studio.segmentation.proposal;"
        "print(sorted({'numba', 'scipy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"


NAN, INF = float("nan"), float("inf")


def settings_with(name, value):
    return (
        Settings(som=SomSettings(**{name: value}))
        if hasattr(SomSettings, name)
        else Settings(**{name: value})
    )


@pytest.mark.parametrize(
    ("name", "usable", "unusable", "words"),
    [
        ("scale", [0.5, 30], [0.49, 30.1], "scale must be between 0.5 and 30 seconds"),
        ("shortest", [0, 900], [-0.01, INF, NAN], "shortest segment"),
        ("variety", [-5, 5], [-6, 6], "between -5 and 5"),
        ("part", ["left_arm"], ["tail"], 'no part "tail". Choose from: whole_body'),
        ("threshold", [0.01, 900], [0, INF, NAN], "threshold"),
        (
            "pulse",
            [Pulse(20, -3), Pulse(400)],
            [Pulse(19.9), Pulse(400.1), Pulse(90, NAN)],
            "between 20 and 400",
        ),
        ("variance", [0.01, 1], [0, 1.01], "variance"),
        ("epochs", [1, 10_000], [0, 10_001], "between 1 and 10000"),
        ("learning_rate", [0, 1], [-0.01, 1.01], "learning rate"),
        ("neighbour_rate", [0, 1], [-0.01, 1.01], "neighbour rate"),
    ],
)
def test_each_setting_is_taken_up_to_its_limits_and_no_further(name, usable, unusable, words):
    for value in usable:
        check_settings(settings_with(name, value))
    for value in unusable:
        with pytest.raises(BuyofuError, match=words):
            check_settings(settings_with(name, value))


@pytest.mark.parametrize("count", [1, 6])
def test_a_take_can_be_one_segment_or_one_for_each_frame(count):
    assert len(spans_of(take(("flap", 0.2)), count=count)) == count


def test_a_method_that_cannot_follow_known_steps_passes_over_them():
    motion, chosen = take(("flap", 2)), Settings(method="stops")
    assert propose(motion, chosen, known=[Example(motion, 3, 20, 1)] * 2) == propose(motion, chosen)


def test_limbs_reads_the_body_though_a_hand_is_chosen():
    tiers = propose(take(("flap", 1)), Settings(method="limbs", part="left_hand")).tiers
    assert [one.part for one in tiers[:2]] == ["left_wrist", "right_wrist"]
