"""What the expert's examples say about a segment, about each other and about their codes."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.example import Example
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.similarity.examples import comparable, of_the_usual_figure, passages_of, representatives
from buyofu_studio.similarity.likeness import SAME_STEP, likeness_at
from buyofu_studio.similarity.passages import Passage, distances, likeliest
from buyofu_studio.similarity.traces import has_part

_MOST_CODES, _MOST_MERGES = 9, 20
_MOST_EXAMPLES, _MOST_COMPARED = 1000, 200
_SHORTLIST = 80  # pairs of codes that are warped, out of all those compared by their outlines
_PEERS, _OF_EACH = 16, 4  # occurrences with which one is compared, and that stand for a code
_ODD_FROM = 2  # times the code's usual distance
_LOOSE_MIRROR = 0.6  # for codes that both come again: few dancers are alike on their two sides
_LOPSIDED = 0.75  # a code is another's mirror image only if mirroring brings it this much nearer


def likeliest_codes(
    motion: Motion, start: int, end: int, examples: Sequence[Example], part: str, progress: Progress = silent
) -> list[tuple[int, float]]:
    """Up to nine codes for frames `start` to `end`, best first, each with its nearest example's likeness."""
    chosen = comparable(motion, representatives(examples, _PEERS, _MOST_EXAMPLES), part, progress)
    if not chosen:
        return []
    own, known = passages_of([Example(motion, start, end, 0)], part), passages_of(chosen, part)
    compared = likeliest(own, known, _MOST_COMPARED)
    [apart] = distances(own, [known[index] for index in compared])
    nearest: dict[int, float] = {}
    for place in np.argsort(apart, kind="stable"):
        nearest.setdefault(chosen[compared[place]].code, likeness_at(apart[place]))
    return list(nearest.items())[:_MOST_CODES]


def suggested_merges(
    examples: Sequence[Example], part: str, progress: Progress = silent
) -> list[tuple[int, int, float]]:
    """Up to twenty pairs of codes with the likeness of their occurrences, the most alike first."""
    chosen = _standing_for_codes(examples, part, within(progress, 0, 0.6))
    codes = _by_code(chosen, passages_of(chosen, part))
    merges = [
        (*pair, likeness_at(apart)) for pair, apart in _nearest_pairs(codes, codes, within(progress, 0.6, 1))
    ]
    return merges[:_MOST_MERGES]


def mirror_pairs(examples: Sequence[Example], part: str, progress: Progress = silent) -> dict[int, int]:
    """For each code that has one, the code of its mirror image. Each code is in one pair at most."""
    chosen = _standing_for_codes(examples, part, within(progress, 0, 0.3))
    chosen = [example for example in chosen if has_part(example.motion, part, mirrored=True)]
    plain, mirrored = (_by_code(chosen, passages_of(chosen, part, side)) for side in (False, True))
    pairs: dict[int, int] = {}
    for (first, second), apart in _nearest_pairs(mirrored, plain, within(progress, 0.6, 1)):
        is_free = first not in pairs and second not in pairs
        limit = _LOOSE_MIRROR if min(len(plain[first]), len(plain[second])) > 1 else SAME_STEP
        if is_free and apart < min(limit, _LOPSIDED * _between(plain[first], plain[second])):
            pairs |= {first: second, second: first}
    return pairs


def odd_ones(examples: Sequence[Example], part: str, progress: Progress = silent) -> list[bool]:
    """Which occurrences of one code may be another step: unlike the others, and more so than they are."""
    usable = of_the_usual_figure(examples, part, within(progress, 0, 0.3))
    apart = from_peers(usable, part, within(progress, 0.3, 1))
    limit = max(SAME_STEP, _ODD_FROM * float(np.median(apart))) if usable else 0
    odd = {example: bool(distance > limit) for example, distance in zip(usable, apart, strict=True)}
    return [odd.get(example, bool(usable)) for example in examples]


def from_peers(examples: Sequence[Example], part: str, progress: Progress = silent) -> Floats:
    """Each example's distance from the nearer half of the others, so that an odd one taints no other."""
    if len(examples) < 2:
        return np.zeros(len(examples))
    passages, peers = passages_of(examples, part), spread_indices(len(examples), _PEERS)
    apart = distances(passages, [passages[index] for index in peers], progress)
    apart[peers, np.arange(len(peers))] = np.inf
    nearer: Floats = np.sort(apart, axis=1)[:, : len(peers) // 2].mean(axis=1)
    return nearer


def _standing_for_codes(examples: Sequence[Example], part: str, progress: Progress) -> list[Example]:
    return of_the_usual_figure(representatives(examples, _OF_EACH, _MOST_EXAMPLES), part, progress)


def _by_code(examples: Sequence[Example], passages: Sequence[Passage]) -> dict[int, list[Passage]]:
    codes = defaultdict(list)
    for example, passage in zip(examples, passages, strict=True):
        codes[example.code].append(passage)
    return dict(sorted(codes.items()))


def _nearest_pairs(
    these: dict[int, list[Passage]], those: dict[int, list[Passage]], progress: Progress
) -> list[tuple[tuple[int, int], float]]:
    """Pairs of different codes with their distances, nearest first. Both sides hold the same codes."""
    if len(codes := list(these)) < 2:
        return []
    own, theirs = (
        np.array([np.mean([one.outline for one in side[code]], axis=0) for code in codes])
        for side in (these, those)
    )
    pairs = np.column_stack(np.triu_indices(len(codes), 1))
    gaps = ((own**2).sum(axis=1)[:, None] + (theirs**2).sum(axis=1) - 2 * own @ theirs.T)[tuple(pairs.T)]
    shortlist, found = pairs[np.argsort(gaps, kind="stable")[:_SHORTLIST]], []
    for done, (first, second) in enumerate(shortlist):
        progress(done / len(shortlist))
        found.append(((codes[first], codes[second]), _between(these[codes[first]], those[codes[second]])))
    return sorted(found, key=lambda pair: pair[1])


def _between(these: Sequence[Passage], those: Sequence[Passage]) -> float:
    """The mean distance from each occurrence to the other code's nearest, as when codes are matched."""
    apart = distances(these, those)
    return float(apart.min(axis=0).mean() + apart.min(axis=1).mean()) / 2
