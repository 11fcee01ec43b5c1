"""Left-to-right hidden Markov models with diagonal Gaussians and no skips, trained by Baum–Welch.

A sequence enters by the first state and leaves by the last, so it needs a frame for each state.
Many models are trained at once, because tied states draw on the sequences of several.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.jit import kernel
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
    likelihood: float = -np.inf  # the log, of all the sequences


class Corpus:
    """`(frames, features)` sequences, each belonging to one of `models`, numbered from 0 without gaps."""

    def __init__(self, sequences: Sequence[Floats], models: Ints) -> None:
        self._visits = np.bincount(models)
        self._members = [np.flatnonzero(models == model).tolist() for model in range(len(self._visits))]
        self._edges = [np.cumsum([0, *(len(sequences[n]) for n in own)]) for own in self._members]
        # With the squares alongside, densities and statistics are one matrix product each.
        joined = (np.concatenate([sequences[n] for n in own], dtype=np.float64) for own in self._members)
        self._powers = [np.hstack([values, values * values]) for values in joined]

    def counted(self, shares: Sequence[Floats]) -> Counts:
        """The counts, given each sequence's `(frames, states)` share of each frame."""
        return self._gathered([np.concatenate([shares[n] for n in own]) for own in self._members], -np.inf)

    def aligned(self, chains: Chains, progress: Progress = silent) -> tuple[Counts, list[Floats]]:
        """The expectation step: the counts, and the shares that `counted` takes."""
        precisions = 1 / chains.variances
        weights = np.concatenate([chains.means * precisions, -precisions / 2], axis=2)
        constants = -(chains.means**2 * precisions + np.log(2 * np.pi * chains.variances)).sum(axis=2) / 2
        stay, leave = np.log(chains.stay), np.log1p(-chains.stay)
        blocks, likelihood = [], 0.0
        shares: dict[int, Floats] = {}
        for model, (powers, edges) in enumerate(zip(self._powers, self._edges, strict=True)):
            progress(model / len(self._powers))
            blocks.append(powers @ weights[model].T + constants[model])
            likelihood += _densities_to_shares(blocks[-1], edges, stay[model], leave[model])
            shares.update(zip(self._members[model], np.split(blocks[-1], edges[1:-1]), strict=True))
        return self._gathered(blocks, likelihood), [shares[n] for n in range(len(shares))]

    def _gathered(self, blocks: Sequence[Floats], likelihood: float) -> Counts:
        moments = np.array([block.T @ powers for block, powers in zip(blocks, self._powers, strict=True)])
        durations = np.empty((self._visits.sum(), moments.shape[1]))
        for block, own, edges in zip(blocks, self._members, self._edges, strict=True):
            durations[own] = np.add.reduceat(block, edges[:-1])
        frames = np.array([durations[own].sum(axis=0) for own in self._members])
        return Counts(frames, moments.reshape(*frames.shape, 2, -1), self._visits, durations, likelihood)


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
    counts: Counts,
    floor: float,
    rounds: int,
    ties: Sequence[Tie] = (),
    progress: Progress = silent,
) -> tuple[Counts, list[Floats]]:
    """The alignment after one or more `rounds` of re-estimation that start from `counts`."""
    for index in range(rounds):
        counts, shares = corpus.aligned(estimated(counts, floor, ties), nth_of(progress, index, rounds))
    return counts, shares


@kernel
def _log_sum(a: float, b: float) -> float:
    high, low = max(a, b), min(a, b)
    return high + float(np.log1p(np.exp(low - high))) if low > high - _NEGLIGIBLE else high


@kernel
def _densities_to_shares(table: Floats, edges: Ints, stay: Floats, leave: Floats) -> float:
    """Forward–backward, in place: log densities become each state's share. Returns the log likelihood."""
    states, total = table.shape[1], 0.0
    forward, backward = np.empty(table.shape), np.empty(states)
    for sequence in range(len(edges) - 1):
        first, last = edges[sequence], edges[sequence + 1] - 1
        for s in range(states):
            forward[first, s] = table[first, 0] if s == 0 else -np.inf
            backward[s] = leave[s] if s == states - 1 else -np.inf
        for t in range(first + 1, last + 1):
            for s in range(states):
                entering = forward[t - 1, s - 1] + leave[s - 1] if s else -np.inf
                forward[t, s] = _log_sum(forward[t - 1, s] + stay[s], entering) + table[t, s]
        likelihood = forward[last, states - 1] + leave[states - 1]
        total += likelihood
        for t in range(last, first - 1, -1):
            for s in range(states):
                share = forward[t, s] + backward[s] - likelihood
                backward[s] += table[t, s]
                table[t, s] = np.exp(share) if share > -_NEGLIGIBLE else 0.0
            for s in range(states):
                leaving = backward[s + 1] + leave[s] if s + 1 < states else -np.inf
                backward[s] = _log_sum(backward[s] + stay[s], leaving)
    return total
