"""What the methods that only cut have in common: finding repeats and confidences afterwards."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.progress import Progress, within
from buyofu_studio.segmentation.confidence import codes_hold, extents_hold
from buyofu_studio.segmentation.grouping import Repeats, group_repeats
from buyofu_studio.segmentation.likeness import passages, tolerance
from buyofu_studio.segmentation.proposal import Proposal, ProposedTier, Span
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.segmentation.study import Study, study_of

Cutter = Callable[[Study, Progress], Ints]
"""Gives the edges of the segments in samples of the study's track: 0, the cuts, and the end."""


def cut_and_group(cut: Cutter, motion: Motion, settings: Settings, progress: Progress) -> Proposal:
    """One whole-body tier that covers `motion` without gaps."""
    study = study_of(motion, settings, within(progress, 0, 0.5))
    edges = cut(study, within(progress, 0.5, 0.7))
    repeats = repeats_of(study, edges, within(progress, 0.7, 1))
    return Proposal(settings, (tier_of(study.frames(edges), repeats, extents_hold(study, edges)),))


def repeats_of(study: Study, edges: Ints, progress: Progress) -> Repeats:
    return group_repeats(passages(study.track, list(pairwise(edges))), tolerance(study.scale), progress)


def tier_of(frames: Sequence[int], repeats: Repeats, certainty: Floats) -> ProposedTier:
    """The segments between `frames`. A segment is right if its extent is, by `certainty`, and its code."""
    confidence = certainty * codes_hold(repeats)
    return ProposedTier(
        tuple(
            Span(start, end, int(group), round(float(trust), 3))
            for (start, end), group, trust in zip(pairwise(frames), repeats.groups, confidence, strict=True)
        )
    )
