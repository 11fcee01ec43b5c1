from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.segmentation.limbs.strokes import Strokes
from buyofu_studio.segmentation.limbs.variant import AS_PUBLISHED, FULL
from tests.segmentation.limbs.builders import held_at


def test_a_difference_on_one_axis_outweighs_one_shared_by_three():
    paths = [np.zeros((5, 3)), np.full((5, 3), 0.1), np.tile([0.15, 0, 0], (5, 1))]
    full, plain = (Strokes.of(paths, variant) for variant in (FULL, replace(FULL, each_axis=False)))
    assert plain.distances(plain)[0].argmax() == 1
    assert full.distances(full)[0].argmax() == 2


def test_our_distance_ignores_pauses_and_counts_a_lone_axis_three_times():
    line = np.linspace([0, 0, 0], [0.9, 0, 0], 4)
    paths = [line, np.repeat(line, [9, 1, 1, 5], axis=0) + np.array([0, 0.2, 0])]
    even, full = (Strokes.of(paths, variant) for variant in (replace(AS_PUBLISHED, even_strokes=True), FULL))
    assert even.shapes[1, :, 0] == pytest.approx(np.arange(10) / 10, abs=1e-6)
    assert even.distances(even)[0, 1] == pytest.approx(0.2)
    assert full.distances(full)[0, 1] == pytest.approx(0.2 * 3**0.5)


@pytest.mark.parametrize("column", range(6))
def test_each_axis_of_each_joint_is_warped_alone(column):
    strokes = Strokes.of([np.zeros((2, 6)), np.tile(np.eye(6)[column], (2, 1))], FULL)
    assert strokes.distances(strokes)[0, 1] == pytest.approx(3**0.5)


def test_one_axis_of_several_joints_is_warped_together():
    strokes = Strokes.of([np.zeros((2, 6)), np.tile([3.0, 0, 0, 4, 0, 0], (2, 1))], FULL)
    assert strokes.distances(strokes)[0, 1] == pytest.approx(5 * 3**0.5)


def test_an_outline_is_a_strokes_ends_and_thirds():
    strokes = Strokes.of([np.array([[0.0, 0, 0], [0, 0, 3], [0, 6, 3]])], FULL)
    assert strokes.outlines[0] == pytest.approx([0, 0, 0, 0, 0, 3, 0, 3, 3, 0, 6, 3], abs=1e-6)


@pytest.mark.parametrize(("decoys", "nearest"), [(11, 0), (12, 1)])
def test_a_stroke_is_warped_only_against_the_twelve_of_most_like_outline(decoys, nearest):
    """A decoy lies 0.1 off on one axis, and the nearest 0.09 off on all three."""
    known = [np.full((1, 3), 0.09), *held_at(*0.1 + 0.001 * np.arange(decoys))]
    assert Strokes.of(held_at(0), FULL).nearest(Strokes.of(known, FULL))[0].tolist() == [nearest]


def test_many_strokes_each_find_their_own_nearest():
    places = np.random.default_rng(0).permutation(150)
    nearest, distances = Strokes.of(held_at(*places + 0.25), FULL).nearest(
        Strokes.of(held_at(*range(150)), FULL)
    )
    assert nearest.tolist() == places.tolist()
    assert distances == pytest.approx(0.25 * 3**0.5, rel=1e-4)


def rising_at(*places, samples=2):
    return [np.linspace([place, 0, 0], [place, 10, 0], samples) for place in places]


EVEN = replace(AS_PUBLISHED, even_strokes=True)


@pytest.mark.parametrize(
    ("places", "threshold"), [((0, 1, 4, 5), 1.5), ((0, 100), 5), ((0, 0), 0.03), ((0,), 0.03)]
)
def test_with_even_strokes_the_threshold_does_not_grow_with_their_samples(places, threshold):
    assert Strokes.of(rising_at(*places, samples=7), EVEN).threshold() == pytest.approx(threshold)


@pytest.mark.parametrize(
    ("variant", "samples", "surveyed"), [(EVEN, 2, 256), (AS_PUBLISHED, 40, 64), (AS_PUBLISHED, 500, 16)]
)
def test_the_threshold_is_found_from_a_bounded_number_of_strokes(monkeypatch, variant, samples, surveyed):
    sizes = []
    monkeypatch.setattr(Strokes, "distances", lambda own, _: sizes.append(len(own)) or np.ones((2, 2)))
    Strokes.of(rising_at(0, samples=samples), variant)[np.zeros(300, int)].threshold()
    assert sizes == [surveyed]
