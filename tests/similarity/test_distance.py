from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.similarity.likeness import SAME_STEP, likeness_at
from buyofu_studio.similarity.occurrences import occurrences
from buyofu_studio.similarity.passages import distances, likeliest, passage_of
from buyofu_studio.similarity.self_similarity import map_of, over_repeats
from buyofu_studio.similarity.traces import Trace, trace_of
from tests.retrieval.figures import markers
from tests.segmentation.exercises import take
from tests.support import dancers

WOMAN = dancers()[0]


def spelled(*letters):
    """A trace in which every number is a moment unlike all others, a frame to a sample."""
    return Trace(np.eye(64, dtype=np.float32)[np.concatenate(letters)], 1.0)


def steps_of(motion):
    return [passage_of(trace_of(motion, WHOLE_BODY), start, end) for start, end, _ in WOMAN.steps[6:12]]


def test_a_distance_is_the_cost_over_the_usual_cost():
    step, variant = np.arange(10), np.r_[0:4, 20, 21, 6:10]
    trace = spelled(step, np.arange(30, 50), variant)
    [found] = occurrences(trace.rows[:10], [trace], limit=SAME_STEP, taken=[(0, 10)])
    # Two moments of ten differ, and a moment of the step meets its like in 1.8 of the take's 40.
    assert found == (30, 40, pytest.approx(0.2 / (1 - 1.8 / 40)), 0)
    apart = distances([passage_of(trace, 0, 10)], [passage_of(trace, 30, 40), passage_of(trace, 15, 25)])
    assert apart[0] == pytest.approx([found.distance, (1 / (1 - 1.8 / 40) + 1 / (1 - 1 / 40)) / 2], abs=1e-5)


@pytest.mark.parametrize(("distance", "likeness"), [(0, 1), (0.25, 16 / 17), (0.5, 0.5), (1, 1 / 17)])
def test_likeness(distance, likeness):
    assert likeness_at(distance) == pytest.approx(likeness)


def test_occurrences_come_best_first_from_either_view_and_only_where_asked():
    step, rest = np.arange(8), np.arange(30, 40)
    plain, mirrored = spelled(np.r_[0:7, 20], rest, step + 40, rest), spelled(step + 40, rest, step, rest)
    query = np.eye(64, dtype=np.float32)[step]
    found = occurrences(query, [plain, mirrored], limit=SAME_STEP)
    assert [(one.first, one.trace) for one in found] == [(18, 1), (0, 0)]
    assert occurrences(query, [plain, mirrored], limit=SAME_STEP, between=(10, 36)) == found[:1]
    assert occurrences(query, [plain, mirrored], most=1) == found[:1]


def noisy(motion):
    points = markers(motion, np.eye(3))
    noise = np.random.default_rng(0).normal(0, 0.008 * motion.body.height, points.translations.shape)
    return replace(points, translations=points.translations + noise.astype(np.float32))


def half_hearted(motion):
    points = markers(motion, np.eye(3))
    places = points.translations - motion.body.centre(points.translations)[:, None]
    return replace(points, translations=points.translations + 0.15 * (places[:1] - places))


@pytest.mark.parametrize(
    "changed", [noisy, half_hearted, lambda motion: markers(motion, np.diag([1.3, 0.9, 1.3]))]
)
def test_a_step_is_itself_through_noise_vigour_and_build(changed):
    apart = distances(steps_of(WOMAN.motion), steps_of(changed(WOMAN.motion)))
    assert apart.diagonal().max() < SAME_STEP < apart[~np.eye(6, dtype=bool)].min()


def test_three_strides_match_ten_but_not_a_phrase_with_more_in_it():
    trace = trace_of(take(("march", 4), ("march", 10), ("flap", 5)), WHOLE_BODY)
    short, long, mixed = (passage_of(trace, 30 * a, 30 * b) for a, b in ((0, 4), (4.4, 14), (9, 19)))
    [[same, other]] = distances([short], [long, mixed])
    assert same < 0.1 < SAME_STEP < other


def test_the_shortlist_holds_each_passage_s_nearest():
    steps = steps_of(WOMAN.motion)
    assert likeliest([steps[4], steps[1]], steps, 2) == [1, 4]


def test_values_are_shared_between_a_moment_and_its_repeats_only():
    trace, values = spelled(np.arange(30), np.arange(30), np.arange(30, 60)), np.zeros(90)
    values[[15, 75]] = 1
    shared = over_repeats(trace, values)
    assert shared[[15, 45, 75]] == pytest.approx([0.5, 0.5, 1], abs=0.03)
    assert np.delete(shared, [15, 45, 75]).max() < 0.02


def test_the_map_is_symmetric_and_dark_along_a_repeat():
    apart = map_of(spelled(np.arange(45), np.arange(45)), 30)
    assert (apart == apart.T).all()
    assert apart[7, [7, 22, 12]] == pytest.approx([0, 0, 1], abs=0.03)
