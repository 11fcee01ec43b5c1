from dataclasses import replace

import pytest

from buyofu_studio.drawing.lesson.contents import checked_stretch, lesson_of
from buyofu_studio.errors import BuyofuError
from buyofu_studio.notation import Segment, Status
from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.project.items.tempo import set_pulse
from tests.drawing.lessons import TOLD, WORDS, edited, prepared
from tests.support import document_with, short_motion


def counts(step):
    return list(range(step.first_count, step.first_count + len(step.beats)))


def test_counts_run_through_a_turn_and_start_again_with_the_next():
    steps = lesson_of(prepared(), 1).steps
    assert [count for step in steps[:12] for count in counts(step)] == 2 * list(range(1, 25))


def test_without_a_cycle_each_step_is_counted_from_one_and_without_a_tempo_not_at_all():
    document = document_with("AB", short_motion(240))
    assert [counts(step) for step in lesson_of(document, 1).steps] == [[], []]
    document = document.after(set_pulse(document, 1, Pulse(120, 0.1)))
    first, second = lesson_of(document, 1).steps
    assert (counts(first), counts(second)) == ([1, 2, 3, 4], [1, 2, 3, 4])
    assert second.beats == pytest.approx([126, 156, 186, 216])


def test_the_turn_to_teach_is_the_best_reviewed_and_then_the_usual_one():
    document = prepared()
    assert lesson_of(document, 1).typical_turns()[0][0].turn == 0
    for index in range(12, 18):
        document = edited(document, index, status=Status.ACCEPTED)
    assert lesson_of(document, 1).typical_turns()[0][0].turn == 2
    document = edited(edited(document, 4, status=Status.ACCEPTED), 0, code=2)
    assert lesson_of(document, 1).typical_turns()[0][0].turn == 2


def test_each_code_is_shown_by_a_reviewed_example_and_a_rejected_segment_is_no_step():
    lesson = lesson_of(edited(edited(prepared(), 22, status=Status.EDITED), 7, status=Status.REJECTED), 1)
    assert [(step.code.name, step.is_reviewed) for step in lesson.examples()] == [
        (name, True) for name in TOLD
    ]
    assert len(lesson.steps) == 23


def test_a_tier_of_text_gives_words_and_never_steps():
    lesson = lesson_of(prepared(), 1, tier=3)
    assert lesson.steps == lesson_of(prepared(), 1).steps
    second = lesson.steps[1]
    assert lesson.words_in(second.start - 5, second.end + 5) == [WORDS[1]]
    held = replace(lesson, words=((Segment(0, 1000, None, note="あー"),),))
    assert held.words_in(second.start, second.end) == ["あー"]


def test_a_stretch_is_cut_at_the_takes_end_and_refused_beyond_it():
    take = document_with().takes[1]
    assert checked_stretch(take, (100, 500)) == (100, 120)
    with pytest.raises(BuyofuError, match="ends before frame 120: it has 120 frames"):
        checked_stretch(take, (120, 500))
