"""Decision trees that choose which contexts share a Gaussian, stopped by description length."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from buyofu_studio.numerics.arrays import Bools, Floats, Ints
from buyofu_studio.numerics.markov.hmm import gaussians

Context = tuple[int, int, int]  # the labels before, now and after
BEFORE, NOW, AFTER = range(3)


@dataclass(frozen=True)
class Question:
    """Is the label at `place` of the context one of `labels`?"""

    place: int
    labels: tuple[int, ...]
    topic: str = ""  # what those labels have in common


@dataclass(frozen=True)
class Fork:
    question: Question
    yes: "Tree"
    no: "Tree"


Tree = Fork | int  # a leaf is its number


def leaf_of(tree: Tree, context: Context) -> int:
    while isinstance(tree, Fork):
        tree = tree.yes if context[tree.question.place] in tree.question.labels else tree.no
    return tree


class Grower:
    """Grows trees over one list of contexts. Of questions that part them alike, the first is asked.

    `visits` counts each context's examples; a question about a neighbour leaves `fewest` on each side.
    With `own_first`, it is asked only where no question about the current label is worth asking.
    """

    def __init__(
        self,
        contexts: Sequence[Context],
        visits: Ints,
        questions: Sequence[Question],
        fewest: int = 1,
        *,
        own_first: bool = True,
    ) -> None:
        self._questions, self._visits, self._own_first = questions, visits, own_first
        answers = [[context[q.place] in q.labels for context in contexts] for q in questions]
        self._answers = np.array(answers, bool).reshape(len(questions), len(contexts))
        self._is_own = np.array([question.place == NOW for question in questions], bool)
        self._fewest = np.where(self._is_own, 1, fewest)

    def grow(
        self, frames: Floats, moments: Floats, floor: float, *, parts_labels: bool = False
    ) -> tuple[Tree, Ints]:
        """The tree for `(contexts,)` and `(contexts, 2, features)` sums, and each context's leaf.

        A split has to gain more log likelihood than its new means and variances cost to describe,
        unless it tells two labels apart and `parts_labels` is set.
        """
        cost = moments.shape[2] * np.log(max(frames.sum(), 2))
        needed = np.where(self._is_own & parts_labels, -np.inf, cost)
        leaves, numbers = np.empty(len(frames), int), count()

        def grown(members: Ints) -> Tree:
            answers = self._answers[:, members]
            gains = self._gains(answers, self._visits[members], frames[members], moments[members], floor)
            worthwhile = gains > needed
            # Where one label always follows another, a question about the neighbour parts the examples
            # just as well, but would give the wrong movement in any new order.
            if self._own_first and (worthwhile & self._is_own).any():
                worthwhile &= self._is_own
            if not worthwhile.any():
                leaves[members] = leaf = next(numbers)
                return leaf
            best = int(np.argmax(worthwhile & np.isclose(gains, gains[worthwhile].max(), rtol=1e-9)))
            return Fork(self._questions[best], grown(members[answers[best]]), grown(members[~answers[best]]))

        return grown(np.arange(len(frames))), leaves

    def _gains(self, answers: Bools, visits: Ints, frames: Floats, moments: Floats, floor: float) -> Floats:
        usable = np.minimum(answers @ visits, ~answers @ visits) >= self._fewest
        gains = np.full(len(answers), -np.inf)
        if usable.any():
            sides = np.vstack([answers[usable], ~answers[usable], np.ones(len(frames))])
            scores = _likelihoods(sides @ frames, np.tensordot(sides, moments, 1), floor)
            gains[usable] = scores[:-1].reshape(2, -1).sum(axis=0) - scores[-1]
        return gains


def _likelihoods(frames: Floats, moments: Floats, floor: float) -> Floats:
    """Of each pool under its own Gaussian, less a constant for each frame."""
    spread = gaussians(frames, moments, 0)[1]
    variances = np.maximum(spread, floor)
    scores: Floats = -frames / 2 * (np.log(variances) + spread / variances).sum(axis=1)
    return scores
