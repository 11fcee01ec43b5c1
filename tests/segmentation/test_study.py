from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.progress import silent
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.segmentation.study import embedded, manner_features, study_of
from buyofu_studio.similarity.traces import trace_of
from tests.segmentation.builders import lone_point, study_from, track_from
from tests.segmentation.exercises import take
from tests.segmentation.forms import form


@pytest.mark.parametrize(
    ("chosen", "samples"),
    [
        ({}, 18),
        ({"shortest": 0.5}, 15),
        ({"shortest": 0.51}, 16),
        ({"shortest": 0}, 1),
        ({"shortest": 9}, 40),
    ],
)
def test_the_shortest_segment_is_three_tenths_of_the_scale_unless_given(chosen, samples):
    assert study_from(np.zeros((40, 1)), 2, **chosen).shortest == samples


@pytest.mark.parametrize(("fps", "count", "rate"), [(12, None, 12), (120, None, 30), (120, 25, 50)])
def test_a_take_is_studied_at_30_hertz_unless_it_has_fewer_frames_or_the_count_needs_more(fps, count, rate):
    study = study_of(take(("flap", 0.5), fps=fps), Settings(count=count), silent)
    assert study.track.rate == rate
    assert study.trace.rows == pytest.approx(trace_of(take(("flap", 0.5), fps=fps), "whole_body").rows)


def test_the_trace_is_of_the_take_and_not_of_its_mirror_image():
    study = study_of(form("L")[0], Settings(), silent)
    assert study.trace.rows == pytest.approx(trace_of(form("L")[0], "whole_body").rows)


def test_a_glitch_is_bridged_but_not_as_published():
    motion = take(("rest", 1))
    motion = replace(motion, translations=motion.translations + 3 * np.eye(30)[15, :, None, None])
    ours, published = (study_of(motion, Settings(as_published=plain), silent) for plain in (False, True))
    assert np.ptp(ours.track.travel[:, 0]) == pytest.approx(0)
    assert np.ptp(published.track.travel[:, 0]) > 1


def frames_at(edges, **chosen):
    study = study_from(np.zeros((60, 1)), **chosen)
    return replace(study, motion=lone_point(np.ones((200, 3)), 100)).frames(np.array(edges))


def test_an_edge_is_the_frame_in_which_its_sample_falls():
    assert frames_at([0, 3, 20, 60]) == [0, 10, 66, 200]


def test_a_cut_on_a_given_beat_of_auto_gets_the_beats_own_frame():
    pulse = Pulse(120, 0.18)  # samples 5.4, 20.4, 35.4 and 50.4
    assert frames_at([0, 5, 20, 36, 50, 60], pulse=pulse) == [0, 18, 68, 120, 168, 200]
    assert frames_at([0, 5, 20, 60], pulse=pulse, method="som") == [0, 16, 66, 200]


def test_two_cuts_never_share_a_beats_frame():
    assert frames_at([0, 4, 5, 60], pulse=Pulse(60, 0.15)) == [0, 15, 16, 200]


def test_a_cut_does_not_move_to_a_beat_in_the_next_cuts_frame():
    study = study_from(np.zeros((60, 1)), pulse=Pulse(60, 5.5005 / 30))
    assert study.frames(np.array([0, 5, 6, 60])) == [0, 5, 6, 60]


def test_the_manner_is_the_bones_directions_and_the_logarithms_of_speeds_as_tuned():
    time = np.arange(9)[:, None] / 30
    track = replace(track_from((time * [0.3, 0, -0.4] + [3, 0, -4])[:, None]), travel=time * [0, 0.15, 0.95])
    directions, paces, travel = manner_features(track, 2)[4].reshape(3, 3)
    assert directions == pytest.approx([0.6, 0, -0.8])
    assert paces == pytest.approx(0.55 * np.log([0.35, 0.05, 0.45]))
    assert travel == pytest.approx(0.35 * np.log([0.05, 0.2, 1]))


def test_the_manner_is_blurred_in_proportion_to_the_scale():
    turning = np.repeat([[[1.0, 0, 0]], [[0, 1, 0]]], 60, axis=0)
    upward = manner_features(track_from(turning), 8)[:, 1]
    assert upward == pytest.approx(norm.cdf(np.arange(120), 59.5, 0.28 * 30), abs=1e-3)


def test_where_little_changes_the_kernel_widens_with_the_scale():
    points = embedded(np.array([[0.0], [0.6]]), 4, silent)
    assert points.shape == (2, 48)
    assert points[0] @ points[1] == pytest.approx(np.exp(-0.36 / 1.2))
