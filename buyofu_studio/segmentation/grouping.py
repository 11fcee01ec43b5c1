"""Finding which segments of a take are repeats of one movement."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

from buyofu_studio.numerics.arrays import Bools, Floats, Ints
from buyofu_studio.numerics.sampling import neighbourhoods
from buyofu_studio.progress import Progress, nth_of, within
from buyofu_studio.segmentation.likeness import Passage, outlines, unlikeness

_COMPARED_AT_ONCE = 64
_MOST_ROUNDS = 4
_CYCLE_MARGIN = 0.05


@dataclass(frozen=True, eq=False)
class Repeats:
    groups: Ints  # of each passage, numbered in order of first appearance
    margins: Floats  # how far each was from being grouped otherwise, as a share of the tolerance


def group_repeats(passages: Sequence[Passage], tolerance: float, progress: Progress) -> Repeats:
    """Average linkage by DTW, in time that grows only linearly with the number of passages.

    When there are many, each is compared only within a neighbourhood of similar outlines. Every
    group found sends its most typical member to the next round, where neighbourhoods are drawn afresh.
    """
    leaders = np.arange(len(passages))
    margins, sketches = np.ones(len(passages)), outlines(passages)
    for turn in range(_MOST_ROUNDS):
        standing, promoted = np.unique(leaders), np.arange(len(passages))
        nearby = neighbourhoods(sketches[standing], _COMPARED_AT_ONCE)
        round_progress = within(progress, 1 - 0.5**turn, 1 - 0.5 ** (turn + 1))
        for index, rows in enumerate(nearby):
            members = standing[rows]
            compared = [passages[member] for member in members]
            apart = unlikeness(compared, compared, nth_of(round_progress, index, len(nearby))) / tolerance
            np.fill_diagonal(apart, 0)
            typical = _most_typical(apart)
            promoted[members] = members[typical]
            if turn == 0:
                margins[members] = _margins(apart, typical)
        leaders = promoted[leaders]
        if len(nearby) == 1 or len(np.unique(leaders)) == len(standing):
            break
    return Repeats(numbered(leaders), margins)


def with_cycles(repeats: Repeats, again: Bools) -> Repeats:
    """Where passage `n + 1` is known to dance passage `n` `again`, whichever was left alone joins the other.

    Quick, vigorous steps are repeated too loosely for the tolerance, yet stand out as repeats in their take.
    """
    groups, margins = repeats.groups.copy(), repeats.margins.copy()
    sizes = np.bincount(groups)
    for first in np.flatnonzero(again):
        joining, joined = (first + 1, first) if sizes[groups[first + 1]] == 1 else (first, first + 1)
        if sizes[groups[joining]] == 1:
            sizes[groups[joined]] += 1
            groups[joining], margins[joining] = groups[joined], _CYCLE_MARGIN
    return Repeats(numbered(groups), margins)


def numbered(labels: Ints) -> Ints:
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    return np.array([numbers[label] for label in labels])


def _most_typical(apart: Floats) -> Ints:
    """For each passage, the member of its group that is nearest to the others."""
    if len(apart) == 1:
        return np.zeros(1, int)
    labels = fcluster(linkage(squareform(apart, checks=False), "average"), 1, "distance")
    together = labels[:, None] == labels
    typical: Ints = np.where(together, (apart * together).sum(axis=1), np.inf).argmin(axis=1)
    return typical


def _margins(apart: Floats, groups: Ints) -> Floats:
    """A passage could have left its group or joined another; one that is alone, only joined another."""
    membership = groups[:, None] == np.unique(groups)
    companions = membership.sum(axis=0) - membership
    to_group = apart @ membership / np.maximum(companions, 1)
    own, rival = to_group[membership], np.where(membership, np.inf, to_group).min(axis=1)
    alone = companions[membership] == 0
    margins: Floats = np.clip(np.where(alone, rival - 1, np.minimum(rival, 1) - own), 0, 1)
    return margins
