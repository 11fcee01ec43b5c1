import numpy as np
import pytest

from buyofu_studio.synthesis.style import schedule
from buyofu_studio.synthesis.style.anatomy import (
    PART_NUMBERS,
    PELVIS,
)
from buyofu_studio.synthesis.style.mix import Method, Mix
from buyofu_studio.synthesis.style.schedule import Schedule
from tests.synthesis.blends import (
    matched_at,
)
from tests.synthesis.figures import (
    rod,
)

STOPS = [(10, 30), (40, 50)]  # spans of 10, 30 and 20 frames in A, and of 30, 20 and 30 in B
PUBLISHED = Method(as_published=True)
HEAD, LEFT_LEG, TRUNK = (PART_NUMBERS[part] for part in ("head", "left_leg", "trunk"))


def scheduled(mix, stops=STOPS, frames=(61, 81), **matching):
    return Schedule(matched_at(*(rod(np.zeros((count, 3))) for count in frames), stops, **matching), mix)


def arrivals(made, part):
    """The frames at which one part reaches each key."""
    frames = np.arange(0, made.frames[-1] + 0.01, 0.05)
    return np.interp(range(len(made.frames)), made.places(frames)[:, part], frames)


def test_keys_come_at_the_mix_of_their_times_and_the_last_on_a_whole_frame():
    assert scheduled(Mix(0.9, timing=0.25)).frames == pytest.approx([0, 15, 42.5, 65])
    assert scheduled(Mix(0.02)).frames == pytest.approx(np.array([0, 10.4, 40.2, 60.4]) * 60 / 60.4)


def test_the_shortest_blend_still_has_two_frames():
    assert scheduled(Mix(-0.5), [], (2, 3), method=PUBLISHED).frames.tolist() == [0, 1]


def test_an_exaggerated_span_keeps_three_quarters_of_the_quicker_dancers():
    """The spans would be 0, 35 and 15."""
    assert np.diff(scheduled(Mix(-0.5)).frames) == pytest.approx(np.array([7.5, 35, 15]) * 58 / 57.5)


def test_as_published_only_a_span_that_would_vanish_is_held_at_half():
    assert np.diff(scheduled(Mix(-0.5), method=PUBLISHED).frames) == pytest.approx([5, 35, 15])
    assert np.diff(scheduled(Mix(-0.5), [(10, 29)], (21, 38), method=PUBLISHED).frames) == pytest.approx(
        np.array([0.5, 11]) * 12 / 11.5
    )


def test_a_stops_own_ratio_moves_it_no_farther_than_any_ratio_may_go():
    assert scheduled(Mix(0, timing=1, stops={40: 1})).frames == pytest.approx([0, 30, 55, 80])
    assert scheduled(Mix(1, timing=0, stops={40: 0})).frames == pytest.approx([0, 10, 35, 60])


def test_a_ratio_at_a_frame_that_is_no_stop_changes_nothing_and_the_last_frame_never_moves():
    assert scheduled(Mix(0, stops={11: 1, 60: 1})).frames == pytest.approx([0, 10, 40, 60])


@pytest.mark.parametrize(
    ("frames", "ordered"),
    [
        ([0, 10, 10.5, 30], [0, 10, 10.5, 30]),
        ([0, 16, 12, 30], [0, 12, 16, 30]),
        ([0, -3, 20, 30], [0, 2, 20, 30]),
        ([0, 10, 35, 30], [0, 10, 24, 30]),
    ],
)
def test_keys_out_of_order_give_way_between_the_same_two_ends(frames, ordered):
    assert schedule._in_order(np.array(frames, float), np.array([2.0, 4, 6])).tolist() == ordered


def test_departures_by_part_and_by_stop_add_to_pose_and_style_alike():
    made = scheduled(Mix(0.2, pose=0.1, style=0.4, parts={"head": 0.5}, stops={10: 0.6}))
    assert made.pose_ratios(np.arange(4), HEAD) == pytest.approx([0.4, 0.8, 0.4, 0.4])
    assert made.ratios(np.array([1.25, 3]), TRUNK) == pytest.approx(np.array([[0.4, 0.7], [0.1, 0.4]]))


def test_a_parts_ratio_at_a_stop_overrules_the_others_and_sums_stay_within_bounds():
    made = scheduled(Mix(0.5, parts={"head": 1.5}, stops={10: 1, 40: 1}, part_stops={"head": {40: 0.25}}))
    assert made.pose_ratios(np.arange(4), HEAD) == pytest.approx([1.5, 1.5, 0.25, 1.5])


def test_the_pelvis_takes_the_mean_of_the_legs():
    made = scheduled(Mix(0.2, parts={"left_leg": 1, "right_leg": 0.4}))
    assert made.pose_ratios(np.arange(4), PELVIS) == pytest.approx(0.7)


def test_a_free_part_lags_by_its_share_of_the_other_dancers_lateness():
    """Between their neighbours, A's stops lie at 0.25 and 0.6 and B's at 0.6 and 0.4."""
    made = scheduled(Mix(0.25, timing=0, parts={"head": 0.75, "left_leg": 0.75}))
    assert arrivals(made, HEAD) == pytest.approx([0, 10 + 0.175 * 30, 40 - 0.1 * 30, 60], abs=0.05)
    assert arrivals(made, LEFT_LEG) == pytest.approx([0, 10, 40, 60], abs=0.05)


@pytest.mark.parametrize(("in_b", "arrival"), [(59, 20 + 0.3 * 40), (1, 20 - 0.3 * 20)])
def test_a_lag_or_a_lead_is_at_most_three_tenths_of_the_span_that_it_eats_into(in_b, arrival):
    made = scheduled(Mix(0, parts={"head": 1}), [(20, in_b)], (61, 61))
    assert arrivals(made, HEAD)[1] == pytest.approx(arrival, abs=0.05)


def test_as_published_a_parts_stops_are_scaled_to_the_body_and_then_moved_by_their_own_ratios():
    """Halfway, its stops are at 20 and 45 of 70. The second goes on by half of the 10 between the dancers."""
    made = scheduled(Mix(0, parts={"trunk": 0.5}, part_stops={"trunk": {40: 1}}), method=PUBLISHED)
    assert arrivals(made, TRUNK) == pytest.approx([0, 20 * 6 / 7, 45 * 6 / 7 + 5, 60], abs=0.05)


@pytest.mark.parametrize(("timing", "share"), [(-0.25, 0), (0, 0), (0.25, 0.25), (1, 1), (1.25, 1)])
def test_between_keys_each_dancers_pace_counts_by_the_timing(timing, share):
    pair = matched_at(
        rod(np.zeros((41, 3))),
        rod(np.zeros((81, 3))),
        [(20, 20)],
        np.interp(range(41), [0, 20, 30, 40], [0, 20, 35, 80]),
    )
    made, frames = Schedule(pair, Mix(timing)), np.arange(20.0, 41)
    way = (1 - share) * (frames - 20) + share * (pair.course[20:] - 20)
    wanted = made.frames[1] + way / way[-1] * (made.frames[2] - made.frames[1])
    assert made.frames_of(frames) == pytest.approx(wanted, abs=1e-4)
    for some in (slice(None), slice(7, 8), slice(20, 21)):
        assert made.places(wanted[some])[:, PELVIS] == pytest.approx(frames[some] / 20, abs=1e-4)


def test_frames_outside_the_take_are_held_at_its_ends():
    assert scheduled(Mix(1)).frames_of(np.array([-5.0, 0, 60, 99])) == pytest.approx([0, 0, 80, 80])
