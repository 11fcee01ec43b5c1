"""What a step shows on paper: the stops that it is remembered by, and where the feet come down."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.ndimage import gaussian_filter1d, label

from buyofu_studio.motion import SIDES, Motion
from buyofu_studio.numerics.arrays import Floats, lengths

# Lengths are in body heights, and times in seconds.
_JITTER = 0.05
_RATE = 60  # a faster take is thinned to about this
_DIP = 0.3  # of the step's top speed: how far the speed must fall for a stop
_STILL = 0.15  # a second: a step that is never faster than this has no stops to tell apart
_CLOSEST, _FURTHEST = 0.3, 1.6  # between two figures
MOST_STOPS = 8
_SAME_POSE = 0.09
_PLANTED_SPEED, _PLANTED_HEIGHT, _SHORTEST_STAND = 0.3, 0.07, 0.06
_SAME_PLACE, _SAME_ANGLE = 0.045, np.radians(40)


@dataclass(frozen=True)
class Footfall:
    side: str
    frame: int
    place: Floats  # x and z of the ankle
    heading: float
    is_new: bool  # False for a foot that already stood there


class Movement:
    """Frames `start` to `end` of a take, on the stage and without the jitter of its capture."""

    def __init__(self, motion: Motion, start: int, end: int) -> None:
        self.motion, self.body = motion, motion.body
        stride = max(round(motion.fps / _RATE), 1)
        self.frames = np.arange(end - 1, min(max(start, motion.first_danced_frame), end - 1) - 1, -stride)[
            ::-1
        ]
        self._rate = motion.fps / stride
        staged = self.body.to_stage(motion.points(self.frames))
        self.points: Floats = gaussian_filter1d(staged, _JITTER * self._rate, axis=0, mode="nearest")
        self.headings = self.body.heading(self.points)
        members = self.points[:, list(self.body.members)]
        self.centres = self.body.centre(self.points) if self.body.is_human else members.mean(axis=1)

    @cached_property
    def stops(self) -> list[int]:
        """Samples at which the limbs come to rest, the clearest first to be kept. The last ends the step."""
        from scipy.signal import find_peaks

        speed, last = self._speeds(self._ends).mean(axis=1), len(self.frames) - 1
        closest = max(round(_CLOSEST * self._rate), 1)
        rests, found = find_peaks(-speed, prominence=_DIP * max(speed.max(), _STILL), distance=closest)
        is_inside = (rests >= closest) & (rests <= last - closest)
        clearest = rests[is_inside][np.argsort(-found["prominences"][is_inside], kind="stable")]
        ending = last - min(closest // 2, last // 3)
        stops = sorted([*clearest[: MOST_STOPS - 1].tolist(), ending + int(speed[ending:].argmin())])
        # A flowing movement has no stop, and still needs a figure now and then.
        while len(stops) < MOST_STOPS:
            start, end = max(pairwise([0, *stops]), key=lambda gap: gap[1] - gap[0])
            third = (end - start) // 3
            if end - start <= _FURTHEST * self._rate or not third:
                break
            stops = sorted([*stops, start + third + int(speed[start + third : end - third].argmin())])
        return self._told_apart(stops)

    @cached_property
    def footfalls(self) -> list[Footfall]:
        """In time order. A foot that comes down where it was, facing as it did, leaves no new print."""
        if not self.body.is_human:
            return []
        ankles, toes = self._feet
        is_low = ankles[..., 1] - ankles[..., 1].min(axis=1, keepdims=True) < _PLANTED_HEIGHT
        # A foot rolls from heel to toe, and stands for as long as either does.
        is_planted = is_low & (np.minimum(self._speeds(ankles), self._speeds(toes)) < _PLANTED_SPEED)
        is_planted[0] = is_low[0]  # a foot that sets off at once still shows where it stood
        falls = []
        for side, ankle, planted in zip(SIDES, ankles.swapaxes(0, 1), is_planted.T, strict=True):
            stands, count = label(planted)
            own: list[Footfall] = []
            for samples in (np.flatnonzero(stands == number + 1) for number in range(count)):
                is_brief = len(samples) < _SHORTEST_STAND * self._rate
                if is_brief and samples[0] > 0 and samples[-1] < len(planted) - 1:
                    continue
                middle, is_new = samples[len(samples) // 2], samples[0] > _SHORTEST_STAND * self._rate
                heading = self._foot_heading(side, middle)
                fall = Footfall(side, int(self.frames[samples[0]]), ankle[middle, ::2], heading, bool(is_new))
                if not own or _are_apart(own[-1], fall):
                    own.append(fall)
            falls += own
        return sorted(falls, key=lambda fall: fall.frame)

    def follows(self, other: "Movement") -> bool:
        return bool(self.frames[0] - other.frames[-1] < _CLOSEST * self.motion.fps)

    @property
    def has_footwork(self) -> bool:
        return any(fall.is_new for fall in self.footfalls)

    @cached_property
    def _feet(self) -> tuple[Floats, Floats]:
        """Ankles and toes, each `(samples, sides, 3)`. Where the rig has no toe, the ankle stands in."""
        ankles = [self.body.roles[f"{side}_foot"] for side in SIDES]
        toes = [self.body.roles.get(f"{side}_toe", ankle) for side, ankle in zip(SIDES, ankles, strict=True)]
        return self.points[:, ankles], self.points[:, toes]

    def _foot_heading(self, side: str, sample: int) -> float:
        """Along the foot, where the rig has a toe that is not right below the ankle."""
        ankle, toe = (joints[sample, SIDES.index(side)] for joints in self._feet)
        across, ahead = (toe - ankle)[::2]
        return float(np.arctan2(across, ahead) if np.hypot(across, ahead) > 0.02 else self.headings[sample])

    def _told_apart(self, stops: list[int]) -> list[int]:
        """Without those at which nothing has happened since the last figure, or will before the end."""

        def moves(start: int, end: int) -> bool:
            return bool(lengths(self._ends[start : end + 1] - self._ends[start]).max() > _SAME_POSE)

        kept = [0]
        for stop in stops[:-1]:
            if moves(kept[-1], stop) and moves(stop, stops[-1]):
                kept.append(stop)
        return [*kept[1:], stops[-1]]

    @cached_property
    def _ends(self) -> Floats:
        """Hands and feet, or every point of what has none."""
        ends = [f"{side}_{joint}" for side in SIDES for joint in ("wrist", "foot")]
        points = [self.body.roles[end] for end in ends] if self.body.is_human else list(self.body.members)
        return self.points[:, points]

    def _speeds(self, points: Floats) -> Floats:
        return lengths(np.gradient(points, axis=0) if len(points) > 1 else 0 * points) * self._rate


def _are_apart(one: Footfall, other: Footfall) -> bool:
    is_turned = np.cos(one.heading - other.heading) < np.cos(_SAME_ANGLE)
    return bool(is_turned or lengths(one.place - other.place) > _SAME_PLACE)
