"""What a segmentation method hands back."""

from dataclasses import dataclass

from buyofu_studio.motion import Motion
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.segmentation.settings import Settings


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


@dataclass(frozen=True)
class Example:
    """A stretch of some take that is known to be an occurrence of the code with id `code`."""

    motion: Motion
    start: int
    end: int
    code: int
