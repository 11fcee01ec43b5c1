"""Recognising known codes among a proposal's groups."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.segmentation.grouping import MOST_OF_A_KIND, members_by_group, moved, nearest_known
from buyofu_studio.segmentation.proposal import Example, ProposedTier
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.similarity.examples import comparable, passages_of, representatives
from buyofu_studio.similarity.likeness import SAME_STEP

_MOST_EXAMPLES = 1000
_IN_ANOTHER_DANCE = 0.25  # the distance up to which a step is the same even there
_SHARED = (0.35, 0.7)  # shares of a take that match: in another dance, and in the same


def match_groups(
    motion: Motion,
    tier: ProposedTier,
    settings: Settings,
    examples: Sequence[Example],
    progress: Progress = silent,
) -> dict[int, int]:
    """The code of each group of `tier` that repeats a known one. Groups that resemble nothing are left out.

    Examples may come from any take. Human rigs all compare; any other rig compares only with its like.
    """
    members = [Example(motion, span.start, span.end, span.group) for span in tier.spans]
    return match_members(members, examples, WHOLE_BODY, settings.variety, progress)


def match_members(
    members: Sequence[Example], examples: Sequence[Example], part: str, variety: int, progress: Progress
) -> dict[int, int]:
    """`match_groups` for stretches of one take, each with its group in the place of a code."""
    if not members:
        return {}
    known = representatives(examples, MOST_OF_A_KIND, _MOST_EXAMPLES)
    known = comparable(members[0].motion, known, part, within(progress, 0, 0.5))
    groups, codes = (
        members_by_group(zip((one.code for one in listed), passages_of(listed, part), strict=True))
        for listed in (representatives(members, MOST_OF_A_KIND), known)
    )
    nearest = nearest_known(groups, codes, within(progress, 0.5, 1))
    likely = {group: code for group, (code, far) in nearest.items() if far <= moved(SAME_STEP, variety)}
    takes_of = defaultdict(set)
    for example in examples:
        takes_of[example.code].add(example.motion)
    frames = Counter[int]()
    for member in members:
        frames[member.code] += member.end - member.start

    def limit(code: int) -> float:
        """Among many dances some step is near by chance. In the same dance, its companions are near too."""
        if members[0].motion in takes_of[code]:
            return SAME_STEP
        companions = {other for other, takes in takes_of.items() if takes & takes_of[code]}
        found = companions & set(likely.values())
        of_ours = sum(frames[group] for group, other in likely.items() if other in found) / frames.total()
        of_theirs = len(found) / len(companions) if len(found) > 1 else 0
        return float(np.interp(max(of_ours, of_theirs), _SHARED, [_IN_ANOTHER_DANCE, SAME_STEP]))

    return {group: code for group, code in likely.items() if nearest[group][1] <= moved(limit(code), variety)}
