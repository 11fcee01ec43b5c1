from dataclasses import replace

import pytest
from scipy.spatial.transform import Rotation

from buyofu_studio.motion import BodyMap
from buyofu_studio.progress import silent
from buyofu_studio.segmentation import matching
from buyofu_studio.segmentation.engine import match_groups, propose
from buyofu_studio.segmentation.proposal import Example, ProposedTier, Span
from buyofu_studio.segmentation.settings import LEVELS, Settings
from tests.motion.stick_figure import unnamed
from tests.segmentation.exercises import take

PHRASE = Settings(scale=LEVELS["phrase"])


@pytest.fixture(scope="module")
def motion():
    return take(("march", 6), ("flap", 9), ("bow", 5), ("march", 12))


def matches(motion, examples):
    return match_groups(motion, propose(motion, PHRASE).tiers[0], PHRASE, examples)


def test_an_example_from_the_same_take_names_its_group_and_no_other(motion):
    assert matches(motion, [Example(motion, 700, 800, 42)]) == {0: 42}


def test_examples_may_come_from_another_rig_size_rate_and_tempo(motion):
    turn = Rotation.from_euler("x", 90, degrees=True)
    other = unnamed(take(("bow", 3), ("flap", 3), fps=100, period=1.15, scale=80, turn=turn))
    assert matches(motion, [Example(other, 0, 300, 7), Example(other, 300, 600, 8)]) == {1: 8, 2: 7}


def test_the_right_code_is_found_among_very_many(motion):
    others = [Example(motion, 450 + n % 40, 560, code=100 + n) for n in range(200)]
    assert matches(motion, [*others, Example(motion, 200, 400, 5)])[1] == 5


def test_examples_that_cannot_be_compared_match_nothing(motion):
    limbless = replace(motion, given_body=BodyMap({"pelvis": 0}, {}, (0, 1, 2), (0, 1, 0), 1.7, 0))
    assert matches(motion, [Example(limbless, 0, 180, 1), Example(motion, 5, 5, 2)]) == {}


@pytest.mark.parametrize(("companions", "named"), [(1.0, {}), (0.4, {0: 10, 1: 11, 2: 12})])
def test_a_loose_match_counts_only_where_the_rest_of_the_dance_matches_too(monkeypatch, companions, named):
    own, other = take(("march", 4)), take(("flap", 4))
    members = [Example(own, 30 * n, 30 * n + 30, n) for n in range(4)]
    known = [Example(other, 30 * n, 30 * n + 30, 10 + n) for n in range(4)]
    nearest = {0: (10, 0.4), 1: (11, companions), 2: (12, companions), 3: (13, 1.0)}
    monkeypatch.setattr(matching, "nearest_known", lambda *_: nearest)
    assert matching.match_members(members, known, "whole_body", 0, silent) == named


@pytest.fixture
def named(monkeypatch):
    """The groups that get a code. Group n lasts `frames[n]`, and lies `distances[n]` from code n."""

    def groups(distances, frames, codes, *, same_take=False, elsewhere=0, variety=0):
        own, other, third = (take(("rest", 1)) for _ in range(3))
        members = [Example(own, 3, 3 + length, n) for n, length in enumerate(frames)]
        known = [Example(own if same_take else other, 0, 5, code) for code in range(codes)]
        known += [Example(third, 0, 5, codes + n) for n in range(elsewhere)]
        monkeypatch.setattr(matching, "nearest_known", lambda *_: dict(enumerate(enumerate(distances))))
        return list(matching.match_members(members, known, "whole_body", variety, silent))

    return groups


@pytest.mark.parametrize(
    ("limit", "companions", "frames", "codes", "chosen"),
    [
        (0.5, [1], [1, 9], 2, {"same_take": True}),
        (0.5 * 1.2, [1], [1, 9], 2, {"same_take": True, "variety": -1}),
        (0.25, [1], [1, 9], 2, {}),  # one code of two is no sign of the same dance
        (0.25 / 1.2, [1], [1, 9], 2, {"variety": 1}),
        (0.25, [1], [7, 13], 2, {}),
        (0.375, [1], [21, 19], 2, {}),  # over half of our take is matched
        (0.5, [1], [7, 3], 2, {}),
        (0.25 + 0.25 * 3 / 7, [0, 1], [1, 1, 18], 4, {}),  # half of their codes are found
        (0.25, [0], [1, 9], 1, {"elsewhere": 1}),  # a match in a third dance is no companion
    ],
)
def test_the_limit_rises_from_a_quarter_to_a_half_as_more_of_the_dance_matches(
    named, limit, companions, frames, codes, chosen
):
    assert 0 in named([limit - 0.005, *companions], frames, codes, **chosen)
    assert 0 not in named([limit + 0.005, *companions], frames, codes, **chosen)


def test_an_empty_tier_matches_nothing(motion):
    assert match_groups(motion, ProposedTier(()), PHRASE, [Example(motion, 0, 30, 1)]) == {}


def test_a_lone_segment_is_matched_too(motion):
    assert match_groups(motion, ProposedTier((Span(0, 30, 0, 1),)), PHRASE, [Example(motion, 30, 60, 4)]) == {
        0: 4
    }
