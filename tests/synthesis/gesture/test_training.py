"""What `train` makes of the recordings before any model is fitted to them."""

from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.errors import BuyofuError
from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.motion.channels import Channels
from buyofu_studio.numerics.markov.state_tying import AFTER, BEFORE, NOW
from buyofu_studio.synthesis.gesture import training
from buyofu_studio.synthesis.gesture.training import train
from tests.synthesis.gesture.models import shape
from tests.synthesis.gestures import glove, played


@pytest.fixture(autouse=True)
def unfitted(monkeypatch):
    """In place of its tied models, a model has the examples and streams that they would be fitted to."""
    monkeypatch.setattr(training, "fit", lambda examples, streams, *_, **__: (examples, streams))


def examples_of(*recordings):
    return train(recordings).tied[0]


def counting(frames, fps=30):
    """Every channel reads the number of the frame."""
    return glove(np.outer(np.arange(frames), np.ones(5)), fps)


def in_a_row(names, frames=5):
    labels = [(frames * n, frames * (n + 1), name) for n, name in enumerate(names)]
    return glove(np.zeros((frames * len(names), 5))), labels


def frames_in(examples):
    """Of the whole examples from a `counting` recording."""
    return [example.features[:, 0, 0].tolist() for example in examples if example.is_whole]


def test_labels_are_sorted_and_kept_within_the_recording():
    labels = [(14, 99, "b"), (-3, 5, "a"), (-4, 0, "before"), (7, 7, "empty"), (20, 25, "after")]
    assert frames_in(examples_of((counting(20), labels))) == [[0, 1, 2, 3, 4], [14, 15, 16, 17, 18, 19]]


def test_the_first_frame_alone_may_be_labelled():
    assert frames_in(examples_of((counting(9), [(0, 1, "a")]))) == [[0] * 5]


def test_recordings_are_brought_to_the_rate_of_the_first_that_has_labels():
    recordings = [(counting(9, 99), []), *((counting(20, fps), [(4, 16, "a")]) for fps in (30, 60, 15))]
    model = train(recordings)
    assert (model.layout.fps, model.layout.values.shape) == (30, (0, 5))
    assert frames_in(model.tied[0])[1:] == [list(range(4, 16, 2)), np.arange(4, 16, 0.5).tolist()]


def test_a_label_shorter_than_a_frame_of_the_model_keeps_one_frame():
    quick = (counting(40, 300), [(10, 11, "a"), (39, 40, "a")]), (counting(2, 300), [(0, 2, "a")])
    examples = examples_of(in_a_row("a"), *quick)
    assert frames_in(examples)[1:] == [[10] * 5, [30] * 5, [0] * 5]
    assert not examples[-1].features.any()


def test_channels_are_angles_only_if_they_are_in_every_recording():
    channels, labels = in_a_row("a")
    assert not train([(channels, labels), (replace(channels, are_angles=False), labels)]).layout.are_angles


def test_segments_over_half_a_second_apart_are_no_neighbours():
    examples = examples_of((glove(np.zeros((70, 5))), [(0, 10, "a"), (25, 35, "b"), (51, 99, "c")]))
    assert [(e.context, len(e.features)) for e in examples] == [
        ((-1, 0, 1), 10),
        ((0, 1, -1), 10),
        ((-1, 2, -1), 19),
    ]


def test_a_short_segment_is_slowed_in_its_velocities_too():
    (example,) = examples_of((glove(np.arange(9.0)[:, None] ** 2 * np.ones(5)), [(3, 6, "a")]))
    wanted = [[9, 12.5, 16, 20.5, 25], 0.6 * np.array([6, 7, 8, 9, 10]), [2 * 0.36] * 5]
    assert pytest.approx(np.array(wanted)) == example.features[..., 0].T


def test_short_segments_and_scant_labels_are_warned_of():
    assert train([in_a_row("aaa")]).warnings == ()
    assert train([in_a_row("aaabbc"), in_a_row("aa", frames=4)]).warnings == (
        "2 segment(s) shorter than 5 frames were slowed down.",
        "Fewer than 3 examples, so the result is rough: “b”, “c”.",
    )


def test_a_glove_without_any_finger_is_warned_of():
    channels, labels = in_a_row("aaa")
    assert train([(replace(channels, fingers=("ring", *[None] * 4)), labels)]).warnings == ()
    (warning,) = train([(replace(channels, fingers=(None,) * 5), labels)]).warnings
    assert warning.startswith("No channel belongs to a finger")


def test_a_held_shape_is_also_an_example_of_itself_as_a_neighbour():
    channels, labels = played("rock paper rock")
    frames = labels[1][1] - labels[1][0]
    pieces = [(e.context, len(e.features)) for e in examples_of((channels, labels)) if e.context[1] == 1]
    half, most = frames // 2, int(0.8 * frames)
    assert pieces == [
        ((0, 1, 0), frames),
        ((0, 1, 1), most),
        ((1, 1, 1), most - half),
        ((1, 1, 0), frames - half),
    ]


def test_only_the_whole_of_a_held_shape_gives_a_duration():
    assert [example.is_whole for example in examples_of(played("rock"))] == [True, False, False, False]


@pytest.mark.parametrize(("frames", "examples"), [(14, 1), (15, 4)])
def test_a_hold_needs_a_frame_for_each_state(frames, examples):
    closing = glove(np.outer(np.minimum(np.arange(frames), 3), np.full(5, 20)))
    assert len(examples_of((closing, [(0, frames, "rock")]))) == examples


def test_at_the_ends_of_a_sequence_a_held_shape_is_its_own_neighbour():
    labels = train([played("rock paper rock")]).labels
    assert [(one.count, one.is_held, one.usual_before, one.usual_after) for one in labels] == [
        (2, True, 0, 0),
        (1, True, 1, 1),
    ]


def test_at_the_ends_of_a_sequence_any_other_label_has_its_commonest_neighbours():
    x = train([in_a_row("xabxcbxc")]).labels[0]
    assert (x.count, x.is_held, x.usual_before, x.usual_after) == (3, False, 2, 3)


def test_a_label_is_described_and_found_held_by_its_poses_and_not_by_its_speeds():
    model = train([(glove(np.outer(np.minimum(np.arange(20), 2), [0, 40, 0, 0, 0])), [(0, 20, "hook")])])
    assert (model.shapes[-1], model.labels[0].is_held) == (shape("hook", "|o|||"), True)
    closing = glove(np.outer(np.r_[0, 0, 0, 0:80:5], np.ones(5)))
    assert not train([(closing, [(0, 19, "drift")])]).labels[0].is_held


def test_only_the_gap_to_the_segment_just_before_counts():
    examples = examples_of(in_a_row("abc", frames=20))
    assert [example.context for example in examples] == [(-1, 0, 1), (0, 1, 2), (1, 2, -1)]


def test_the_first_of_two_shapes_with_one_name_describes_its_label():
    newer, older = shape("a", "o|ooo"), shape("a", "ooooo")
    assert train([in_a_row("a")], [newer, older]).labels[0].shape == newer


@pytest.mark.parametrize("as_published", [False, True])
def test_trees_ask_which_label_it_is_except_those_of_a_finger_as_published(as_published):
    channels, labels = in_a_row(["rock", "paper", "one"])
    recording = replace(channels, fingers=(*FINGERS[:4], None)), labels
    _, index, *_, wrist = train([recording], as_published=as_published).tied[1]

    def asked(stream):
        assert [q.place for q in stream.questions] == [NOW, BEFORE, AFTER] * (len(stream.questions) // 3)
        return [(q.topic, q.labels) for q in stream.questions[::3]]

    by_name = [("", (0,)), ("", (1,)), ("", (2,)), ("", (-1,))]
    assert asked(index) == [("straight", (1, 2)), ("bent", (0,)), *([] if as_published else by_name)]
    assert asked(wrist) == by_name


@pytest.mark.parametrize("recordings", [[], [(counting(9), [])], [(counting(0), [(0, 9, "a")])]])
def test_there_must_be_something_to_learn_from(recordings):
    with pytest.raises(BuyofuError, match="no labelled hand movement"):
        train(recordings)


def test_one_value_that_is_no_number_is_refused():
    channels, labels = in_a_row("ab")
    channels.values[7, 2] = np.nan
    with pytest.raises(BuyofuError, match="not numbers"):
        train([(channels, labels)])


def test_recordings_with_different_channels_are_refused_naming_six():
    def recording(names):
        return Channels(tuple(names), (None,) * 5, np.zeros((9, 5)), 30, False), [(0, 9, "a")]

    with pytest.raises(BuyofuError, match=r"only some have b, c, d, e, f, g\.$"):
        train([recording("afghi"), recording("abcde")])
