from collections import defaultdict
from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from buyofu_studio.errors import BuyofuError
from buyofu_studio.motion import Motion, Skeleton
from buyofu_studio.notation import Segment, Tier
from buyofu_studio.progress import silent
from buyofu_studio.segmentation.engine import match_groups, propose
from buyofu_studio.segmentation.limbs.indexing import KnownTake, index_take
from buyofu_studio.segmentation.limbs.joins import find_joins
from buyofu_studio.segmentation.limbs.paths import LIMB_PARTS, paths_of
from buyofu_studio.segmentation.limbs.strokes import Strokes
from buyofu_studio.segmentation.limbs.symbols import sort_strokes
from buyofu_studio.segmentation.limbs.transitions import TransitionGraph
from buyofu_studio.segmentation.limbs.variant import FULL
from buyofu_studio.segmentation.proposal import Example
from buyofu_studio.segmentation.settings import Settings
from tests.segmentation.exercises import take

LIMBS = Settings(method="limbs")
MARCH, FLAP = 1001, 1002


def tier(*codes, length=10):
    segments = (Segment(n * length, (n + 1) * length, code) for n, code in enumerate(codes))
    return Tier(len(codes) * length, tuple(segments))


@pytest.fixture(scope="module")
def known():
    motion, codes = take(("march", 6), ("flap", 6)), defaultdict(count().__next__)
    symbols = {
        one.part: Tier(360, tuple(Segment(s.start, s.end, codes[one.part, s.group]) for s in one.spans))
        for one in propose(motion, LIMBS).tiers
    }
    return [KnownTake(motion, symbols, tier(MARCH, FLAP, length=180))]


@pytest.mark.parametrize("fps", [24, 120])
def test_each_limb_is_cut_where_it_turns_back_and_each_way_is_one_symbol(fps):
    tiers = {one.part: one.spans for one in propose(take(("flap", 8), period=2, fps=fps), LIMBS).tiers}
    assert tuple(tiers) == LIMB_PARTS
    wrist = tiers["left_wrist"]
    assert [span.start / fps for span in wrist[1:]] == pytest.approx(np.arange(0.5, 8), abs=0.15)
    assert [span.group for span in wrist[1:-1]] == [1, 2, 1, 2, 1, 2, 1]
    assert len(tiers["left_foot"]) == 1


def test_a_wide_threshold_gives_one_symbol():
    spans = propose(take(("flap", 4)), replace(LIMBS, threshold=9)).tiers[0].spans
    assert [span.group for span in spans] == [0] * 9


def test_a_take_without_limbs_is_refused_plainly(known):
    skeleton = Skeleton(("point",), (-1,), np.zeros((1, 3)), (("Xposition", "Yposition", "Zposition"),))
    point = Motion(skeleton, 30, np.zeros((9, 1, 3), np.float32), None)
    with pytest.raises(BuyofuError, match="No arms or legs"):
        propose(point, LIMBS)
    with pytest.raises(BuyofuError, match="No arms or legs"):
        index_take(point, known, LIMBS)


def test_longer_arms_draw_the_same_path():
    motion = take(("flap", 2))
    offsets = motion.skeleton.offsets.copy()
    offsets[[motion.skeleton.names.index(name) for name in ("LeftForeArm", "LeftHand")]] *= 1.4
    lanky = replace(motion, skeleton=replace(motion.skeleton, offsets=offsets))
    assert paths_of(lanky).joints["left_wrist"] == pytest.approx(
        paths_of(motion).joints["left_wrist"], abs=1e-4
    )


def test_a_difference_on_one_axis_outweighs_one_shared_by_three():
    paths = [np.zeros((5, 3)), np.full((5, 3), 0.1), np.tile([0.15, 0, 0], (5, 1))]
    full, plain = (Strokes.of(paths, variant) for variant in (FULL, replace(FULL, each_axis=False)))
    assert plain.distances(plain)[0].argmax() == 1
    assert full.distances(full)[0].argmax() == 2


def test_more_strokes_than_are_compared_at_once_still_share_symbols():
    random = np.random.default_rng(0)
    kinds = random.normal(0, 0.3, (3, 4, 3))
    strokes = Strokes.of([kinds[n % 3] + random.normal(0, 0.005, (4, 3)) for n in range(1800)], FULL)
    assert sort_strokes(strokes, strokes.threshold(), silent)[0].tolist() == [0, 1, 2] * 600


def test_another_dancer_at_another_tempo_shares_the_symbols():
    first, second = take(("flap", 6)), take(("flap", 6), period=1.5, fps=60, scale=100)
    own, other = (propose(motion, LIMBS).tiers[0] for motion in (first, second))
    examples = [Example(first, span.start, span.end, 10 + span.group) for span in own.spans]
    assert match_groups(second, other, LIMBS, examples).items() >= {1: 11, 2: 12}.items()
    bowing = take(("bow", 4))
    assert match_groups(bowing, propose(bowing, LIMBS).tiers[0], LIMBS, examples) == {}


def test_only_an_unknown_on_a_known_way_is_repaired():
    graph = TransitionGraph([tier(1, 2, 3, 1, 2, 3, 1, 4, 3)])
    repaired = graph.repaired(tier(None, 1, None, 3, None, 3, None, None, 3).segments)
    assert [segment.code for segment in repaired] == [None, 1, 2, 3, None, 3, None, None, 3]
    assert 0 < repaired[2].confidence < 0.5


def test_joins_need_most_limbs_and_a_long_unknown_has_two():
    most = tier(1, 1, None, 1, 1, None, None, None, None, 1, 1, 1, length=30).segments
    one = tier(1, 1, None, 1, 1, None, None, None, None, 1, None, 1, length=30).segments
    assert find_joins([most, most, one], 30) == pytest.approx([75, 150, 270], abs=3)


def test_a_mixed_take_is_recognised_and_a_new_movement_stays_unknown(known):
    indexing = index_take(take(("flap", 5), ("march", 5), ("bow", 5), period=1.2), known, LIMBS)
    upper = Tier(450, indexing.movements["upper_body"])
    assert [upper.at(frame).code for frame in (75, 375)] == [FLAP, None]
    for region in ("whole_body", "lower_body"):
        assert Tier(450, indexing.movements[region]).at(225).code == MARCH
    assert 0.3 < indexing.known_before <= indexing.known_after < 1
    for segments in (*indexing.symbols.values(), *indexing.movements.values()):
        assert [one.start for one in segments] + [450] == [0] + [one.end for one in segments]


@pytest.mark.parametrize("frames", [1, 3, 300])
def test_a_still_take_is_indexed_as_one_stretch_even_without_named_movements(known, frames):
    unnamed = [replace(known[0], movements=Tier(360))]
    indexing = index_take(take(("rest", frames / 30)), unnamed, LIMBS)
    assert indexing.joins == ()
    assert indexing.movements["whole_body"] == (Segment(0, frames, None, confidence=0),)


def test_indexing_needs_known_symbols():
    with pytest.raises(BuyofuError, match="No limb has symbols"):
        index_take(take(("flap", 1)), [], LIMBS)


def test_a_body_without_legs_gets_the_tiers_of_its_arms(known):
    motion = take(("flap", 4))
    roles = {role: point for role, point in motion.body.roles.items() if "knee" not in role}
    seated = replace(motion, given_body=replace(motion.body, roles=roles))
    assert tuple(one.part for one in propose(seated, LIMBS).tiers) == LIMB_PARTS[:4]
    movements = index_take(seated, known, LIMBS).movements
    assert [one.code for one in movements["upper_body"] + movements["lower_body"]] == [FLAP, None]
