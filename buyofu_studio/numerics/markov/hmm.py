"""Left-to-right hidden Markov models with diagonal Gaussians and no skips, trained by Baum–Welch.

A sequence enters by the first state and leaves by the last, so it needs a frame for each state.
Many models are trained at once, because tied states draw on the sequences of several.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.jit import fast_kernel, kernel
from buyofu_studio.progress import Progress, nth_of, silent

_RAREST = 1e-3  # no transition is ever ruled out
_NEGLIGIBLE = 36.0  # a term this much smaller, in logs, is lost in rounding


@dataclass(frozen=True)
class Chains:
    means: Floats  # (models, states, features)
    variances: Floats
    stay: Floats  # (models, states): the chance of another frame in the same state


@dataclass(frozen=True)
class Tie:
    """In these features and this state, models with the same group share one Gaussian."""

    state: int
    features: Ints
    groups: Ints  # (models,), numbered from 0 without gaps


@dataclass(frozen=True)
class Counts:
    """What an alignment of the sequences to the states has gathered."""

    frames: Floats  # (models, states)
    moments: Floats  # (models, states, 2, features): sums of the values and of their squares
    visits: Ints  # (models,): sequences
    durations: Floats  # (sequences, states), in frames


class Corpus:
    """`(frames, features)` sequences, each belonging to one of `models`, numbered from 0 without gaps."""

    def __init__(self, sequences: Sequence[Floats], models: Ints) -> None:
        self._sequences = [np.ascontiguousarray(sequence, np.float64) for sequence in sequences]
        self._models = models

    def counted(self, shares: Sequence[Floats]) -> Counts:
        """The counts, given each state's `(frames, states)` share of each sequence."""
        visits, states = np.bincount(self._models), shares[0].shape[1]
        frames, durations = np.zeros((len(visits), states)), np.zeros((len(shares), states))
        moments = np.zeros((*frames.shape, 2, self._sequences[0].shape[1]))
        for values, share, model, spent in zip(self._sequences, shares, self._models, durations, strict=True):
            _gather(values, share, spent, moments[model])
        np.add.at(frames, self._models, durations)
        return Counts(frames, moments, visits, durations)

    def aligned(self, chains: Chains, progress: Progress = silent) -> tuple[list[Floats], float]:
        """The expectation step: the shares, and the log likelihood of all the sequences."""
        precisions, constants = 1 / chains.variances, np.log(2 * np.pi * chains.variances).sum(axis=2)
        stay, leave = np.log(chains.stay), np.log1p(-chains.stay)
        shares: list[Floats] = []
        likelihood = 0.0
        for values, model in zip(self._sequences, self._models, strict=True):
            progress(len(shares) / len(self._models))
            shares.append(np.empty((len(values), stay.shape[1])))
            _log_densities(values, chains.means[model], precisions[model], constants[model], shares[-1])
            likelihood += _densities_to_shares(shares[-1], stay[model], leave[model])
        return shares, likelihood


def gaussians(frames: Floats, moments: Floats, floor: float) -> tuple[Floats, Floats]:
    """The likeliest means and variances, none below `floor`, from `(...)` and `(..., 2, features)` sums."""
    means = moments[..., 0, :] / frames[..., None]
    return means, np.maximum(moments[..., 1, :] / frames[..., None] - means**2, floor)


def pooled(frames: Floats, moments: Floats, groups: Ints) -> tuple[Floats, Floats]:
    """The sums of each group."""
    membership = (groups == np.arange(groups.max() + 1)[:, None]).astype(float)
    return membership @ frames, np.tensordot(membership, moments, 1)


def estimated(counts: Counts, floor: float, ties: Sequence[Tie] = ()) -> Chains:
    """The maximisation step."""
    means, variances = gaussians(counts.frames, counts.moments, floor)
    for tie in ties:
        moments = counts.moments[:, tie.state][..., tie.features]
        mean, variance = gaussians(*pooled(counts.frames[:, tie.state], moments, tie.groups), floor)
        means[:, tie.state, tie.features] = mean[tie.groups]
        variances[:, tie.state, tie.features] = variance[tie.groups]
    return Chains(means, variances, np.maximum(1 - counts.visits[:, None] / counts.frames, _RAREST))


def baum_welch(
    corpus: Corpus,
    shares: list[Floats],
    floor: float,
    rounds: int,
    ties: Sequence[Tie] = (),
    progress: Progress = silent,
) -> list[Floats]:
    """The alignment after `rounds` of re-estimation that start from `shares`."""
    for index in range(rounds):
        chains = estimated(corpus.counted(shares), floor, ties)
        shares, _ = corpus.aligned(chains, nth_of(progress, index, rounds))
    return shares


@fast_kernel
def _log_densities(
    values: Floats, means: Floats, precisions: Floats, constants: Floats, table: Floats
) -> None:
    for t in range(len(values)):
        for s in range(len(means)):
            total = constants[s]
            for f in range(values.shape[1]):
                gap = values[t, f] - means[s, f]
                total += gap * gap * precisions[s, f]
            table[t, s] = -total / 2


@fast_kernel
def _gather(values: Floats, shares: Floats, durations: Floats, moments: Floats) -> None:
    for t in range(len(values)):
        for s in range(len(moments)):
            share = shares[t, s]
            if share > 0:
                durations[s] += share
                for f in range(values.shape[1]):
                    part = share * values[t, f]
                    moments[s, 0, f] += part
                    moments[s, 1, f] += part * values[t, f]


@kernel
def _log_sum(a: float, b: float) -> float:
    high, low = max(a, b), min(a, b)
    return high + float(np.log1p(np.exp(low - high))) if low > high - _NEGLIGIBLE else high


@kernel
def _densities_to_shares(table: Floats, stay: Floats, leave: Floats) -> float:
    """Forward–backward, in place: log densities become each state's share. Returns the log likelihood."""
    frames, states = table.shape
    forward, backward = np.empty((frames, states)), np.empty(states)
    for s in range(states):
        forward[0, s] = table[0, 0] if s == 0 else -np.inf
        backward[s] = leave[s] if s == states - 1 else -np.inf
    for t in range(1, frames):
        for s in range(states):
            entering = forward[t - 1, s - 1] + leave[s - 1] if s else -np.inf
            forward[t, s] = _log_sum(forward[t - 1, s] + stay[s], entering) + table[t, s]
    likelihood = float(forward[frames - 1, states - 1] + leave[states - 1])
    for t in range(frames - 1, -1, -1):
        for s in range(states):
            share = forward[t, s] + backward[s] - likelihood
            backward[s] += table[t, s]
            table[t, s] = np.exp(share) if share > -_NEGLIGIBLE else 0.0
        for s in range(states):
            leaving = backward[s + 1] + leave[s] if s + 1 < states else -np.inf
            backward[s] = _log_sum(backward[s] + stay[s], leaving)
    return likelihood
