import numpy as np

from buyofu_studio.numerics.clustering import som


def as_in_the_paper(inputs, units, epochs, alpha, beta):
    weights = inputs[np.rint(np.linspace(0, len(inputs) - 1, units)).astype(int)]
    for epoch in range(epochs):
        rate, memory = alpha - alpha / epochs * epoch, {1: 0, -1: units - 1}
        for pair in zip(inputs, inputs[::-1], strict=True):
            for way, sample in zip((1, -1), pair, strict=True):
                connected = np.clip([memory[way], memory[way] + way], 0, units - 1)
                memory[way] = connected[np.linalg.norm(weights[connected] - sample, axis=1).argmin()]
                apart = np.abs(np.arange(units) - memory[way])
                weights += rate * np.select([apart == 0, apart == 1], [1, beta])[:, None] * (sample - weights)
    return weights


def test_learning_follows_the_published_equations():
    inputs = np.random.default_rng(0).normal(size=(80, 3)).cumsum(axis=0)
    np.testing.assert_allclose(
        som.train_chain(inputs, 5, 4, 0.1, 0.2), as_in_the_paper(inputs, 5, 4, 0.1, 0.2)
    )


def test_a_posture_that_returns_gets_a_later_unit():
    inputs = np.repeat([0.0, 1, 0], 30)[:, None]
    winners = som.winners(inputs, som.train_chain(inputs, 3, 10, 0.02, 0.01))
    assert winners.tolist() == [0] * 30 + [1] * 30 + [2] * 30
