import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.errors import BuyofuError
from buyofu_studio.synthesis.style.mix import Alignment, Mix

ALIGNMENT = Alignment(((10, 20), (20, 30)), 1.0, None, (np.zeros(31), np.zeros(61)), 2.0 * np.arange(31))
FRAMES = st.integers(-5, 70)


def test_a_mix_survives_json():
    mix = Mix(
        0.2, pose=1.5, strength=0, parts={"head": -0.5}, stops={12: 0.9}, part_stops={"trunk": {12: 0.1}}
    )
    assert Mix.from_dict(json.loads(json.dumps(mix.to_dict()))) == mix


@pytest.mark.parametrize(
    "wrong",
    [{"ratio": 1.6}, {"style": float("nan")}, {"strength": -1}, {"parts": {"tail": 0}}, {"stops": {3: 9}}],
)
def test_settings_out_of_range_are_refused(wrong):
    with pytest.raises(BuyofuError):
        Mix(**wrong)


def test_edits_give_the_stops_that_were_asked_for():
    assert ALIGNMENT.with_stop(4).stops == ((4, 8), (10, 20), (20, 30))
    assert ALIGNMENT.with_stop(18).stops[1] == (18, 29)
    assert ALIGNMENT.with_stop(10) is ALIGNMENT
    assert ALIGNMENT.without_stop(0).stops == ((20, 30),)
    assert ALIGNMENT.moved(0, 25, -3).stops == ((19, 1), (20, 30))
    assert ALIGNMENT.with_stops([[9, 9], [5, 6], [12, 7], [30, 50]]).stops == ((5, 6), (9, 9))


@given(st.lists(st.tuples(st.integers(0, 3), FRAMES, FRAMES), max_size=25))
def test_stops_stay_in_order_under_any_edits(edits):
    alignment = ALIGNMENT
    for kind, frame_a, frame_b in edits:
        if kind == 0 or not alignment.stops:
            alignment = alignment.with_stop(frame_a)
        elif kind == 1:
            alignment = alignment.moved(frame_a % len(alignment.stops), frame_a, frame_b)
        elif kind == 2:
            alignment = alignment.without_stop(frame_a % len(alignment.stops))
        else:
            alignment = alignment.with_stops([*alignment.stops, (frame_a, frame_b)])
        assert (np.diff(alignment.anchors, axis=0) > 0).all()
