"""The hand paper's steps, each against an answer worked out apart from the code."""

import numpy as np
import pytest

from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.numerics.markov.state_tying import NOW, Fork
from buyofu_studio.numerics.markov.trajectory import with_deltas
from buyofu_studio.synthesis.gesture import tied, training
from buyofu_studio.synthesis.gesture.generating import generate
from buyofu_studio.synthesis.gesture.model_file import load_model, save_model
from buyofu_studio.synthesis.gesture.shapes import parse_sequence
from buyofu_studio.synthesis.gesture.timing import timed
from buyofu_studio.synthesis.gesture.training import train
from tests.synthesis.gestures import POSES, glove, played, rows_of

# As in the paper, the shapes come in a random order, so one may follow itself.
GAME = " ".join(np.random.default_rng(0).choice(["rock", "scissors", "paper"], 100))


@pytest.fixture(scope="module")
def model():
    return train([played(GAME)], as_published=True)


def questions_in(tree):
    return [tree.question, *questions_in(tree.yes), *questions_in(tree.no)] if isinstance(tree, Fork) else []


def test_the_features_are_those_of_equation_1():
    squares = np.arange(5.0)[:, None] ** 2
    assert with_deltas(squares)[..., 0].T.tolist() == [[0, 1, 4, 9, 16], [2, 2, 4, 6, 6], [2] * 5]


def test_a_state_lasts_its_mean_rounded_as_in_equations_4_and_5():
    passage = timed(
        (np.zeros((5, 3, 1)), np.ones((5, 3, 1))), (np.array([1.49, 1.5, 2.5, 7.2, 0.2]), np.ones(5))
    )
    assert (passage.usual.tolist(), passage.frames) == ([1, 2, 3, 7, 1], 14)


def test_training_finds_the_five_states_that_made_the_recording():
    levels, lengths = np.array([0.0, 20, 40, 60, 80]), [12, 20, 8, 16, 24]
    features = np.zeros((80, 3, 1))
    features[:, 0, 0] = np.repeat(levels, lengths)
    chance = np.random.default_rng(0)
    examples = [tied.Example((0, 0, 0), features + chance.normal(0, 4, features.shape)) for _ in range(40)]
    models = tied.fit(examples, [tied.Stream(np.array([0]), [])], 5, as_published=True)
    means, variances = models.states_of([(0, 0, 0)])
    assert means[:, 0, 0] == pytest.approx(levels, abs=0.7)
    assert variances == pytest.approx(np.full((5, 3, 1), 16), rel=0.25)
    assert models.durations.of((0, 0, 0))[0] == pytest.approx(lengths, abs=0.2)


def test_the_middle_finger_is_asked_the_papers_nine_questions_and_no_others(monkeypatch):
    given = {}
    monkeypatch.setattr(
        training, "fit", lambda examples, streams, *_, **__: given.update(examples=examples, streams=streams)
    )
    names = ["rock", "scissors", "paper", "one", "three", "four"]
    train([played(" ".join(names))], as_published=True)
    asked = [
        (q.place, {names[n] for n in q.labels}) for q in given["streams"][FINGERS.index("middle")].questions
    ]
    sets = {"rock", "one"}, {"scissors"}, {"paper", "three", "four"}
    assert len(asked) == 9
    assert all((place, shapes) in asked for place in range(3) for shapes in sets)
    contexts = [(-1, 0, 1), (0, 1, 2), (1, 2, 3), (2, 3, 4), (3, 4, 5), (4, 5, -1)]
    assert [example.context for example in given["examples"]] == contexts


def test_only_our_trees_ask_about_the_current_shape_first(model):
    """In its first state a finger is still where the shape before left it."""
    ours = train([played(GAME)])
    assert [one.tied.outputs[1][0].tree.question.place == NOW for one in (model, ours)] == [False, True]
    assert all(
        q.topic for states in model.tied.outputs for leaves in states for q in questions_in(leaves.tree)
    )


def test_the_papers_sequence_reaches_shapes_that_were_never_recorded(model):
    gesture = generate(model, parse_sequence("rock one scissors three four paper"))
    for step, (*_, name) in enumerate(gesture.labels):
        assert np.abs(rows_of(gesture, step) - POSES[name]).max(axis=1).min() < 3


def test_the_trajectory_is_the_solution_of_equation_13(model):
    rock, paper = (list(model.recorded).index(name) for name in ("rock", "paper"))
    contexts = [(rock, rock, paper), (rock, paper, paper)]
    lengths = np.concatenate([np.floor(model.tied.durations.of(one)[0] + 0.5) for one in contexts]).astype(
        int
    )
    states = [leaves.of(context) for context in contexts for leaves in model.tied.outputs[1]]
    means, variances = np.repeat(np.array(states)[..., 0], lengths, axis=0).transpose(1, 2, 0).reshape(2, -1)
    now, later, earlier = (np.eye(lengths.sum(), k=shift) for shift in (0, 1, -1))
    windows = np.array([now, (later - earlier) / 2, later - 2 * now + earlier])
    windows[1:, [0, -1]] = 0
    w = windows.reshape(-1, lengths.sum())
    wanted = np.linalg.solve(w.T / variances @ w, w.T / variances @ means)
    assert generate(model, parse_sequence("rock paper")).channels.values[:, 1] == pytest.approx(
        wanted, abs=1e-3
    )


def test_a_model_trained_as_published_is_also_generated_so_after_saving(tmp_path):
    channels, labels = played()
    save_model(train([(glove(channels.values * 2), labels)], as_published=True), tmp_path / "hand.buyofuhmm")
    overbent, steps = load_model(tmp_path / "hand.buyofuhmm"), parse_sequence("paper rock")
    assert generate(overbent, steps).channels.values.max() > 150
    assert generate(overbent, steps, natural=True).channels.values.max() < 130
