"""Tri-motion HMMs whose states are tied by a tree for each stream: a finger, or a part of the body."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints, lengths
from buyofu_studio.numerics.markov.hmm import Corpus, Counts, Tie, baum_welch, gaussians, pooled
from buyofu_studio.numerics.markov.state_tying import NOW, Context, Grower, Question, Tree, leaf_of
from buyofu_studio.progress import Progress, silent, within

_FLOOR = 0.01  # of a feature's variance over all the examples
_QUIETEST = 0.01  # of the liveliest channel's spread: rounding noise must not be scaled up into a signal
_DURATION_FLOOR = 1.0  # frames squared
_FEWEST_TIMINGS = 3  # on each side of a question about a neighbour
_LABEL_ROUNDS, _CONTEXT_ROUNDS, _TIED_ROUNDS = 6, 2, 3


@dataclass(frozen=True)
class Example:
    context: Context
    features: Floats  # (frames, 3, channels), with at least a frame for each state
    is_whole: bool = True  # a piece of a segment says nothing about durations


@dataclass(frozen=True)
class Stream:
    channels: Ints
    questions: Sequence[Question]


@dataclass(frozen=True)
class Leaves:
    """A tree, and the Gaussian at each of its leaves."""

    tree: Tree
    means: Floats  # (leaves, ...)
    variances: Floats

    def of(self, context: Context) -> tuple[Floats, Floats]:
        leaf = leaf_of(self.tree, context)
        return self.means[leaf], self.variances[leaf]


@dataclass(frozen=True)
class TiedModels:
    channels: tuple[Ints, ...]  # of each stream
    outputs: tuple[tuple[Leaves, ...], ...]  # by stream and state; a leaf is (3, the stream's channels)
    durations: Leaves  # a leaf is (states,), in frames

    def states_of(self, contexts: Sequence[Context]) -> tuple[Floats, Floats]:
        """`(states, 3, channels)` means and variances, given the context of each stream."""
        shape = (len(self.outputs[0]), 3, sum(map(len, self.channels)))
        means, variances = np.empty(shape), np.empty(shape)
        for channels, states, context in zip(self.channels, self.outputs, contexts, strict=True):
            for state, leaves in enumerate(states):
                means[state][:, channels], variances[state][:, channels] = leaves.of(context)
        return means, variances


def fit(
    examples: Sequence[Example],
    streams: Sequence[Stream],
    states: int,
    *,
    fewest: int = 1,
    as_published: bool = False,
    progress: Progress = silent,
) -> TiedModels:
    """Train a model for each label, then for each context; tie their states, and train again.

    A question about a neighbour is asked only if it leaves `fewest` examples on each side.
    `as_published`, the likelihood alone chooses the questions, for durations too.
    """
    centre, scale = _standard(examples)
    sequences = [((e.features - centre) / scale).reshape(len(e.features), -1) for e in examples]
    shares = [_first_shares(sequence[:, : centre.shape[1]], states) for sequence in sequences]
    corpus = Corpus(sequences, np.unique([e.context[NOW] for e in examples], return_inverse=True)[1])
    shares = baum_welch(corpus, shares, _FLOOR, _LABEL_ROUNDS, (), within(progress, 0, 0.3))

    numbers = {context: n for n, context in enumerate(sorted({example.context for example in examples}))}
    corpus = Corpus(sequences, np.array([numbers[example.context] for example in examples]))
    shares = baum_welch(corpus, shares, _FLOOR, _CONTEXT_ROUNDS, (), within(progress, 0.3, 0.5))
    counts = corpus.counted(shares)

    trees: list[Tree] = []
    ties = []
    for stream in streams:
        grower = Grower(list(numbers), counts.visits, stream.questions, fewest, own_first=not as_published)
        features = np.arange(centre.size).reshape(centre.shape)[:, stream.channels].ravel()
        for state in range(states):
            progress(0.5 + 0.2 * len(trees) / (states * len(streams)))
            tree, leaves = grower.grow(
                counts.frames[:, state], counts.moments[:, state][..., features], _FLOOR
            )
            trees.append(tree)
            ties.append(Tie(state, features, leaves))
    counts = corpus.counted(baum_welch(corpus, shares, _FLOOR, _TIED_ROUNDS, ties, within(progress, 0.7, 1)))

    outputs = [_leaves(tree, tie, counts, centre, scale) for tree, tie in zip(trees, ties, strict=True)]
    questions = list(dict.fromkeys(question for stream in streams for question in stream.questions))
    return TiedModels(
        tuple(stream.channels for stream in streams),
        tuple(tuple(outputs[first : first + states]) for first in range(0, len(outputs), states)),
        _durations(examples, counts.durations, questions, as_published),
    )


def _standard(examples: Sequence[Example]) -> tuple[Floats, Floats]:
    """The `(3, channels)` centre and scale that make every feature count alike."""
    features = np.concatenate([example.features for example in examples])
    spread = features.std(axis=0)
    least = np.maximum(_QUIETEST * spread.max(axis=1, keepdims=True), 1e-6 * spread.max() + 1e-9)
    return features.mean(axis=0), np.maximum(spread, least)


def _first_shares(values: Floats, states: int) -> Floats:
    """Equal parts, half by time and half by distance moved, so that a quick change gets several states."""
    frames = np.arange(len(values))
    moved = np.cumsum(lengths(np.diff(values, axis=0, prepend=values[:1])) + 1e-9)
    done = (moved / moved[-1] + (frames + 1) / len(values)) / 2
    order = np.arange(states)
    spare = np.searchsorted(done, order / states) - order
    starts = np.maximum.accumulate(np.clip(spare, 0, len(values) - states)) + order
    shares: Floats = np.eye(states)[np.searchsorted(starts, frames, side="right") - 1]
    return shares


def _leaves(tree: Tree, tie: Tie, counts: Counts, centre: Floats, scale: Floats) -> Leaves:
    """In the units of the recordings."""
    moments = counts.moments[:, tie.state][..., tie.features]
    means, variances = gaussians(*pooled(counts.frames[:, tie.state], moments, tie.groups), _FLOOR)
    centre, scale, shape = centre.ravel()[tie.features], scale.ravel()[tie.features], (len(means), 3, -1)
    return Leaves(tree, (means * scale + centre).reshape(shape), (variances * scale**2).reshape(shape))


def _durations(
    examples: Sequence[Example], durations: Floats, questions: Sequence[Question], as_published: bool
) -> Leaves:
    """One tree for all the states. Unless `as_published`, every label keeps its own timing."""
    whole = [n for n, example in enumerate(examples) if example.is_whole]
    ones, moments = np.ones(len(whole)), np.stack([durations[whole], durations[whole] ** 2], axis=1)
    contexts, fewest = [examples[n].context for n in whole], 1 if as_published else _FEWEST_TIMINGS
    grower = Grower(contexts, ones.astype(int), questions, fewest, own_first=not as_published)
    tree, leaves = grower.grow(ones, moments, _DURATION_FLOOR, parts_labels=not as_published)
    return Leaves(tree, *gaussians(*pooled(ones, moments, leaves), _DURATION_FLOOR))
