import numpy as np
import pytest

from buyofu_studio.demo import performances
from buyofu_studio.demo.janken import janken
from buyofu_studio.errors import BuyofuError
from buyofu_studio.motion.channels import FLEXION
from buyofu_studio.motion.hands.conversions import angle_channels, hand_from, put_on_hand
from buyofu_studio.motion.hands.limits import intersections
from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.document import Document, Recording
from buyofu_studio.retrieval.find import find_similar
from buyofu_studio.segmentation.engine import match_groups, propose
from buyofu_studio.segmentation.proposal import Example
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.teaching.suggesting import likeliest_codes

CODES = {"rock": 1, "scissors": 2, "paper": 3}


@pytest.fixture(scope="module")
def game():
    return janken()


@pytest.fixture(scope="module")
def dancer(game):
    """A whole body whose left hand plays the game."""
    frames = len(game.motion)
    return put_on_hand(performances()[0].motion.cut(0, frames), "left", game.motion.glove, 0, frames)


def examples(game, motion, count=6):
    return [Example(motion, start, end, CODES[name]) for start, end, name in game.steps[:count]]


def test_the_demo_plays_every_tri_motion_without_intersections(game):
    names = [name for *_, name in game.steps]
    assert len(set(zip(names, names[1:], names[2:], strict=False))) == 12
    assert game.steps[-1][1] == len(game.motion) and intersections(game.motion.glove) == 0


def test_shapes_are_cut_where_they_begin_and_known_again(game, dancer):
    for motion, settings, part in (
        (game.motion, Settings(), "right_hand"),
        (dancer, Settings(part="left_hand"), "left_hand"),
    ):
        [tier] = propose(motion, settings).tiers
        assert tier.part == part
        np.testing.assert_allclose([s.start for s in tier.spans], [step[0] for step in game.steps], atol=3)
        codes = match_groups(motion, tier, settings, examples(game, motion))
        assert [codes[span.group] for span in tier.spans] == [CODES[name] for *_, name in game.steps]


def test_a_return_to_rest_belongs_to_its_movement():
    angles, starts = np.zeros((12 * 200 + 100, 5, 3, 3)), 100 + 200 * np.arange(12)
    for number, start in enumerate(starts):
        angles[start : start + 80, 1 + number % 4, :, FLEXION] = np.minimum(150 * np.hanning(80), 60)[:, None]
    [tier] = propose(hand_from(angle_channels(angles, 30), "left")).tiers
    moves = tier.spans[1::2]
    np.testing.assert_allclose([(s.start, s.end) for s in moves], np.c_[starts, starts + 80], atol=3)
    assert [span.group for span in moves] == [1, 2, 3, 4] * 3


@pytest.mark.parametrize("method", ["auto", "som", "stops"])
@pytest.mark.parametrize(("frames", "count"), [(1, None), (4, None), (300, None), (300, 5)])
def test_every_method_covers_a_hand(game, method, frames, count):
    [tier] = propose(game.motion.cut(0, frames), Settings(method=method, count=count)).tiers
    assert (tier.part, tier.spans[0].start, tier.spans[-1].end) == ("right_hand", 0, frames)
    assert all(span.start < span.end and 0 <= span.confidence <= 1 for span in tier.spans)


def test_a_take_without_that_hand_is_refused(game):
    with pytest.raises(BuyofuError, match="no left hand"):
        propose(game.motion, Settings(part="left_hand"))


def test_a_lone_hand_starts_with_a_tier_of_its_own(game):
    [head] = add_take(Document(), "game", Recording(game.motion)).heads.added
    assert (head.part, head.name) == ("right_hand", "Right hand")


def test_a_shape_is_found_on_the_other_hand_of_another_rig(game, dancer):
    start, end, wanted = game.steps[2]
    [matches] = find_similar(game.motion, start, end, [dancer], 5, part="right_hand", mirrored=True)
    middles = [(match.start + match.end) / 2 for match in matches]
    assert [name for a, b, name in game.steps for middle in middles if a <= middle < b] == [wanted] * 5


def test_examples_teach_the_shapes(game):
    known = examples(game, game.motion)
    for start, end, name in game.steps[6:]:
        assert likeliest_codes(game.motion, start, end, known, "right_hand")[0][0] == CODES[name]
