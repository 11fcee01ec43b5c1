import numpy as np

from buyofu_studio.numerics.state_tying import BEFORE, NOW, Grower, Question, leaf_of

QUESTIONS = [Question(place, (label,)) for place in (BEFORE, NOW) for label in range(3)]


def grown(means, frames=50.0, fewest=1):
    """The tree of contexts with these means and a variance of 1."""
    values = np.array(list(means.values()), float)[:, None]
    moments = frames * np.stack([values, values**2 + 1], axis=1)
    grower = Grower(list(means), np.ones(len(means), int), QUESTIONS, fewest)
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
