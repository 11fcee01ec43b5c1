"""Telling apart the dancers of one recording."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import TypeVar

from buyofu_studio.motion.body.joint_names import meaning_of
from buyofu_studio.motion.skeleton import Skeleton

T = TypeVar("T")
_FEWEST_MARKERS = 12
# What Vicon, Motive, Qualisys and Cortex call a trajectory that nobody named, and what we call a blank.
_UNLABELLED = re.compile(
    r"(.*:)?(\*|unlabell?ed|unnamed|unidentified|new|u|marker)[ _:-]?\d+(_\d+)?", re.IGNORECASE
)
_FIRST_WORD = re.compile(r"([^_. ]+)[_. ](.+)")


def dancers_of(skeleton: Skeleton) -> list[tuple[str, list[int]]]:
    """Each dancer's name, which may be empty, and points. What is under half the largest is a prop."""
    groups = _marker_groups(skeleton.names) if skeleton.is_loose else _trees(skeleton)
    largest = max(len(points) for _, points in groups)
    return [(name, points) for name, points in groups if 2 * len(points) >= largest]


def labelled_among(names: Sequence[str]) -> list[int]:
    """The markers that somebody named, if those are enough for a body; otherwise all."""
    labelled = [point for point, name in enumerate(names) if not _UNLABELLED.fullmatch(name)]
    return labelled if len(labelled) >= _FEWEST_MARKERS else list(range(len(names)))


def _trees(skeleton: Skeleton) -> list[tuple[str, list[int]]]:
    roots: list[int] = []
    for point, parent in enumerate(skeleton.point_parents):
        roots.append(point if parent < 0 else roots[parent])
    return [(skeleton.names[root], points) for root, points in _grouped(roots, lambda root: root).items()]


def _marker_groups(names: Sequence[str]) -> list[tuple[str, list[int]]]:
    """By "Hana:LSHO", or by "Hana_LSHO" where another dancer has the same markers."""
    if len(labelled := labelled_among(names)) < len(names):
        groups_of_labelled = _marker_groups([names[point] for point in labelled])
        return [(name, [labelled[at] for at in points]) for name, points in groups_of_labelled]
    groups = _grouped(names, lambda name: name.rpartition(":")[0])
    if max(map(len, groups.values())) < _FEWEST_MARKERS:
        return [("", list(range(len(names))))]
    if len(groups) == 1:
        by_word = _grouped(names, lambda name: found[1] if (found := _FIRST_WORD.fullmatch(name)) else "")
        sets = [
            {names[point][len(word) + 1 :] for point in points}
            for word, points in by_word.items()
            if word and len(points) >= _FEWEST_MARKERS and not meaning_of(word).side
        ]
        if len(sets) > 1 and len(set.intersection(*sets)) >= _FEWEST_MARKERS:
            groups = by_word
    return list(groups.items())


def _grouped(things: Sequence[T], key: Callable[[T], T]) -> dict[T, list[int]]:
    groups = defaultdict(list)
    for index, thing in enumerate(things):
        groups[key(thing)].append(index)
    return groups
