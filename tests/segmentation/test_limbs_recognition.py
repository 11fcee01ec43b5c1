"""Our reading of the limbs' symbols, against answers worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.notation import Segment, Tier
from buyofu_studio.segmentation.limbs.joins import find_joins
from buyofu_studio.segmentation.limbs.known import KnownTake
from buyofu_studio.segmentation.limbs.paths import Paths, paths_of
from buyofu_studio.segmentation.limbs.recognition import SymbolTables
from buyofu_studio.segmentation.limbs.strokes import Strokes
from buyofu_studio.segmentation.limbs.transitions import TransitionGraph
from buyofu_studio.segmentation.limbs.variant import AS_PUBLISHED, FULL
from tests.segmentation.exercises import take
from tests.segmentation.test_limbs import tier

WALK, WAVE = 101, 102


def recognised(*symbols, length=30, joins=(), table_cuts=True):
    """Symbol 1 fills half of a walk, and 2 its other half and a quarter of a wave."""
    movements = Tier(180, (Segment(0, 60, WALK), Segment(60, 180, WAVE)))
    tables = SymbolTables(
        [KnownTake(take(("rest", 6)), {"left_wrist": tier(2, 1, 3, 3, 3, 2, length=30)}, movements)]
    )
    tiers = {"left_wrist": tier(*symbols, length=length).segments}
    return [
        (s.start, s.code, s.confidence) for s in tables.recognise(tiers, joins, 30, table_cuts=table_cuts)
    ]


def test_a_symbol_votes_by_the_share_of_each_movement_that_it_fills():
    assert recognised(2) == [(0, WALK, 0.667)]
    assert recognised(3, 2, table_cuts=False) == [
        (0, WAVE, pytest.approx((1 + (1 / 3 + 1) / 2) / 2, abs=1e-3))
    ]
    assert recognised(1, *[None] * 5, table_cuts=False) == [(0, WALK, 0.167)]
    assert recognised(1, *[None] * 6, table_cuts=False) == [(0, None, 0)]


def test_a_movement_ends_at_a_join_or_where_another_wins_for_long_enough():
    assert recognised(1, 1, joins=(31,), table_cuts=False) == [(0, WALK, 1), (31, WALK, 1)]
    assert [start for start, *_ in recognised(1, 1, 1, 1, 3, length=12)] == [0, 48]
    assert [start for start, *_ in recognised(1, 1, 1, 1, 3, length=9)] == [0]


def test_a_repair_is_the_likeliest_way_through_the_graph():
    """From 1, the way through 2 is taken twice and leads on to 3 half the time; that through 4, always."""
    graph = TransitionGraph([tier(1, 2, 3), tier(1, 2, 5), *[tier(1, 4, 3)] * 3])
    assert graph.between(1, 3) == (4, 0.75)
    assert graph.repaired(tier(1, None, 3).segments)[1].confidence == 0.3
    with_gap = Tier(40, (Segment(0, 10, 1), Segment(20, 30, 2), Segment(30, 40, 3)))
    assert TransitionGraph([with_gap]).between(1, 3) is None


@pytest.mark.parametrize(
    ("start", "end", "joins"),
    [
        (100, 170, [135]),
        (100, 180, [100, 180]),
        (100, 104, []),
        (0, 40, []),
        (260, 300, []),
        (10, 100, [100]),
    ],
)
def test_a_join_is_the_middle_or_the_ends_of_an_unknown_stretch_within_the_take(start, end, joins):
    segments = [
        Segment(*row) for row in ((0, start, 1), (start, end, None), (end, 300, 1)) if row[0] < row[1]
    ]
    assert find_joins([segments], 30) == pytest.approx(joins, abs=1)


def test_limbs_are_rebuilt_with_the_standard_bones():
    joints = paths_of(take(("rest", 1))).joints
    for chain, bones in (
        (("shoulder", "elbow", "wrist"), [0.31, 0.18, 0.14]),
        (("hip", "knee", "foot"), [0.055, 0.245, 0.245]),
    ):
        places = [np.zeros(3), *(joints[f"right_{joint}"][0] for joint in chain)]
        assert np.linalg.norm(np.diff(places, axis=0), axis=1) == pytest.approx(bones, abs=1e-5)


def test_a_stroke_holds_both_its_ends_and_several_joints_count_as_one():
    path = np.arange(10.0)[:, None] * [1, 0, 0]
    paths = Paths(dict.fromkeys(("left_shoulder", "left_elbow", "left_wrist"), path), 30, 60, 20, FULL)
    assert [one[:, 0].tolist() for one in paths.strokes("left_wrist", [(4, 8), (19, 20)])] == [[2, 3, 4], [9]]
    assert np.linalg.norm(paths.strokes("left_arm", [(4, 8)])[0], axis=1) == pytest.approx([2, 3, 4])


def test_our_distance_ignores_pauses_and_counts_a_lone_axis_three_times():
    line = np.linspace([0, 0, 0], [0.9, 0, 0], 4)
    paths = [line, np.repeat(line, [9, 1, 1, 5], axis=0) + np.array([0, 0.2, 0])]
    even, full = (Strokes.of(paths, variant) for variant in (replace(AS_PUBLISHED, even_strokes=True), FULL))
    assert even.shapes[1, :, 0] == pytest.approx(np.arange(10) / 10, abs=1e-6)
    assert even.distances(even)[0, 1] == pytest.approx(0.2)
    assert full.distances(full)[0, 1] == pytest.approx(0.2 * 3**0.5)


def test_a_rebuilt_limb_points_as_the_dancers_does():
    motion = take(("rest", 1))
    shoulder = (
        motion.positions()[0, motion.body.roles["left_shoulder"]] - motion.body.centre(motion.positions())[0]
    )
    assert paths_of(motion).joints["left_shoulder"][0] == pytest.approx(
        0.31 * shoulder / np.linalg.norm(shoulder), abs=1e-5
    )
