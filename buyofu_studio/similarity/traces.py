"""A take, or one part of its body, made ready to be compared."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.glitches import steadied
from buyofu_studio.motion.hands.conversions import hand_motion, has_hand
from buyofu_studio.motion.parts import HAND_SIDES, PARTS
from buyofu_studio.motion.track import Track, track_of
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress, silent
from buyofu_studio.similarity.features import body_rows, chain_to, hand_rows

RATE = 15.0
TRACK_RATE = 2 * RATE  # at which movement is measured and smoothed, before every other sample is dropped
_OTHER_SIDE = {"left": "right", "right": "left"}
_TRAVELLING_PARTS = (WHOLE_BODY, "lower_body")
_LEAST_USUAL = 0.2  # in a take where nothing happens, tiny differences must not be magnified

_traces: WeakKeyDictionary[Motion, dict[tuple[str, bool], "Trace"]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Trace:
    rows: Floats  # (samples, dimensions) float32, each of length 1: two moments cost 1 − their product
    frames_per_sample: float

    @cached_property
    def mean(self) -> Floats:
        mean: Floats = self.rows.mean(axis=0, dtype=float).astype(np.float32)
        return mean

    def usual_cost(self, query: Floats) -> float:
        """What `query` costs against any moment of this take. A cost divided by this is a distance."""
        return float(usual_costs(query.mean(axis=0), self.mean))

    def compares_with(self, other: "Trace") -> bool:
        return self.rows.shape[1:] == other.rows.shape[1:]

    def samples(self, start: float, end: float) -> tuple[int, int]:
        """The samples nearest to these frames: always at least one."""
        first = min(max(round(start / self.frames_per_sample), 0), len(self.rows) - 1)
        return first, min(max(round(end / self.frames_per_sample), first + 1), len(self.rows))

    def remainders(self, start: float, end: float) -> tuple[float, float]:
        """The parts of a sample by which these frames lie beyond their nearest `samples`."""
        first, last = self.samples(start, end)
        before, after = start / self.frames_per_sample - first, end / self.frames_per_sample - last
        return min(before, 0.5), min(max(after, -0.5), 0.5)

    def stretch(self, start: float, end: float) -> Floats:
        return self.rows[slice(*self.samples(start, end))]


def usual_costs(queries: Floats, takes: Floats) -> Floats:
    """The mean cost between all the moments of a query and of a take, from the mean row of each."""
    usual: Floats = np.maximum(1 - queries @ takes.T, _LEAST_USUAL)
    return usual


def trace_of(
    motion: Motion, part: str, mirrored: bool = False, progress: Progress = silent, track: Track | None = None
) -> Trace:
    """Kept for as long as `motion` lives. Raises `BuyofuError` if the take has no such part.

    A caller that has the steadied `track` at `TRACK_RATE` can spare the work of making it again.
    """
    known = _traces.setdefault(motion, {})
    if (part, mirrored) not in known:
        if part in HAND_SIDES:
            side = _hand_side(part, mirrored)
            rows = hand_rows(track_of(hand_motion(motion, side), TRACK_RATE, progress), side)
        else:
            roles = _roles(motion, part, mirrored)
            track = track or steadied(track_of(motion, TRACK_RATE, progress))
            rows = body_rows(track, roles, travels=part in _TRAVELLING_PARTS, mirrored=mirrored)
        known[part, mirrored] = Trace(np.ascontiguousarray(rows[::2], np.float32), motion.fps / RATE)
    return known[part, mirrored]


def has_part(motion: Motion, part: str, mirrored: bool = False) -> bool:
    """Any figure has a whole body, but only one with left and right limbs has a mirror image."""
    if part in HAND_SIDES:
        return has_hand(motion, _hand_side(part, mirrored))
    joints = [joint for role in _part_roles(part, mirrored) for joint in chain_to(role)]
    return (part == WHOLE_BODY and not mirrored) or motion.body.has(*joints)


def can_compare(
    source: Motion, take: Motion, part: str, mirrored: bool = False, progress: Progress = silent
) -> bool:
    """Whether `take` has the part, and is the same kind of figure as `source`."""
    if not has_part(take, part, mirrored):
        return False
    if part == WHOLE_BODY and source.body.is_human != take.body.is_human:
        return False
    return trace_of(take, part, mirrored, progress).compares_with(trace_of(source, part))


def _roles(motion: Motion, part: str, mirrored: bool) -> Sequence[str]:
    """The roles to read; none for the whole of a figure that is not human."""
    if not has_part(motion, part, mirrored):
        raise BuyofuError(tr("This part of the body was not found in the take. Use the whole body."))
    roles = _part_roles(part, mirrored)
    return roles if motion.body.has(*roles) else ()


def _part_roles(part: str, mirrored: bool) -> Sequence[str]:
    if part not in PARTS:
        raise BuyofuError(
            tr('There is no part "{name}". Choose from: {known}.', name=part, known=", ".join(PARTS))
        )
    if not mirrored:
        return PARTS[part].roles
    return [f"{_OTHER_SIDE[side]}_{joint}" for side, joint in (role.split("_") for role in PARTS[part].roles)]


def _hand_side(part: str, mirrored: bool) -> str:
    return _OTHER_SIDE[HAND_SIDES[part]] if mirrored else HAND_SIDES[part]
