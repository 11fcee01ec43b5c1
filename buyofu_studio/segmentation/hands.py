"""Running a method on a hand's fingers. Those made for bodies take the standard hand for their figure."""

from collections.abc import Sequence
from dataclasses import replace

from buyofu_studio.motion import Motion
from buyofu_studio.motion.hands.conversions import hand_motion, has_hand
from buyofu_studio.motion.parts import HAND_SIDES
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.progress import Progress
from buyofu_studio.segmentation import hand_shapes, matching
from buyofu_studio.segmentation.methods import METHODS
from buyofu_studio.segmentation.proposal import Example, Proposal, ProposedTier
from buyofu_studio.segmentation.settings import Settings


def propose(motion: Motion, settings: Settings, progress: Progress) -> Proposal:
    """One tier, about the hand that is `settings.part`."""
    hand = hand_motion(motion, HAND_SIDES[settings.part])
    if settings.method == "auto":
        return hand_shapes.propose(hand, settings, progress)
    algorithm = METHODS[settings.method].load()
    [tier] = algorithm.propose(hand, replace(settings, part=WHOLE_BODY), progress).tiers
    return Proposal(settings, (replace(tier, part=settings.part),))


def match_groups(
    motion: Motion, tier: ProposedTier, settings: Settings, examples: Sequence[Example], progress: Progress
) -> dict[int, int]:
    side = HAND_SIDES[tier.part]
    of_hands = [
        replace(example, motion=hand_motion(example.motion, side))
        for example in examples
        if has_hand(example.motion, side)
    ]
    match = hand_shapes.match_groups if settings.method == "auto" else matching.match_groups
    return match(hand_motion(motion, side), tier, settings, of_hands, progress)
