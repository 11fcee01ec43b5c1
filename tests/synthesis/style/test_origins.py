import numpy as np
import pytest

from buyofu_studio.synthesis.style.origins import BORROWED, Origins


def test_a_borrowed_turn_does_not_upset_the_order_of_the_rest():
    origins = Origins(np.r_[20:24, BORROWED, 0:10, 14:20, 2:5], 30)
    assert origins.frames[origins.in_order].tolist() == [*range(10), *range(14, 20)]
    assert origins.left_out(4) == [(10, 14), (20, 30)]
    assert origins.place_of(np.array([0.0, 1, 9, 14, 19, 29])).tolist() == [0, 6, 14, 15, 20, 23]


def test_an_uncut_take_has_every_frame_in_its_place():
    origins = Origins.uncut(5)
    assert (origins.is_cut, origins.left_out(1)) == (False, [])
    assert origins.place_of(np.array([0, 0.25, 4])).tolist() == [0, 0.25, 4]
    assert [origins.places_of(frame).tolist() for frame in (0, 3, 5)] == [[0], [3], []]


def test_a_take_that_only_stops_early_is_cut():
    origins = Origins(np.arange(5), 9)
    assert (origins.is_cut, origins.left_out(2)) == (True, [(5, 9)])


def test_a_frame_is_found_as_often_as_it_is_danced():
    origins = Origins(np.r_[0:4, 2:4, 6:8], 8)
    assert [origins.places_of(frame).tolist() for frame in (1, 3, 5)] == [[1], [3, 5], []]


@pytest.mark.parametrize(
    ("frames", "in_order"),
    [
        (np.r_[0:4, 2:8], np.r_[0:2, 4:10]),
        (np.r_[0:6, 4:8], np.r_[0:6, 8:10]),
        (np.r_[5:8, 0:2], np.r_[0:3]),
        (np.r_[6:8, 0:3], np.r_[2:5]),
        (np.r_[0:2, BORROWED, 2:4, 0:3], np.r_[5:8]),
        (np.r_[0:3, 4:7, 2:4], np.r_[0:6]),
    ],
)
def test_of_two_runs_that_overlap_or_cross_the_longer_keeps_its_frames(frames, in_order):
    assert Origins(frames, 8).in_order.tolist() == in_order.tolist()


def test_only_gaps_as_long_as_asked_are_left_out():
    origins = Origins(np.r_[3:6, 8:10, 13:15], 15)
    assert origins.left_out(3) == [(0, 3), (10, 13)]
    assert origins.left_out(3.9) == [(0, 3), (10, 13)]
    assert origins.left_out(4) == []


def test_what_is_borrowed_at_either_end_is_danced_within_half_a_frame():
    origins = Origins(np.r_[[BORROWED] * 4, 2:6, [BORROWED] * 6], 9)
    found = origins.place_of(np.array([0, 2, 2.25, 2.5, 3, 5, 5.25, 5.5, 8]))
    assert found.tolist() == [0, 0, 2, 4, 5, 7, 10, 13, 13]
