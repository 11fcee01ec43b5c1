"""Sorting strokes into symbols, and giving strokes the symbols of known ones."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.clustering.neighbourhoods import neighbourhoods
from buyofu_studio.numerics.clustering.threshold_clustering import (
    medoids,
    merged_clusters,
    threshold_clusters,
)
from buyofu_studio.progress import Progress, nth_of, within
from buyofu_studio.segmentation.limbs.paths import paths_of
from buyofu_studio.segmentation.limbs.strokes import Strokes
from buyofu_studio.segmentation.limbs.variant import Variant
from buyofu_studio.segmentation.proposal import Example

_COMPARED_AT_ONCE = 512
_MOST_ROUNDS = 3
_NEAREST = 0.6  # of the threshold, which bounds the farthest member of a cluster and not the nearest
_ALONE = 0.5  # the confidence of a stroke that nothing repeats


def sort_strokes(strokes: Strokes, threshold: float, progress: Progress) -> tuple[Ints, Floats]:
    """Each stroke's symbol, numbered in order of first appearance, and the confidence in it.

    A long take's strokes are sorted in neighbourhoods of similar outlines, whose clusters' most
    typical members then meet in a further round. That keeps the cost in step with the length.
    """
    leaders, strays = np.arange(len(strokes)), np.zeros(len(strokes))
    for turn in range(_MOST_ROUNDS):
        standing, promoted = np.unique(leaders), np.arange(len(strokes))
        nearby: list[Ints] = [np.arange(len(standing))]
        if strokes.variant.shortlists:
            nearby = neighbourhoods(strokes.outlines[standing], _COMPARED_AT_ONCE)
        for index, rows in enumerate(nearby):
            within(progress, 1 - 0.2**turn, 1 - 0.2 ** (turn + 1))(index / len(nearby))
            members = standing[rows]
            compared = strokes[members]
            apart = compared.distances(compared)
            labels = threshold_clusters(apart, threshold)
            if strokes.variant.merging:
                labels = merged_clusters(apart, labels, threshold)
            typical = medoids(apart, labels)
            promoted[members] = members[typical]
            strays[members] = np.maximum(strays[members], apart[np.arange(len(members)), typical])
        leaders = promoted[leaders]
        if len(nearby) == 1:
            break
    numbers = {leader: number for number, leader in enumerate(dict.fromkeys(leaders))}
    symbols = np.array([numbers[leader] for leader in leaders])
    return symbols, np.where(np.bincount(symbols)[symbols] > 1, _confidence(strays, threshold), _ALONE)


@dataclass(frozen=True, eq=False)
class Alphabet:
    """The known strokes of one body part, and their codes."""

    strokes: Strokes
    codes: list[int]
    threshold: float

    def read(self, strokes: Strokes, progress: Progress) -> tuple[list[int | None], Floats]:
        """The code of each stroke's nearest known one, or None if even that is unlike it; and confidences."""
        nearest, distances = strokes.nearest(self.strokes, progress)
        limit = _NEAREST * self.threshold
        known = distances <= limit
        codes = [self.codes[index] if near else None for index, near in zip(nearest, known, strict=True)]
        return codes, known * _confidence(distances, limit)


def alphabet_of(
    examples: Sequence[Example], part: str, threshold: float | None, variant: Variant, progress: Progress
) -> Alphabet | None:
    """None if no example shows this part."""
    paths: list[Floats] = []
    codes: list[int] = []
    motions = list(dict.fromkeys(example.motion for example in examples))
    for index, motion in enumerate(motions):
        whole = paths_of(motion, variant, nth_of(progress, index, len(motions)))
        if whole.has(part):
            own = [one for one in examples if one.motion is motion and one.start < min(one.end, len(motion))]
            paths += whole.strokes(part, [(example.start, example.end) for example in own])
            codes += [example.code for example in own]
    if not paths:
        return None
    strokes = Strokes.of(paths, variant)
    return Alphabet(strokes, codes, threshold or strokes.threshold())


def _confidence(distances: Floats, threshold: float) -> Floats:
    """From 1 for a perfect likeness to a half at the threshold."""
    confidence: Floats = 1 / (1 + (distances / threshold) ** 2)
    return confidence
