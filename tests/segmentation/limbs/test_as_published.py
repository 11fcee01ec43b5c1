"""Osaki and Uehara's steps, each against a plain transcription of the paper or an answer worked by hand."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from buyofu_studio.motion.track import track_of
from buyofu_studio.notation import Segment, Tier
from buyofu_studio.numerics.clustering.threshold_clustering import threshold_clusters
from buyofu_studio.numerics.cutting.turning_points import turning_points
from buyofu_studio.progress import silent
from buyofu_studio.segmentation.engine import propose
from buyofu_studio.segmentation.limbs.indexing import KnownTake, index_take
from buyofu_studio.segmentation.limbs.paths import paths_of
from buyofu_studio.segmentation.limbs.strokes import Strokes
from buyofu_studio.segmentation.limbs.symbols import Alphabet, sort_strokes
from buyofu_studio.segmentation.limbs.variant import AS_PUBLISHED, FULL
from buyofu_studio.segmentation.settings import Settings
from tests.segmentation.exercises import take
from tests.segmentation.limbs.builders import held_at
from tests.support import short_motion

PUBLISHED = Settings(method="limbs", as_published=True)


def figure_4(path, still, tremor):
    velocity = np.diff(path, axis=0)
    signs = np.where(np.abs(velocity) > still, np.sign(velocity), 0)
    last = len(path) - 1
    points = [0]
    for point in [*(i for i in range(1, last) if (signs[i - 1] != signs[i]).any()), last]:
        if path[points[-1] : point + 1].var(axis=0).sum() >= tremor**2:
            points.append(point)
    points = [0, *points[1:-1], last]
    i = 0
    while i + 2 < len(points):
        first, middle, end = points[i : i + 3]
        stretch = path[first : end + 1]
        reaches = [np.linalg.norm(stretch - path[side], axis=1) for side in (first, end)]
        if any(reach[middle - first] == reach.max() for reach in reaches):
            i += 1
        else:
            del points[i + 1]
    return [*points[:-1], len(path)]


def equation_2(a, b):
    sums = np.full((len(a) + 1, len(b) + 1), np.inf)
    sums[0, 0] = 0
    for i, j in np.ndindex(len(a), len(b)):
        sums[i + 1, j + 1] = np.linalg.norm(a[i] - b[j]) + min(sums[i + 1, j], sums[i, j], sums[i, j + 1])
    return sums[-1, -1]


def walks(count, seed=0):
    chance = np.random.default_rng(seed)
    return [chance.normal(0, 0.1, (chance.integers(2, 9), 3)).cumsum(axis=0) for _ in range(count)]


@pytest.mark.parametrize("seed", range(12))
def test_the_cuts_are_those_of_figure_4(seed):
    chance = np.random.default_rng(seed)
    path = (chance.normal(size=(150, 1 + seed % 3)) * chance.choice([0, 0.1, 1], (150, 1))).cumsum(axis=0)
    assert turning_points(path, 1e-9, 0.3, forgiving=False).tolist() == figure_4(path, 1e-9, 0.3)


@pytest.mark.parametrize(
    ("places", "edges"),
    [
        ([0, 3, 1], [0, 1, 3]),  # the farthest from both ends
        ([0, -1, 5], [0, 1, 3]),  # from the last alone
        ([5, -1, 0], [0, 1, 3]),  # from the first alone
        ([0, 2, 2, 5], [0, 4]),  # from neither
    ],
)
def test_the_middle_point_of_figure_3_stays_if_it_is_the_farthest_from_either_end(places, edges):
    assert turning_points(np.array(places, float)[:, None], 1e-9, 0.01, forgiving=False).tolist() == edges


def test_only_our_check_lets_nearly_the_farthest_point_do():
    path = np.array([[0, 0], [1, 0.001], [1.002, 0], [1.005, -0.1]])
    assert turning_points(path, 1e-9, 0.02, forgiving=False).tolist() == [0, 4]
    assert turning_points(path, 1e-9, 0.02).tolist() == [0, 1, 4]


def test_strokes_are_as_far_apart_as_equation_2_says():
    paths = walks(5)
    strokes = Strokes.of(paths, AS_PUBLISHED)
    wanted = np.array([[equation_2(a, b) for b in paths] for a in paths])
    assert strokes.distances(strokes) == pytest.approx(wanted, rel=1e-4)


def test_the_command_cuts_the_recorded_path_by_figure_4_and_sorts_it_by_figure_6():
    motion = short_motion(900)
    track, step = track_of(motion, 30), round(motion.fps / 30)
    for tier in propose(motion, replace(PUBLISHED, threshold=1.5)).tiers[:3]:
        path = track.of([tier.part])[:, 0].astype(float)
        assert np.array_equal(paths_of(motion, AS_PUBLISHED).joints[tier.part], path)
        edges = figure_4(path, 1e-6, 0.01)
        assert [span.start for span in tier.spans] == [edge * step for edge in edges[:-1]]
        strokes = [path[start : end + 1] for start, end in pairwise(edges)]
        clusters = threshold_clusters(np.array([[equation_2(a, b) for b in strokes] for a in strokes]), 1.5)
        groups = np.array([span.group for span in tier.spans])
        assert np.array_equal(groups[:, None] == groups, clusters[:, None] == clusters)


def test_clusters_are_merged_only_as_our_addition():
    paths = held_at(0, 0.5, -0.7, 5)
    merging = replace(AS_PUBLISHED, merging=True)
    assert sort_strokes(Strokes.of(paths, AS_PUBLISHED), 1, silent)[0].tolist() == [0, 0, 1, 2]
    symbols, confidence = sort_strokes(Strokes.of(paths, merging), 1, silent)
    assert symbols.tolist() == [0, 0, 0, 1]
    assert confidence == pytest.approx([1, 1 / 1.25, 1 / 1.49, 0.5])
    assert FULL.merging


def test_many_strokes_are_all_compared_with_each_other():
    places = np.random.default_rng(0).uniform(0, 20, 700).astype(np.float32)
    symbols = sort_strokes(Strokes.of(held_at(*places), AS_PUBLISHED), 1, silent)[0]
    clusters = threshold_clusters(np.abs(places[:, None] - places), 1)
    assert np.array_equal(symbols[:, None] == symbols, clusters[:, None] == clusters)


def test_the_nearest_known_stroke_is_found_though_its_outline_is_not_the_nearest():
    lingering = np.repeat([[0.0, 0, 0], [1, 0, 0]], 8, axis=0)
    same_outline = [np.linspace([0, 0, 0], [1, 0.001 * n, 0], 16) for n in range(20)]
    known = Strokes.of([*same_outline, lingering + np.array([0, 0.05, 0])], AS_PUBLISHED)
    nearest, distance = Strokes.of([lingering], AS_PUBLISHED).nearest(known)
    assert (nearest[0], distance[0]) == (20, pytest.approx(16 * 0.05))


def test_a_stroke_takes_the_nearest_members_symbol_or_stays_unknown():
    alphabet = Alphabet(Strokes.of(held_at(0, 1, 10), AS_PUBLISHED), [7, 8, 7], 1)
    codes, confidence = alphabet.read(Strokes.of(held_at(0.3, 1.59, 1.61, 10), AS_PUBLISHED), silent)
    assert codes == [7, 8, None, 7]
    assert confidence[[0, 2, 3]] == pytest.approx([0.8, 0, 1])


def test_the_threshold_lies_midway_between_a_repeat_and_any_stroke():
    rising = np.array([[0, 0, 0], [0, 10, 0]])
    strokes = Strokes.of([rising + np.array([place, 0, 0]) for place in (0, 1, 4, 5)], AS_PUBLISHED)
    assert strokes.threshold() == pytest.approx((2 * 2 * 36 / 16) ** 0.5)
    far = Strokes.of([rising + np.array([place, 0, 0]) for place in (0, 100)], AS_PUBLISHED)
    assert far.threshold() == pytest.approx(0.5 * 10 * 2)
    assert Strokes.of([rising, rising], AS_PUBLISHED).threshold() == pytest.approx(0.03 * 2)


@pytest.mark.parametrize("as_published", [False, True])
def test_indexing_repairs_an_odd_stroke_from_the_transition_graph(as_published):
    """The arm lingers off its way in one upward stroke, between two downward ones that are known."""
    settings, taught = Settings(method="limbs", as_published=as_published), take(("flap", 8), period=2)
    spans = propose(taught, settings).tiers[0].spans
    symbols = Tier(240, tuple(Segment(span.start, span.end, span.group) for span in spans))
    rotations, arm = taught.rotations.copy(), taught.skeleton.names.index("LeftArm")
    rotations[107:134, arm, 1] = 0.25 * np.sin(np.linspace(0, np.pi, 27))
    rotations /= np.linalg.norm(rotations, axis=-1, keepdims=True)
    known = [KnownTake(taught, {"left_wrist": symbols}, Tier(240))]
    indexing = index_take(replace(taught, rotations=rotations), known, settings)
    read = Tier(240, indexing.symbols["left_wrist"])
    assert read.at(120).code == symbols.at(120).code
    assert read.at(120).confidence == 0.4
    assert (indexing.known_before, indexing.known_after) == (pytest.approx(1 - 1 / len(read.segments)), 1)
