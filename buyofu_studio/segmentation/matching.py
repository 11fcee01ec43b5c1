"""Recognising known codes among a proposal's groups."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
from scipy.spatial.distance import cdist

from buyofu_studio.motion import Motion
from buyofu_studio.motion.track import track_of
from buyofu_studio.numerics.sampling import neighbourhoods, spread_indices
from buyofu_studio.progress import Progress, nth_of, silent, within
from buyofu_studio.segmentation.likeness import Passage, outlines, passages, tolerance, unlikeness
from buyofu_studio.segmentation.proposal import Example, ProposedTier
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.segmentation.study import RATE

_MOST_OF_A_KIND = 8  # members of one group, or examples of one code
_COMPARED_AT_ONCE, _MOST_CANDIDATES = 32, 128
_ANOTHER_TAKE = 1.15  # another day or dancer widens the tolerance by this much


def match_groups(
    motion: Motion,
    tier: ProposedTier,
    settings: Settings,
    examples: Sequence[Example],
    progress: Progress = silent,
) -> dict[int, int]:
    """The code of each group of `tier` that repeats a known one. Groups that resemble nothing are left out.

    Examples may come from any take. Human rigs all compare; any other rig compares only with itself.
    """
    known = _thinned(
        example
        for example in examples
        if example.start < min(example.end, len(example.motion)) and _comparable(motion, example.motion)
    )
    members = _thinned(Example(motion, span.start, span.end, span.group) for span in tier.spans)
    if not known or not members:
        return {}
    own, theirs = _passages(members, within(progress, 0, 0.3)), _passages(known, within(progress, 0.3, 0.6))
    allowed = tolerance(settings.scale_for(motion.seconds)) * np.array(
        [1 if example.motion is motion else _ANOTHER_TAKE for example in known]
    )
    groups, codes = (np.array([example.code for example in listed]) for listed in (members, known))
    group_outlines, known_outlines = outlines(own), outlines(theirs)
    numbers = np.unique(groups)
    centres = np.array([group_outlines[groups == number].mean(axis=0) for number in numbers])
    matches, nearby = {}, neighbourhoods(centres, _COMPARED_AT_ONCE)
    for index, rows in enumerate(nearby):
        ranks = cdist(centres[rows], known_outlines).argsort(axis=1).argsort(axis=1)
        candidates = ranks.min(axis=0).argsort(kind="stable")[:_MOST_CANDIDATES]
        chosen = np.flatnonzero(np.isin(groups, numbers[rows]))
        step = nth_of(within(progress, 0.6, 1), index, len(nearby))
        apart = (
            unlikeness([own[n] for n in chosen], [theirs[n] for n in candidates], step) / allowed[candidates]
        )
        for number in numbers[rows]:
            to_examples = apart[groups[chosen] == number].mean(axis=0)
            if to_examples.min() <= 1:
                matches[int(number)] = int(codes[candidates[to_examples.argmin()]])
    return matches


def _comparable(a: Motion, b: Motion) -> bool:
    if a.body.is_human or b.body.is_human:
        return a.body.is_human and b.body.is_human
    return a.skeleton.point_names == b.skeleton.point_names and a.body.members == b.body.members


def _thinned(examples: Iterable[Example]) -> list[Example]:
    by_code = defaultdict(list)
    for example in examples:
        by_code[example.code].append(example)
    return [same[index] for same in by_code.values() for index in spread_indices(len(same), _MOST_OF_A_KIND)]


def _passages(examples: Sequence[Example], progress: Progress) -> list[Passage]:
    """Only the examples' own frames are posed, so a few examples from a long take cost little."""
    found = []
    for index, example in enumerate(examples):
        progress(index / len(examples))
        track = track_of(example.motion.cut(example.start, example.end), min(RATE, example.motion.fps))
        found += passages(track, [(0, len(track))])
    return found
