"""Recognising known codes among a proposal's groups."""

from collections.abc import Sequence

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.progress import Progress, silent
from buyofu_studio.segmentation.likeness import passages, unlikeness
from buyofu_studio.segmentation.proposal import Example, ProposedTier
from buyofu_studio.segmentation.settings import Settings


def match_groups(
    motion: Motion,
    tier: ProposedTier,
    settings: Settings,
    examples: Sequence[Example],
    progress: Progress = silent,
) -> dict[int, int]:
    """The code of each group of `tier` that repeats a known one. Groups that resemble nothing are left out."""
    own = passages(motion, [(span.start, span.end) for span in tier.spans])
    known = [(passages(e.motion.cut(e.start, e.end), [(0, e.end - e.start)])[0], e.code) for e in examples]
    known = [(passage, code) for passage, code in known if passage.shape[1] == own[0].shape[1]]
    if not known:
        return {}
    apart = unlikeness(own, [passage for passage, _ in known], progress)
    groups = np.array([span.group for span in tier.spans])
    means = {int(group): apart[groups == group].mean(axis=0) for group in np.unique(groups)}
    return {group: known[mean.argmin()][1] for group, mean in means.items() if mean.min() < 0.9}
