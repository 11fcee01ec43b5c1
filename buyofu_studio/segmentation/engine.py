"""Running a method on a take, and recognising known codes in what it proposes."""

from itertools import pairwise
from math import inf

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.segmentation.confidence import segment_confidence
from buyofu_studio.segmentation.grouping import group_repeats
from buyofu_studio.segmentation.likeness import passages, tolerance
from buyofu_studio.segmentation.matching import match_groups
from buyofu_studio.segmentation.methods import METHODS
from buyofu_studio.segmentation.proposal import Proposal, ProposedTier, Span
from buyofu_studio.segmentation.settings import COARSEST_SCALE, FINEST_SCALE, Settings
from buyofu_studio.segmentation.study import study_of

__all__ = ["match_groups", "propose"]

_DEFAULTS = Settings()
_MOST_EPOCHS = 10_000


def propose(motion: Motion, settings: Settings = _DEFAULTS, progress: Progress = silent) -> Proposal:
    """One whole-body tier that covers `motion` without gaps. The same input gives the same proposal.

    Raises `BuyofuError` if the settings cannot be used on this take.
    """
    _check(settings, len(motion))
    progress(0)
    study = study_of(motion, settings, within(progress, 0, 0.5))
    edges = METHODS[settings.method].load()(study, within(progress, 0.5, 0.7))
    repeats = group_repeats(
        passages(study.track, list(pairwise(edges))), tolerance(study.scale), within(progress, 0.7, 1)
    )
    confidence = segment_confidence(study, edges, repeats)
    bounds = pairwise(study.frames(edges))
    spans = tuple(
        Span(start, end, int(group), round(float(trust), 3))
        for (start, end), group, trust in zip(bounds, repeats.groups, confidence, strict=True)
    )
    progress(1)
    return Proposal(settings, (ProposedTier(spans),))


def _check(settings: Settings, frames: int) -> None:
    som = settings.som
    if settings.method not in METHODS:
        raise BuyofuError(
            tr(
                'There is no method "{name}". Choose from: {known}.',
                name=settings.method,
                known=", ".join(METHODS),
            )
        )
    if not FINEST_SCALE <= settings.scale <= COARSEST_SCALE:
        raise BuyofuError(
            tr(
                "The scale must be between {low:g} and {high:g} seconds.",
                low=FINEST_SCALE,
                high=COARSEST_SCALE,
            )
        )
    if settings.count is not None and not 1 <= settings.count <= frames:
        raise BuyofuError(
            tr(
                "The number of segments must be between 1 and {frames}, the take's number of frames.",
                frames=frames,
            )
        )
    if settings.shortest is not None and not 0 <= settings.shortest < inf:
        raise BuyofuError(tr("The length of the shortest segment must be 0 seconds or more."))
    if not 0 < som.variance <= 1:
        raise BuyofuError(tr("The share of the variance to keep must be above 0 and at most 1."))
    if not 1 <= som.epochs <= _MOST_EPOCHS:
        raise BuyofuError(tr("The number of epochs must be between 1 and {most}.", most=_MOST_EPOCHS))
    if not (0 <= som.learning_rate <= 1 and 0 <= som.neighbour_rate <= 1):
        raise BuyofuError(tr("The learning rate and the neighbour rate must be between 0 and 1."))
