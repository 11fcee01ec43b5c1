"""Recognising known codes among a proposal's groups."""

from collections.abc import Sequence

from buyofu_studio.motion import Motion
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.segmentation.grouping import MOST_OF_A_KIND, match_known, members_by_group
from buyofu_studio.segmentation.proposal import Example, ProposedTier
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.similarity.examples import comparable, passages_of, representatives

_MOST_EXAMPLES = 1000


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
    known = representatives(examples, MOST_OF_A_KIND, _MOST_EXAMPLES)
    known = comparable(motion, known, WHOLE_BODY, within(progress, 0, 0.5))
    spans = (Example(motion, span.start, span.end, span.group) for span in tier.spans)
    members = representatives(list(spans), MOST_OF_A_KIND)
    groups, codes = (
        members_by_group(zip((one.code for one in listed), passages_of(listed, WHOLE_BODY), strict=True))
        for listed in (members, known)
    )
    return match_known(groups, codes, settings.variety, within(progress, 0.5, 1))
