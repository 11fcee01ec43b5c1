"""Finding which segments are repeats of one movement, in one take and among known codes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.progress import Progress, nth_of, silent, within
from buyofu_studio.similarity.likeness import LOOSE_REPEAT, SAME_STEP, UNRELATED
from buyofu_studio.similarity.passages import Passage, distances, likeliest

MOST_OF_A_KIND = 8  # members that stand for a group or a code
_AT_ONCE = 96  # passages that are all compared with each other
_MOST_CANDIDATES = 24  # known examples to which a group is warped
_SURELY_SAME = 0.2
# The silhouette that a segment with a code to itself is credited with. A step is expected to come again.
_LONE_STEP, _LONE_PHRASE = 0.2, 0.4
_CONTEXT = 0.3  # the share of a pair's distance that the likeness of their neighbours can replace
_NOTCH = 1.2  # the factor by which one notch of the fewer–more control moves every limit


@dataclass(frozen=True, eq=False)
class Repeats:
    groups: Ints  # of each passage, numbered in order of first appearance
    silhouettes: Floats  # from −1 to 1: how much nearer each is to its own group than to any other


def group_repeats(passages: Sequence[Passage], variety: int = 0, progress: Progress = silent) -> Repeats:
    """The groups of a take's passages, given in time order. A higher `variety` gives more groups.

    A long take is grouped piece by piece, and each piece's groups are looked for among the earlier ones, so
    the time grows only linearly.
    """
    groups, silhouettes = np.empty(len(passages), int), np.empty(len(passages))
    known: defaultdict[int, list[Passage]] = defaultdict(list)
    pieces = np.array_split(np.arange(len(passages)), -(-len(passages) // _AT_ONCE))
    for index, piece in enumerate(pieces):
        step, own = nth_of(progress, index, len(pieces)), [passages[member] for member in piece]
        apart = _in_context(distances(own, own, within(step, 0, 0.7)))
        alone = np.array([_LONE_STEP if len(one.probes) == 1 else _LONE_PHRASE for one in own])
        labels = piece[0] + _clustered(apart, alone, variety)
        found = members_by_group(zip(labels.tolist(), own, strict=True))
        nearest = nearest_known(found, known, within(step, 0.7, 1))
        matches = {label: code for label, (code, far) in nearest.items() if far <= moved(SAME_STEP, variety)}
        groups[piece] = [matches.get(label, label) for label in labels]
        silhouettes[piece] = _silhouettes(apart, labels, alone)
        for label, members in found.items():
            kept = known[matches.get(label, label)]
            kept += members[: MOST_OF_A_KIND - len(kept)]
    return Repeats(numbered(groups), silhouettes)


def members_by_group(members: Iterable[tuple[int, Passage]]) -> dict[int, list[Passage]]:
    """An even spread of each group's members."""
    groups = defaultdict(list)
    for group, passage in members:
        groups[group].append(passage)
    return {
        group: [own[n] for n in spread_indices(len(own), MOST_OF_A_KIND)] for group, own in groups.items()
    }


def nearest_known(
    groups: Mapping[int, Sequence[Passage]], known: Mapping[int, Sequence[Passage]], progress: Progress
) -> dict[int, tuple[int, float]]:
    """For each group the nearest known code, and the mean distance from a member to its nearest example."""
    codes = np.array([code for code, own in known.items() for _ in own])
    examples = [example for own in known.values() for example in own]
    nearest = {}
    for index, (group, members) in enumerate(groups.items() if examples else ()):
        progress(index / len(groups))
        chosen = likeliest(members, examples, _MOST_CANDIDATES)
        apart = distances(members, [examples[n] for n in chosen])
        distance, code = min(
            (apart[:, codes[chosen] == code].min(axis=1).mean(), code) for code in np.unique(codes[chosen])
        )
        nearest[group] = int(code), float(distance)
    return nearest


def moved(limit: float, variety: int) -> float:
    """`limit` on a distance, where the fewer–more control has put it."""
    return limit / _NOTCH**variety


def numbered(labels: Ints) -> Ints:
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    return np.array([numbers[label] for label in labels])


def _in_context(apart: Floats) -> Floats:
    """Two steps that follow, or lead to, the same step are the likelier to be the same themselves."""
    np.fill_diagonal(apart, 0)
    padded = np.pad(apart + np.diag(np.full(len(apart), np.inf)), 1, constant_values=np.inf)
    neighbours = np.minimum(padded[:-2, :-2], padded[2:, 2:])
    nearer: Floats = np.minimum(apart, (1 - _CONTEXT) * apart + _CONTEXT * neighbours)
    return nearer


def _clustered(apart: Floats, alone: Floats, variety: int) -> Ints:
    """Average linkage, stopped where the groups stand out best. So the limit follows the take's own noise."""
    if len(apart) == 1:
        return np.zeros(1, int)
    tree = linkage(squareform(apart, checks=False), "average")
    heights = [_SURELY_SAME, *(height for height in tree[:, 2] if _SURELY_SAME < height < LOOSE_REPEAT)]
    best = int(np.argmax([_silhouettes(apart, fcluster(tree, h, "distance"), alone).mean() for h in heights]))
    limit = (heights[best] + [*heights, LOOSE_REPEAT][best + 1]) / 2
    return numbered(fcluster(tree, moved(limit, variety), "distance"))


def _silhouettes(apart: Floats, labels: Ints, alone: Floats) -> Floats:
    membership = labels[:, None] == np.unique(labels)
    companions = membership.sum(axis=0) - membership
    to_group = apart @ membership / np.maximum(companions, 1)
    own, rival = to_group[membership], np.where(membership, UNRELATED, to_group).min(axis=1)
    silhouettes = (rival - own) / np.maximum(own, rival).clip(1e-6)
    return np.where(companions[membership] > 0, silhouettes, alone)
