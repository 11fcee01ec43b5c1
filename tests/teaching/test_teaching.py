from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from buyofu_studio.notation import WHOLE_BODY, Segment, Status, Tier
from buyofu_studio.segmentation.proposal import Example
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.teaching.correcting import carry_correction
from buyofu_studio.teaching.in_step import in_step
from buyofu_studio.teaching.labelling import label_rest
from buyofu_studio.teaching.suggesting import likeliest_codes, mirror_pairs, odd_ones, suggested_merges
from tests.retrieval.figures import ODD_TAKES, lone_point
from tests.segmentation.forms import form
from tests.support import dancers

HERS, HIS = (
    [Example(dancer.motion, start, end, n % 6) for n, (start, end, _) in enumerate(dancer.steps)]
    for dancer in dancers()
)
MAN = HIS[0].motion


def rest_of(motion, segments, examples):
    return label_rest(motion, Tier(len(motion), tuple(segments)), examples, Settings(), WHOLE_BODY)


def assert_whole(segments, frames):
    ordered = sorted(segments, key=lambda segment: segment.start)
    assert [0, *(segment.end for segment in ordered)] == [*(segment.start for segment in ordered), frames]
    assert all(segment.length > 0 and 0 <= segment.confidence <= 1 for segment in segments)


def test_one_cycle_labels_another_dancer():
    rest = rest_of(MAN, [], HERS[6:12])
    assert [segment.code for segment in rest] == [step.code for step in HIS]
    assert [segment.end for segment in rest] == pytest.approx([step.end for step in HIS], abs=9)
    assert min(segment.confidence for segment in rest) > 0.5


def test_untaught_steps_keep_their_proposed_cuts_and_codes():
    rest = rest_of(MAN, [Segment(step.start, step.end, 99) for step in HIS], HERS[6:9])
    assert [segment.code for segment in rest] == [0, 1, 2, 99, 99, 99] * 4
    assert [segment.start for segment in rest[4:6]] == [step.start for step in HIS[4:6]]


def test_an_empty_tier_is_cut_even_with_nothing_to_learn_from():
    rest = rest_of(MAN, [], [Example(lone_point(), 0, 60, 1)])
    assert len(rest) > 10
    assert {segment.code for segment in rest} == {None}


@settings(max_examples=30)
@given(st.sets(st.integers(0, len(MAN)), max_size=12), st.data())
def test_the_rest_is_exactly_what_decided_segments_leave(cuts, data):
    statuses = st.sampled_from(list(Status))
    segments = [Segment(*span, 1, data.draw(statuses)) for span in pairwise(sorted({0, *cuts, len(MAN)}))]
    rest = rest_of(MAN, segments, HERS[:4])
    assert not any(segment.is_decided for segment in rest)
    assert_whole([*rest, *(segment for segment in segments if segment.is_decided)], len(MAN))


@pytest.mark.parametrize("edge", ["start", "end"])
@pytest.mark.parametrize("shift", [-25, 25])
def test_a_correction_reaches_the_same_moment_elsewhere(edge, shift):
    def astray(example):
        return replace(example, **{edge: getattr(example, edge) + shift})

    right, stranger = [*HERS[7::6], *HIS[1::6]], HIS[4]
    *spans, unmoved = carry_correction(astray(HERS[1]), HERS[1], [*map(astray, right), stranger], WHOLE_BODY)
    assert np.array(spans) == pytest.approx(np.array([(one.start, one.end) for one in right]), abs=7)
    assert unmoved == (stranger.start, stranger.end)


def test_the_likeliest_code_is_the_true_one():
    for step in HIS[:6]:
        (code, likeness), (_, runner_up), *_ = likeliest_codes(MAN, step.start, step.end, HERS, WHOLE_BODY)
        assert code == step.code
        assert likeness > 0.5 > runner_up


def test_two_codes_for_one_step_are_the_first_merge():
    examples = HERS + [replace(step, code=7) for step in HIS[2::6]]
    first, second, *_ = suggested_merges(examples, WHOLE_BODY)
    assert first[:2] == (2, 7)
    assert first[2] > 0.5 > second[2]


def test_many_codes_give_short_lists():
    examples = [replace(step, code=n) for n, step in enumerate(HERS + HIS)]
    assert len(suggested_merges(examples, WHOLE_BODY)) == 20
    assert len(likeliest_codes(MAN, 0, 100, examples, WHOLE_BODY)) == 9


def test_only_the_strangers_are_odd():
    examples = [*HERS[1::6], HIS[1], HIS[3], Example(lone_point(), 0, 60, 1)]
    assert odd_ones(examples, WHOLE_BODY) == [False] * 5 + [True] * 2


def test_in_step_undoes_an_uneven_tempo():
    step = HERS[1]
    shown = np.interp(np.arange(500), [0, 129, 204, 249, 499], [0, 129, 179, 243, 493])
    uneven = Example(step.motion.at(shown, 60), 129, 249, 1)
    own, _, other = in_step([step, step, uneven], WHOLE_BODY)
    lag, lag_if_even = (
        np.abs(np.interp(frames, np.arange(500), shown) - own).max()
        for frames in (other, np.linspace(129, 248, len(own)))
    )
    assert lag < lag_if_even / 2


@pytest.mark.parametrize("name", ODD_TAKES)
def test_odd_takes_and_one_frame_examples(name):
    take = ODD_TAKES[name]()
    frames = len(take)
    examples = [Example(take, 0, 1, 1), Example(take, 0, frames, 2), Example(take, frames - 1, frames, 1)]
    assert_whole(rest_of(take, [], [*examples, HERS[3]]), frames)
    assert {code for code, _ in likeliest_codes(take, 0, 1, examples, WHOLE_BODY)} == {1, 2}
    assert [merge[:2] for merge in suggested_merges(examples, WHOLE_BODY)] == [(1, 2)]
    assert len(odd_ones(examples, WHOLE_BODY)) == len(examples)
    for start, end in carry_correction(examples[0], examples[1], examples, WHOLE_BODY):
        assert 0 <= start < end <= frames
    for example, shown in zip(examples, in_step(examples, WHOLE_BODY), strict=True):
        assert (shown[0], shown[-1]) == (example.start, example.end - 1)
        assert (np.diff(shown) >= 0).all()


def test_no_examples_give_no_suggestions():
    assert likeliest_codes(MAN, 0, 100, [], WHOLE_BODY) == suggested_merges([], WHOLE_BODY) == []
    assert odd_ones([], WHOLE_BODY) == in_step([], WHOLE_BODY) == []


def test_mirror_images_pair_up_and_symmetric_steps_do_not():
    letters = "LRULBRUB"
    motion, edges = form(letters)
    examples = [
        Example(motion, *span, "LRUB".index(letter))
        for span, letter in zip(pairwise(edges), letters, strict=True)
    ]
    assert mirror_pairs(examples, WHOLE_BODY) == {0: 1, 1: 0}
    assert mirror_pairs(HERS, WHOLE_BODY) == mirror_pairs([Example(lone_point(), 0, 60, 1)], WHOLE_BODY) == {}


def test_another_dance_stays_unnamed():
    assert {segment.code for segment in rest_of(form("LRULBRUB")[0], [], HERS)} == {None}
