"""What a segmentation method hands back."""

from collections.abc import Sequence
from dataclasses import dataclass

from buyofu_studio.motion.example import Example
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.notation.cycles import Cycle
from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.segmentation.settings import Settings

__all__ = ["TURNS", "Example", "Proposal", "ProposedTier", "Span", "tier_of_turns"]
TURNS = "turns"  # in place of a part, for the tier that holds the turns of cycles


@dataclass(frozen=True)
class Span:
    """Frames `start` to `end`, end exclusive. Spans of one `group` in a tier are repeats of one movement."""

    start: int
    end: int
    group: int  # numbered from 0 in order of first appearance
    confidence: float  # from 0 to 1


@dataclass(frozen=True)
class ProposedTier:
    spans: tuple[Span, ...]
    part: str = WHOLE_BODY


@dataclass(frozen=True)
class Proposal:
    settings: Settings
    tiers: tuple[ProposedTier, ...]
    pulse: Pulse | None = None  # the beat that the method found in the movement, if it found a clear one
    cycles: tuple[Cycle, ...] = ()


def tier_of_turns(cycles: Sequence[Cycle]) -> ProposedTier:
    """The turns of one cycle share a group."""
    turns = sorted((*turn, group) for group, cycle in enumerate(cycles) for turn in cycle.turns)
    return ProposedTier(tuple(Span(start, end, group, 1.0) for start, end, group in turns), TURNS)
