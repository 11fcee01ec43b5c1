from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.errors import BuyofuError
from buyofu_studio.synthesis.gesture import generating
from buyofu_studio.synthesis.gesture.generating import generate
from buyofu_studio.synthesis.gesture.shapes import parse_sequence
from tests.synthesis.gesture.models import FIST, FLAT, label, shape, telltale
from tests.synthesis.gestures import rows_of


def made(text, model=None, **options):
    return generate(model or telltale(), parse_sequence(text), **options)


def answering(gesture, step=0):
    """For each channel, the number of the label that stood in for the step's shape."""
    rows = rows_of(gesture, step)
    return np.rint(rows[len(rows) // 2]).tolist()


def stand_ins(signs, *labels):
    return answering(made("new", telltale(labels), shapes=[shape("new", signs)]))


def test_steps_follow_each_other_under_the_names_that_were_typed():
    gesture = made("FLAT 拳 vee")
    assert gesture.labels == ((0, 10, "FLAT"), (10, 15, "拳"), (15, 30, "vee"))
    assert (gesture.channels.fps, gesture.channels.values.shape) == (10, (30, 5))
    assert (gesture.crossings_before, gesture.crossings_after) == (0, 0)


def test_a_step_knows_its_neighbours_and_the_ends_have_their_usual_ones():
    model = telltale([replace(FIST, usual_before=2), FLAT, label("vee", "o//oo", before=1, after=0)])
    gesture = made("fist flat flat vee", model)
    contexts = [rows_of(gesture, step)[[0, 3, -1], 1] for step in range(4)]
    assert np.rint(contexts).tolist() == [[2, 0, 1], [0, 1, 1], [1, 1, 2], [1, 2, 0]]


def test_each_finger_of_a_new_shape_comes_from_a_label_in_which_it_does_the_same():
    assert stand_ins("o|oo|", FIST, FLAT) == [0, 1, 0, 0, 1]


def test_the_stand_in_is_the_label_that_differs_in_the_fewest_fingers():
    assert stand_ins("o||||", FIST, FLAT, label("three", "o|||o")) == [2, 1, 1, 1, 1]


def test_three_fingers_spread_instead_of_straight_differ_less_than_one_bent():
    assert stand_ins("|||||", label("a", "|o|||"), label("b", "||///"))[0] == 1


def test_five_fingers_spread_instead_of_straight_differ_more_than_one_bent():
    model = telltale([label("a", "/////"), label("b", "|o|||")], ("thumb", None))
    assert answering(made("new", model, shapes=[shape("new", "|||||")])) == [1, 1]


def test_among_equally_like_labels_a_held_one_stands_in_and_then_the_commonest():
    wave = label("wave", "|||||", count=99, is_held=False)
    assert stand_ins("|||||", wave, label("rare", "|||||"), label("common", "|||||", count=4)) == [2] * 5


def test_a_recorded_shape_answers_for_itself_however_rare():
    model = telltale([label("common", "|||||", count=99), label("rare", "|||||", count=1)])
    assert answering(made("rare", model)) == [1] * 5


def test_channels_of_no_finger_follow_the_most_similar_label():
    model = telltale([FIST, FLAT], ("thumb", None))
    assert answering(made("new", model, shapes=[shape("new", "o||||")])) == [0, 1]


def test_a_newer_description_is_reached_by_the_older_ones_alias():
    assert answering(made("拳", shapes=[shape("fist", "|oooo")])) == [1, 0, 0, 0, 0]


def test_the_timing_is_the_mean_of_the_fingers_that_have_somewhere_to_go():
    """The labels take 5, 10, 15 and 20 frames. From the fist, only the thumb and the index finger move."""
    model = telltale([FIST, FLAT, label("vee", "o//oo"), label("thumb out", "/o|||")])
    gesture = made("fist new new", model, shapes=[shape("new", "/|ooo")])
    assert [end - start for start, end, _ in gesture.labels] == [5, 15, 10]


def test_a_duration_is_met_to_the_frame_whatever_the_speed():
    assert [end for _, end, _ in made("flat:2.04 flat:0.01 flat", speed=2).labels] == [20, 21, 26]


@pytest.mark.parametrize("speed", [0.099, 10.01, float("nan")])
def test_the_speed_lies_between_a_tenth_and_ten(speed):
    assert [len(made("flat", speed=allowed).channels) for allowed in (0.1, 10)] == [100, 1]
    with pytest.raises(BuyofuError, match=r"between 0\.1 and 10\."):
        made("flat", speed=speed)


def test_a_gesture_lasts_at_most_half_an_hour():
    assert len(made("fist:600 " * 3).channels) == 18_000
    with pytest.raises(BuyofuError, match="at most 30 minutes"):
        made("fist:600 " * 3 + "fist:0.1")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" ", "The sequence is empty"),
        ("fist fox", "There is no shape “fox”. There are “fan”, “fist”, “flat”, “vee”."),
        ("fan", "“fan” needs the ring finger spread, which no recording shows"),
    ],
)
def test_what_cannot_be_generated_is_refused_with_the_reason(text, message):
    with pytest.raises(BuyofuError, match=message):
        made(text, shapes=[shape("fan", "|///|")])


def test_a_glove_without_any_finger_makes_only_recorded_shapes():
    model = telltale(fingers=(None,))
    assert answering(made("vee", model)) == [2]
    with pytest.raises(BuyofuError, match="“new” was never recorded, and no channel belongs to a finger"):
        made("new", model, shapes=[shape("new", "ooooo")])


@pytest.mark.parametrize(
    ("are_angles", "as_published", "natural", "crossings"),
    [
        (True, False, None, (7, 0)),
        (True, False, False, (7, 7)),
        (True, True, None, (7, 7)),
        (True, True, True, (7, 0)),
        (False, False, True, (0, 0)),
    ],
)
def test_angles_are_made_natural_unless_declined_or_trained_as_published(
    monkeypatch, are_angles, as_published, natural, crossings
):
    monkeypatch.setattr(generating, "intersections", lambda channels: 7 * channels.values.any())
    monkeypatch.setattr(
        generating, "eased", lambda channels, _: replace(channels, values=0 * channels.values)
    )
    model = replace(telltale(are_angles=are_angles), as_published=as_published)
    gesture = made("flat", model, natural=natural)
    assert (gesture.crossings_before, gesture.crossings_after) == crossings
    assert answering(gesture) == [0 if crossings == (7, 0) else 1] * 5
