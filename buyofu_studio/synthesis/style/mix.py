"""What a person sets for a blend: the ratios, and which stops of the two takes belong together."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.i18n import translatable as _
from buyofu_studio.motion.parts import HAND_SIDES, PARTS
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.numerics.arrays import Floats, Ints

BLEND_PARTS = {
    "left_arm": _("Left arm"),
    "right_arm": _("Right arm"),
    "left_leg": _("Left leg"),
    "right_leg": _("Right leg"),
    "trunk": _("Trunk"),
    "head": _("Head"),
}
LEAST_RATIO, MOST_RATIO = -0.5, 1.5
MOST_STRENGTH = 2.0
STEEPEST_BETA = -1000.0
STOP_PARTS = tuple(part for part in PARTS if part not in HAND_SIDES)

Stop = tuple[int, int]  # a frame of A and its partner in B
CodedStep = tuple[int, int, int]  # its start, its end and its code
Steps = tuple[Sequence[CodedStep], Sequence[CodedStep]]  # of A and of B


@dataclass(frozen=True)
class Method:
    """How two takes are matched and blended. Unlike a `Mix`, changing it means matching them again."""

    as_published: bool = False
    stops_from: str = WHOLE_BODY  # one of `STOP_PARTS`
    alpha: float = 0.5  # how much cheaper it is to match frames that lie equally far into the two takes
    beta: float = -8.0  # how quickly that fades as they lie farther apart
    by_steps: bool = True  # whether a spare step or turn is set aside. As published, it never is

    def __post_init__(self) -> None:
        _check_part(self.stops_from, STOP_PARTS)
        if not (0 <= self.alpha < 1 and STEEPEST_BETA <= self.beta <= 0):
            raise BuyofuError(tr("α must be at least 0 and below 1, and β between -1000 and 0."))


@dataclass(frozen=True)
class Mix:
    """Ratios from 0 (dancer A) to 1 (dancer B). What is not set follows `ratio`; departures from it add."""

    ratio: float = 0.5
    timing: float | None = None  # when the stops come
    pose: float | None = None  # the poses at the stops
    style: float | None = None  # the way from one stop to the next
    strength: float = 1.0  # of the style: 0 leaves the base motion
    parts: Mapping[str, float] = field(default_factory=dict)  # by key of `BLEND_PARTS`
    stops: Mapping[int, float] = field(default_factory=dict)  # by the stop's frame in A
    part_stops: Mapping[str, Mapping[int, float]] = field(
        default_factory=dict
    )  # these overrule both of those

    def __post_init__(self) -> None:
        for ratio in (
            self.ratio,
            self.timing,
            self.pose,
            self.style,
            *self.parts.values(),
            *self.stops.values(),
            *(ratio for stops in self.part_stops.values() for ratio in stops.values()),
        ):
            if ratio is not None and not LEAST_RATIO <= ratio <= MOST_RATIO:
                raise BuyofuError(tr("A ratio lies between -0.5 and 1.5, and {ratio} does not.", ratio=ratio))
        if not 0 <= self.strength <= MOST_STRENGTH:
            raise BuyofuError(
                tr("The strength lies between 0 and 2, and {value} does not.", value=self.strength)
            )
        for part in (*self.parts, *self.part_stops):
            _check_part(part, BLEND_PARTS)

    @property
    def has_steps_of_b(self) -> bool:
        """Where the two differ in steps, a blend has those of the dancer to whose timing it is nearer."""
        return (self.ratio if self.timing is None else self.timing) > 0.5

    def at_stops(self, part: str | None) -> Mapping[int, float]:
        """The ratios that are set by stop, for one part or for the whole body."""
        return self.stops if part is None else self.part_stops.get(part, {})

    def ratio_at(self, frame: int, part: str | None) -> float:
        """What one part's ratio, or the whole body's, comes to at the stop at this frame of A."""
        ratio = self.stops.get(frame, self.ratio)
        if part is not None:
            ratio = self.at_stops(part).get(frame, ratio + self.parts.get(part, self.ratio) - self.ratio)
        return min(max(ratio, LEAST_RATIO), MOST_RATIO)

    def with_ratio_at(self, frame: int, part: str | None, ratio: float) -> "Mix":
        stops = {**self.at_stops(part), frame: ratio}
        if part is None:
            return replace(self, stops=stops)
        return replace(self, part_stops={**self.part_stops, part: stops})

    def following(self, moves: Mapping[int, int]) -> "Mix":
        """With each ratio at the frame to which its stop has moved. Those of other stops are dropped."""

        def moved(stops: Mapping[int, float]) -> dict[int, float]:
            return {moves[frame]: ratio for frame, ratio in stops.items() if frame in moves}

        by_part = {part: kept for part, stops in self.part_stops.items() if (kept := moved(stops))}
        return replace(self, stops=moved(self.stops), part_stops=by_part)

    def to_dict(self) -> dict[str, Any]:
        by_part = {part: dict(stops) for part, stops in self.part_stops.items()}
        return vars(self) | {"parts": dict(self.parts), "stops": dict(self.stops), "part_stops": by_part}

    @classmethod
    def from_dict(cls, saved: Mapping[str, Any]) -> "Mix":
        """JSON has made text of the frames."""

        def by_frame(stops: Mapping[str, float]) -> dict[int, float]:
            return {int(frame): ratio for frame, ratio in stops.items()}

        by_part = {part: by_frame(stops) for part, stops in saved.get("part_stops", {}).items()}
        return cls(**{**saved, "stops": by_frame(saved.get("stops", {})), "part_stops": by_part})


def _check_part(part: str, known: Collection[str]) -> None:
    if part not in known:
        raise BuyofuError(
            tr('There is no part "{part}". The parts are {parts}.', part=part, parts=", ".join(known))
        )


@dataclass(frozen=True, eq=False)
class Alignment:
    """How two takes match. An edit for which there is no room returns the alignment as it is."""

    stops: tuple[Stop, ...]  # strictly increasing in both takes, without their first and last frames
    quality: float  # from 0 to 1
    warning: str | None  # set when the takes do not look like one dance
    speeds: tuple[
        Floats, Floats
    ]  # of hands, feet and head in each frame of A and of B; body heights a second
    path: Floats  # for each frame of A, the frame of B that time warping matched with it

    @property
    def anchors(self) -> Ints:
        """`(stops + 2, 2)`: the stops with both ends."""
        return np.array([(0, 0), *self.stops, self._end])

    def with_stop(self, frame_a: int) -> "Alignment":
        """One more stop, at this frame of A and the frame of B that matches it."""
        index = bisect_left(self.stops, (frame_a, 0))
        (low_a, low_b), (high_a, high_b) = self.anchors[index : index + 2].tolist()
        if not low_a < frame_a < high_a or high_b - low_b < 2:
            return self
        stop = int(frame_a), _between(round(self.path[frame_a]), low_b, high_b)
        return replace(self, stops=(*self.stops[:index], stop, *self.stops[index:]))

    def without_stop(self, index: int) -> "Alignment":
        return replace(self, stops=self.stops[:index] + self.stops[index + 1 :])

    def moved(self, index: int, frame_a: int, frame_b: int) -> "Alignment":
        """The stop as near to these frames as its neighbours let it go."""
        (low_a, low_b), _stop, (high_a, high_b) = self.anchors[index : index + 3].tolist()
        stop = _between(frame_a, low_a, high_a), _between(frame_b, low_b, high_b)
        return replace(self, stops=(*self.stops[:index], stop, *self.stops[index + 1 :]))

    def with_stops(self, stops: Iterable[Iterable[int]]) -> "Alignment":
        """These stops in place of its own, less any that lie outside the takes or cross an earlier one."""
        kept, (end_a, end_b) = [(0, 0)], self._end
        for frame_a, frame_b in sorted(tuple(map(int, stop)) for stop in stops):
            if kept[-1][0] < frame_a < end_a and kept[-1][1] < frame_b < end_b:
                kept.append((frame_a, frame_b))
        return replace(self, stops=tuple(kept[1:]))

    @property
    def _end(self) -> Stop:
        return len(self.speeds[0]) - 1, len(self.speeds[1]) - 1


def _between(frame: int, low: int, high: int) -> int:
    return int(min(max(frame, low + 1), high - 1))
