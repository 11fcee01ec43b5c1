"""What a user can overrule when a motion is read."""

from dataclasses import dataclass
from enum import StrEnum


class Positions(StrEnum):
    """What a BVH's position channels do to a joint's OFFSET."""

    AUTO = "auto"
    REPLACE = "replace"
    ADD = "add"


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    fps: float | None = None  # in place of the file's own rate
    positions: Positions = Positions.AUTO


AS_WRITTEN = ReadOptions()
