import numpy as np
import pytest
from hmmlearn.hmm import GaussianHMM
from hypothesis import given
from hypothesis import strategies as st

from buyofu_studio.numerics.markov.hmm import Chains, Corpus, Tie, estimated


def even_shares(frames, states=5):
    return np.eye(states)[np.arange(frames) * states // frames]


@pytest.mark.parametrize("frames", [5, 6, 40, 400])
def test_likelihood_and_shares_match_hmmlearn(frames):
    """hmmlearn may end in any state, so its model gets a sixth, which alone can give one more frame."""
    chance = np.random.default_rng(frames)
    means, variances = chance.normal(size=(5, 3)), chance.uniform(0.2, 2, (5, 3))
    stay, values, end = chance.uniform(0.3, 0.9, 5), chance.normal(size=(frames, 3)), np.full((1, 3), 1e3)
    peer = GaussianHMM(6)
    peer.n_features, peer.startprob_ = 3, np.eye(6)[0]
    peer.transmat_ = np.diag([*stay, 1]) + np.diag(1 - stay, 1)
    peer.means_, peer.covars_ = np.vstack([means, end]), np.vstack([variances, np.full(3, 0.5 / np.pi)])
    expected, posteriors = peer.score_samples(np.vstack([values, end]))
    corpus = Corpus([values], np.array([0]))
    shares, likelihood = corpus.aligned(Chains(means[None], variances[None], stay[None]))
    assert likelihood == pytest.approx(expected, rel=1e-10)
    np.testing.assert_allclose(shares[0], posteriors[:-1, :5], atol=1e-9)


@given(st.integers(0, 1000), st.booleans(), st.sampled_from([1e-3, 0.5]))
def test_likelihood_never_falls(seed, tied, floor):
    chance = np.random.default_rng(seed)
    sequences = [
        np.cumsum(chance.normal(size=(n, 4)), axis=0) * [1, 1, 1, 0] for n in chance.integers(5, 30, 6)
    ]
    ties = [Tie(state, np.array([0, 2]), np.array([0, state % 2, 1])) for state in range(5)] * tied
    corpus, shares = Corpus(sequences, np.arange(6) % 3), [even_shares(len(s)) for s in sequences]
    likelihoods = []
    for _ in range(8):
        shares, likelihood = corpus.aligned(estimated(corpus.counted(shares), floor, ties))
        likelihoods.append(likelihood)
    assert np.diff(likelihoods).min() > -1e-8
    assert likelihoods[-1] > likelihoods[0]


def test_tied_states_pool_their_frames():
    corpus = Corpus([np.zeros((5, 2)), np.ones((15, 2))], np.arange(2))
    counts = corpus.counted([even_shares(5), even_shares(15)])
    chains = estimated(counts, 0.01, [Tie(0, np.array([1]), np.array([0, 0]))])
    np.testing.assert_allclose(chains.means[:, 0], [[0, 0.75], [1, 0.75]])
    np.testing.assert_allclose(chains.variances[:, 0], [[0.01, 0.1875]] * 2)


def test_a_state_is_left_once_in_each_visit():
    corpus = Corpus([np.zeros((20, 1)), np.zeros((10, 1)), np.zeros((5, 1))], np.array([0, 0, 1]))
    counts = corpus.counted([even_shares(frames) for frames in (20, 10, 5)])
    assert counts.durations[:, 0].tolist() == [4, 2, 1]
    assert estimated(counts, 0.01).stay[:, 0] == pytest.approx([1 - 2 / 6, 1e-3])


def test_a_frame_counts_towards_each_state_by_its_share():
    shares = np.array([[1, 0], [0.25, 0.75], [0, 1]])
    counts = Corpus([np.array([[2.0], [4], [10]])], np.array([0])).counted([shares])
    assert counts.frames.tolist() == [[1.25, 1.75]]
    assert counts.moments[0, ..., 0].tolist() == [[2 + 1, 4 + 4], [3 + 10, 12 + 100]]
