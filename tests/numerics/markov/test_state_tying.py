import numpy as np
import pytest

from buyofu_studio.numerics.markov.state_tying import BEFORE, NOW, Grower, Question, leaf_of

QUESTIONS = [Question(place, (label,)) for place in (BEFORE, NOW) for label in range(3)]


def grown(means, frames=50.0, parts_labels=False, **options):
    """The tree of contexts with these means and a variance of 1."""
    values = np.array(list(means.values()), float)[:, None]
    moments = frames * np.stack([values, values**2 + 1], axis=1)
    grower = Grower(list(means), np.ones(len(means), int), QUESTIONS, **options)
    return grower.grow(np.full(len(means), frames), moments, 0.01, parts_labels=parts_labels)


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


def test_the_current_label_is_asked_about_first_or_as_published_whatever_gains_most():
    means = {(0, 0, 0): 0, (0, 1, 0): 3, (2, 0, 0): 6, (2, 1, 0): 9}
    assert grown(means)[0].question.place == NOW
    assert grown(means, own_first=False)[0].question.place == BEFORE


def test_of_several_questions_worth_asking_the_one_that_gains_most_comes_first():
    assert grown({(0, 0, 0): 0, (0, 1, 0): 2, (0, 2, 0): 5})[0].question == Question(NOW, (2,))


def test_labels_but_not_neighbours_can_be_parted_whatever_it_gains():
    assert grown({(0, 0, 0): 0, (0, 1, 0): 0, (2, 1, 0): 0}, parts_labels=True)[1].tolist() == [0, 1, 1]


@pytest.mark.parametrize("frames", [1, 50])
@pytest.mark.parametrize(("share", "leaves"), [(0.98, 1), (1.02, 2)])
def test_below_the_variance_floor_a_split_gains_the_squared_error_that_it_saves(frames, share, leaves):
    """Two labels of n frames stay at 0 and 2m, so under a floor f parting them gains n·m² / f."""
    values = np.array([[0], [2]]) * np.sqrt(share * np.log(2 * frames) * 0.01 / frames)
    grower = Grower([(0, 0, 0), (0, 1, 0)], np.ones(2, int), QUESTIONS)
    found = grower.grow(np.full(2, float(frames)), frames * np.stack([values, values**2], axis=1), 0.01)[1]
    assert len(set(found)) == leaves


def test_contexts_of_one_mean_are_parted_by_their_variances():
    moments = 50 * np.array([[[0], [1.0]], [[0], [9]]])
    grower = Grower([(0, 0, 0), (0, 1, 0)], np.ones(2, int), QUESTIONS)
    assert grower.grow(np.full(2, 50.0), moments, 0.01)[1].tolist() == [0, 1]
