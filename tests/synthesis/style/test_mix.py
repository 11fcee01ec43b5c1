import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.errors import BuyofuError
from buyofu_studio.synthesis.style.mix import Alignment, Method, Mix

ALIGNMENT = Alignment(((10, 20), (20, 30)), 1.0, None, (np.zeros(31), np.zeros(61)), 2.0 * np.arange(31))
FRAMES = st.integers(-5, 70)


def test_a_mix_survives_json():
    mix = Mix(
        0.2, pose=1.5, strength=0, parts={"head": -0.5}, stops={12: 0.9}, part_stops={"trunk": {12: 0.1}}
    )
    assert Mix.from_dict(json.loads(json.dumps(mix.to_dict()))) == mix


def test_a_mix_is_halfway_at_full_strength_unless_it_says_otherwise():
    assert Mix.from_dict({}) == Mix(0.5, strength=1)


def test_the_usual_method_is_ours_with_the_weights_that_the_paper_leaves_open():
    assert Method() == Method(as_published=False, stops_from="whole_body", alpha=0.5, beta=-8, by_steps=True)


@pytest.mark.parametrize(
    "setting",
    [
        lambda ratio: {"ratio": ratio},
        lambda ratio: {"timing": ratio},
        lambda ratio: {"pose": ratio},
        lambda ratio: {"style": ratio},
        lambda ratio: {"parts": {"head": ratio}},
        lambda ratio: {"stops": {3: ratio}},
        lambda ratio: {"part_stops": {"head": {3: ratio}}},
    ],
)
def test_every_ratio_may_go_half_the_way_beyond_either_dancer(setting):
    for ratio in (-0.5, 1.5):
        Mix(**setting(ratio))
    for ratio in (-0.51, 1.51, float("nan")):
        with pytest.raises(BuyofuError, match=f"and {ratio} does not"):
            Mix(**setting(ratio))


def test_the_style_may_be_left_out_or_doubled():
    for strength in (0, 2):
        Mix(strength=strength)
    for strength in (-0.01, 2.01):
        with pytest.raises(BuyofuError, match=f"strength .* {strength} does not"):
            Mix(strength=strength)


@pytest.mark.parametrize("wrong", [{"parts": {"tail": 0}}, {"part_stops": {"tail": {}}}])
def test_an_unknown_part_is_refused_with_those_that_there_are(wrong):
    with pytest.raises(BuyofuError, match=r'no part "tail".* left_arm, right_arm'):
        Mix(**wrong)


def test_a_method_may_go_to_the_edges_of_its_ranges():
    Method(alpha=0, beta=0)
    Method(alpha=0.999, beta=-1000, stops_from="left_wrist")


@pytest.mark.parametrize(
    "wrong", [{"alpha": 1}, {"alpha": -0.1}, {"beta": 0.1}, {"beta": -1001}, {"stops_from": "x"}]
)
def test_a_method_out_of_range_is_refused(wrong):
    with pytest.raises(BuyofuError):
        Method(**wrong)


def test_it_is_the_timing_that_decides_whose_steps_are_danced():
    mixes = Mix(0.5), Mix(0.51), Mix(1, timing=0), Mix(0, timing=0.51)
    assert [mix.has_steps_of_b for mix in mixes] == [False, True, False, True]


def test_ratios_follow_their_stops_and_add_up_as_the_lanes_show_them():
    mix = Mix(0.5, parts={"head": 0.7}, stops={10: 1, 20: 1.5}).with_ratio_at(30, "head", 0)
    assert [mix.ratio_at(frame, "head") for frame in (5, 10, 20, 30)] == pytest.approx([0.7, 1.2, 1.5, 0])
    assert [mix.ratio_at(frame, None) for frame in (10, 30)] == [1, 0.5]
    assert mix.following({10: 12, 30: 31}) == replace(mix, stops={12: 1}, part_stops={"head": {31: 0}})
    assert mix.following({}) == Mix(0.5, parts={"head": 0.7})


def test_a_ratio_set_for_the_whole_body_joins_those_of_the_other_stops():
    mix = Mix(0.5, parts={"head": 0}, stops={10: 1}).with_ratio_at(20, None, -0.25)
    assert (mix.stops, mix.part_stops) == ({10: 1, 20: -0.25}, {})
    assert (mix.ratio_at(20, "trunk"), mix.ratio_at(20, "head")) == (-0.25, -0.5)


def test_the_anchors_are_the_stops_between_the_first_and_last_frames():
    assert ALIGNMENT.anchors.tolist() == [[0, 0], [10, 20], [20, 30], [30, 60]]


def test_edits_give_the_stops_that_were_asked_for():
    assert ALIGNMENT.with_stop(4).stops == ((4, 8), (10, 20), (20, 30))
    assert ALIGNMENT.with_stop(18).stops[1] == (18, 29)
    assert ALIGNMENT.with_stop(10) is ALIGNMENT
    assert ALIGNMENT.without_stop(0).stops == ((20, 30),)
    assert ALIGNMENT.moved(0, 25, -3).stops == ((19, 1), (20, 30))
    assert ALIGNMENT.with_stops([[9, 9], [5, 6], [12, 7], [30, 50]]).stops == ((5, 6), (9, 9))


def test_a_stop_is_added_only_where_both_takes_have_a_frame_to_spare():
    tight = ALIGNMENT.with_stops([(10, 20), (15, 21), (20, 23)])
    assert all(tight.with_stop(frame) is tight for frame in (-1, 0, 12, 15, 30, 31))
    assert tight.with_stop(17).stops == ((10, 20), (15, 21), (17, 22), (20, 23))


def test_a_later_stop_is_moved_or_removed_without_touching_the_others():
    assert ALIGNMENT.moved(1, 0, 99).stops == ((10, 20), (11, 59))
    assert ALIGNMENT.without_stop(1).stops == ((10, 20),)


def test_stops_may_come_next_to_the_ends_and_each_other_but_not_on_them():
    stops = [(0, 1), (1, 0), (1, 1), (2, 2), (2, 3), (3, 2), (28, 60), (29, 59), (30, 59)]
    assert ALIGNMENT.with_stops(stops).stops == ((1, 1), (2, 2), (29, 59))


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
