from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.numerics.markov.state_tying import AFTER, BEFORE, NOW, Fork, Question
from buyofu_studio.synthesis.gesture.model import Node, streams_of
from buyofu_studio.synthesis.gesture.tied import Leaves
from tests.synthesis.gesture.models import FIST, FLAT, telltale


def test_streams_run_from_the_thumb_to_the_channels_of_no_finger():
    streams = streams_of([None, "ring", "thumb", "ring"])
    assert [(name, own.tolist()) for name, own in streams.items()] == [
        ("thumb", [2]),
        ("ring", [1, 3]),
        ("other", [0]),
    ]


def test_a_model_is_ours_unless_said_to_be_as_published():
    assert not telltale().as_published


@pytest.mark.parametrize(("are_angles", "value"), [(True, "13°"), (False, "12.6")])
def test_an_outline_gives_the_poses_in_whole_degrees_or_three_digits(are_angles, value):
    model = telltale([FIST, FLAT], ("thumb", "ring", "ring"), are_angles=are_angles, gain=12.64)
    root = model.outline("ring", 4)
    assert (root.text, root.no.text) == ("Is the next shape “fist”?", "Is the next shape “flat”?")
    assert root.no.yes == Node(f"Pose 2: {value}, {value}")


@pytest.mark.parametrize(
    ("question", "text"),
    [
        (Question(BEFORE, (-1,)), "Is nothing before it?"),
        (Question(AFTER, (-1,)), "Is nothing after it?"),
        (Question(BEFORE, (1,)), "Is the previous shape “flat”?"),
        (Question(NOW, (2,)), "Is this shape “vee”?"),
        (Question(BEFORE, (0, 2), "bent"), "Is the little finger bent in the previous shape?"),
        (Question(NOW, (0, 2), "bent"), "Is the little finger bent in this shape?"),
        (Question(AFTER, (1,), "straight"), "Is the little finger straight in the next shape?"),
    ],
)
def test_a_question_reads_as_plain_words(question, text):
    model, ones = telltale(fingers=("pinky",)), np.ones((2, 3, 1))
    tied = replace(model.tied, outputs=((Leaves(Fork(question, 0, 1), ones, ones),),))
    assert replace(model, tied=tied).outline("pinky", 0).text == text
