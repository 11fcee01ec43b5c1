"""What the methods that only cut have in common: finding repeats and confidences afterwards."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.progress import Progress, within
from buyofu_studio.segmentation.confidence import phrase_confidence
from buyofu_studio.segmentation.grouping import Repeats, group_repeats
from buyofu_studio.segmentation.proposal import Proposal, ProposedTier, Span
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.segmentation.study import Study, study_of
from buyofu_studio.similarity.passages import passage_of
from buyofu_studio.similarity.traces import Trace

Cutter = Callable[[Study, Progress], Ints]
"""Gives the edges of the segments in samples of the study's track: 0, the cuts, and the end."""


def cut_and_group(cut: Cutter, motion: Motion, settings: Settings, progress: Progress) -> Proposal:
    """One whole-body tier that covers `motion` without gaps."""
    study = study_of(motion, settings, within(progress, 0, 0.5))
    edges = cut(study, within(progress, 0.5, 0.7))
    frames = study.frames(edges)
    repeats = repeats_of(study.trace, frames, settings, within(progress, 0.7, 1))
    return Proposal(settings, (tier_of(frames, repeats, phrase_confidence(study, edges, repeats)),))


def repeats_of(trace: Trace, frames: Sequence[int], settings: Settings, progress: Progress) -> Repeats:
    """The groups of the segments between `frames`."""
    return group_repeats([passage_of(trace, *span) for span in pairwise(frames)], settings.variety, progress)


def tier_of(frames: Sequence[int], repeats: Repeats, confidence: Floats) -> ProposedTier:
    """The segments between `frames`."""
    return ProposedTier(
        tuple(
            Span(start, end, int(group), round(float(trust), 3))
            for (start, end), group, trust in zip(pairwise(frames), repeats.groups, confidence, strict=True)
        )
    )
