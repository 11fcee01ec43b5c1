"""What indexing is given and what it hands back. Light to import."""

from collections.abc import Mapping
from dataclasses import dataclass

from buyofu_studio.motion import Motion
from buyofu_studio.notation import Segment, Tier


@dataclass(frozen=True, eq=False)
class KnownTake:
    motion: Motion
    symbols: Mapping[str, Tier]  # by part
    movements: Tier  # the named movements of the whole body; it may be empty


@dataclass(frozen=True)
class Indexing:
    """Every tier covers the take without gaps. A segment whose code is None is unknown."""

    symbols: dict[str, tuple[Segment, ...]]  # by part; the confidence in a repaired symbol is below a half
    known_before: float  # the share of all symbols that were known before repair
    known_after: float
    joins: tuple[int, ...]  # frames
    movements: dict[str, tuple[Segment, ...]]  # for "whole_body", "upper_body" and "lower_body"
