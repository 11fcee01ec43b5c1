"""What a user can ask of a segmentation. Times are in seconds."""

from dataclasses import dataclass, field
from typing import Any

from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.notation.pulse import Pulse

LEVELS = {"step": 2.0, "phrase": 8.0}
FINEST_SCALE, COARSEST_SCALE = 0.5, 30.0
MOST_VARIETY = 5  # either way


@dataclass(frozen=True, kw_only=True)
class SomSettings:
    """The time-ordered SOM's parameters, with the paper's values."""

    variance: float = 0.8  # share kept by the principal components
    epochs: int = 10
    learning_rate: float = 0.02  # α₀
    neighbour_rate: float = 0.01  # β


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: str = "auto"
    scale: float | None = None  # roughly how long a segment is; None means steps, whose length `auto` finds
    count: int | None = None  # how many segments (for `som`, at most); it takes the place of `scale`
    shortest: float | None = None  # shorter segments are merged away; None derives it from `scale`
    pulse: Pulse | None = None  # for `auto`; None finds it in the movement
    part: str = WHOLE_BODY  # a hand, whose fingers are cut; or, for `stops`, whose speed is fitted
    threshold: float | None = None  # for `limbs`: how unlike a symbol's members may be; None finds it
    variety: int = 0  # the fewer–more control: how readily segments get codes of their own
    turns: bool = False  # also give the turns of the cycle, as a second tier
    as_published: bool = False  # a paper's method without our additions
    som: SomSettings = field(default_factory=SomSettings)

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "Settings":
        """The reverse of `dataclasses.asdict`."""
        fields: dict[str, Any] = stored | {"som": SomSettings(**stored["som"])}
        fields["pulse"] = stored["pulse"] and Pulse(**stored["pulse"])
        return cls(**fields)

    def scale_for(self, seconds: float) -> float:
        """The scale at which a take of this length is looked at."""
        if self.count is None:
            return self.scale or LEVELS["step"]
        return min(max(seconds / self.count, FINEST_SCALE), COARSEST_SCALE)
