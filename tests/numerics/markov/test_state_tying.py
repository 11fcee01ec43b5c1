import numpy as np
import pytest

from buyofu_studio.numerics.markov.state_tying import BEFORE, NOW, Grower, Question, leaf_of

QUESTIONS = [Question(place, (label,)) for place in (BEFORE, NOW) for label in range(3)]


def grown(means, frames=50.0, fewest=1, own_first=True):
    """The tree of contexts with these means and a variance of 1."""
    values = np.array(list(means.values()), float)[:, None]
    moments = frames * np.stack([values, values**2 + 1], axis=1)
    grower = Grower(list(means), np.ones(len(means), int), QUESTIONS, fewest, own_first=own_first)
    return grower.grow(np.full(len(means), frames), moments, 0.01)


def test_a_split_has_to_pay_for_its_description():
    means = {(0, 1, 0): 0, (2, 1, 0): 0.3}
    assert grown(means)[0] == 0
    assert sorted(grown(means, frames=5000)[1]) == [0, 1]


def test_a_label_in_a_new_order_keeps_its_own_leaf():
    tree, leaves = grown({(0, 1, 0): 0, (1, 0, 1): 5})
    assert [leaf_of(tree, (1, 1, 1)), leaf_of(tree, (0, 0, 0))] == list(leaves)


def test_a_neighbour_needs_enough_examples():
    means = {(0, 1, 0): 0, (2, 1, 0): 9}
    assert grown(means)[0].question.place == BEFORE
    assert grown(means, fewest=2)[0] == 0


@pytest.mark.parametrize("features", [1, 4])
@pytest.mark.parametrize(("share", "leaves"), [(0.98, 1), (1.02, 2)])
def test_a_split_must_gain_the_number_of_features_times_the_log_of_the_frames(features, share, leaves):
    """Two contexts of 50 frames lie ±m apart in one feature, so parting them gains 50·ln(1 + m²)."""
    means = np.zeros((2, features))
    means[:, 0] = np.array([1, -1]) * np.sqrt(np.expm1(share * features * np.log(100) / 50))
    grower = Grower([(0, 1, 0), (2, 1, 0)], np.ones(2, int), QUESTIONS)
    found = grower.grow(np.full(2, 50.0), 50 * np.stack([means, means**2 + 1], axis=1), 0.01)[1]
    assert len(set(found)) == leaves


def test_as_published_the_question_that_gains_most_is_asked_first():
    means = {(0, 0, 0): 0, (0, 1, 0): 3, (2, 0, 0): 6, (2, 1, 0): 9}
    assert grown(means)[0].question.place == NOW
    assert grown(means, own_first=False)[0].question.place == BEFORE
