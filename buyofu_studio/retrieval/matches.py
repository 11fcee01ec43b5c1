"""What a search within takes hands back."""

from dataclasses import dataclass

SAME_STEP = 0.25  # the distance at which two stretches are as likely to be one step as not


@dataclass(frozen=True)
class Match:
    """Frames `start` to `end`, end exclusive, that resemble an example."""

    start: int
    end: int
    distance: float  # 0 for the very same movement
    likeness: float  # from 0 to 1; from 0.5 up it is probably the same step
    mirrored: bool


def likeness_at(distance: float) -> float:
    return 1 / (1 + (max(float(distance), 0) / SAME_STEP) ** 4)
