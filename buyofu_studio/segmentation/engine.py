"""Running a method on a take, and recognising known codes in what it proposes."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.hands.conversions import lone_hand
from buyofu_studio.motion.parts import HAND_SIDES, PARTS
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.notation.pulse import FASTEST_BPM, SLOWEST_BPM
from buyofu_studio.progress import Progress, silent
from buyofu_studio.segmentation.methods import METHODS, Algorithm
from buyofu_studio.segmentation.proposal import Example, Proposal, ProposedTier, tier_of_turns
from buyofu_studio.segmentation.settings import COARSEST_SCALE, FINEST_SCALE, MOST_VARIETY, Settings

_DEFAULTS = Settings()
_MOST_EPOCHS = 10_000


def propose(
    motion: Motion, settings: Settings = _DEFAULTS, progress: Progress = silent, known: Sequence[Example] = ()
) -> Proposal:
    """Segments for `motion`, in one tier or several. The same input gives the same proposal.

    `auto` cuts steps that are `known` as they were cut there.
    Raises `BuyofuError` if the settings cannot be used on this take.
    """
    check_settings(settings)
    if settings.count is not None and not 1 <= settings.count <= len(motion):
        raise BuyofuError(
            tr(
                "The number of segments must be between 1 and {frames}, the take's number of frames.",
                frames=len(motion),
            )
        )
    progress(0)
    if settings.part == WHOLE_BODY:
        settings = replace(settings, part=lone_hand(motion) or WHOLE_BODY)
    method = METHODS[settings.method]
    algorithm = _on_hands() if method.reads_hands and settings.part in HAND_SIDES else method.load()
    if known and algorithm.propose_like:
        proposal = algorithm.propose_like(motion, settings, progress, known)
    else:
        proposal = algorithm.propose(motion, settings, progress)
    if settings.turns:
        proposal = replace(proposal, tiers=(*proposal.tiers, tier_of_turns(proposal.cycles)))
    progress(1)
    return proposal


def match_groups(
    motion: Motion,
    tier: ProposedTier,
    settings: Settings,
    examples: Sequence[Example],
    progress: Progress = silent,
) -> dict[int, int]:
    """The code of each group of `tier` that repeats a known one. Those like nothing known are left out."""
    algorithm = _on_hands() if tier.part in HAND_SIDES else METHODS[settings.method].load()
    return algorithm.match_groups(motion, tier, settings, examples, progress)


def _on_hands() -> Algorithm:
    from buyofu_studio.segmentation import hands

    return Algorithm(hands.propose, hands.match_groups)


def check_settings(settings: Settings) -> None:
    """Refuse what could not be used on any take."""
    som = settings.som
    if settings.method not in METHODS:
        raise BuyofuError(
            tr(
                'There is no method "{name}". Choose from: {known}.',
                name=settings.method,
                known=", ".join(METHODS),
            )
        )
    if settings.scale is not None and not FINEST_SCALE <= settings.scale <= COARSEST_SCALE:
        raise BuyofuError(
            tr(
                "The scale must be between {low:g} and {high:g} seconds.",
                low=FINEST_SCALE,
                high=COARSEST_SCALE,
            )
        )
    if settings.shortest is not None and not 0 <= settings.shortest < inf:
        raise BuyofuError(tr("The length of the shortest segment must be 0 seconds or more."))
    if not -MOST_VARIETY <= settings.variety <= MOST_VARIETY:
        raise BuyofuError(tr("The variety of codes must be between -{most} and {most}.", most=MOST_VARIETY))
    if settings.part not in PARTS:
        raise BuyofuError(
            tr('There is no part "{name}". Choose from: {known}.', name=settings.part, known=", ".join(PARTS))
        )
    if settings.threshold is not None and not 0 < settings.threshold < inf:
        raise BuyofuError(tr("The threshold must be above 0."))
    if (pulse := settings.pulse) and not (
        SLOWEST_BPM <= pulse.bpm <= FASTEST_BPM and abs(pulse.first_beat) < inf
    ):
        raise BuyofuError(
            tr(
                "The tempo must be between {low:g} and {high:g} beats a minute.",
                low=SLOWEST_BPM,
                high=FASTEST_BPM,
            )
        )
    if not 0 < som.variance <= 1:
        raise BuyofuError(tr("The share of the variance to keep must be above 0 and at most 1."))
    if not 1 <= som.epochs <= _MOST_EPOCHS:
        raise BuyofuError(tr("The number of epochs must be between 1 and {most}.", most=_MOST_EPOCHS))
    if not (0 <= som.learning_rate <= 1 and 0 <= som.neighbour_rate <= 1):
        raise BuyofuError(tr("The learning rate and the neighbour rate must be between 0 and 1."))
