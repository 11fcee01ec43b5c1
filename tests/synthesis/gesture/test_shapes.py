import pytest
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.errors import BuyofuError
from buyofu_studio.synthesis.gesture import shapes
from buyofu_studio.synthesis.gesture.shapes import (
    BUILT_IN,
    Shape,
    Step,
    parse_sequence,
    sequence_text,
    shape_named,
)
from tests.synthesis.gesture.models import shape


@pytest.mark.parametrize("fingers", [("bent",) * 4, ("bent",) * 4 + ("curled",)])
def test_a_shape_needs_five_known_fingers(fingers):
    with pytest.raises(BuyofuError, match="five fingers"):
        Shape("odd", fingers)


def test_a_shape_is_shown_in_translation_only_if_it_answers_to_that_name(monkeypatch):
    monkeypatch.setattr(shapes, "tr", {"rock": "グー", "file": "ファイル"}.get)
    assert [BUILT_IN[0].title, shape("file", "ooooo").title] == ["グー", "file"]


def test_an_exact_name_wins_over_an_earlier_alias_or_another_case():
    known = shape("dog", "ooooo", "fox"), shape("Fox", "|||||"), shape("fox", "o|oo|")
    assert [shape_named(name, known) for name in ("fox", "Fox", "ＦＯＸ", "cat")] == [*known[::-1], None]


@pytest.mark.parametrize("seconds", [0, -1, 600.01, float("nan")])
def test_a_step_lasts_more_than_nothing_and_at_most_ten_minutes(seconds):
    assert [Step("rock", allowed).seconds for allowed in (0.001, 600)] == [0.001, 600]
    with pytest.raises(BuyofuError, match="“rock” must last more than 0 and at most 600 seconds"):
        Step("rock", seconds)


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        ("  ", []),
        ("グー：１．５ → 「狐 の手」:2", [Step("グー", 1.5), Step("狐 の手", 2)]),
        ("a:b　one:.5s c:3秒", [Step("a:b"), Step("one", 0.5), Step("c", 3)]),
        (":2 a:1:2", [Step(":2"), Step("a:1", 2)]),
        ('"a"b:2 "→"', [Step("a"), Step("b", 2), Step("→")]),
        ("don't", [Step("don't")]),
    ],
)
def test_sequences_as_typed(text, steps):
    assert parse_sequence(text) == tuple(steps)


def test_an_open_quotation_is_refused_with_the_word_that_opens_it():
    with pytest.raises(BuyofuError, match="at 「fox is never closed"):
        parse_sequence("rock 「fox hand")


def test_a_sequence_has_at_most_two_thousand_shapes():
    assert len(parse_sequence("a " * 2000)) == 2000
    with pytest.raises(BuyofuError, match="at most 2000 shapes"):
        parse_sequence("a " * 2001)


def test_only_names_that_would_be_misread_are_quoted():
    assert (
        sequence_text(map(Step, ["rock", "fox hand", "→", "a:1", "a:b"])) == 'rock "fox hand" "→" "a:1" a:b'
    )


def test_seconds_are_written_to_the_millisecond_and_never_as_zero():
    assert sequence_text([Step("a", 1.23456), Step("b", 2.0), Step("c", 0.0001)]) == "a:1.235 b:2 c:0.001"


@given(
    st.lists(st.builds(Step, st.text('a1:" →「', min_size=1), st.sampled_from([None, 0.25, 12])), max_size=4)
)
def test_a_sequence_survives_its_text(steps):
    assert parse_sequence(sequence_text(steps)) == tuple(steps)
