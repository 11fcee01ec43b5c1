"""Where the frames of a take that was cut to follow another came from, and what was left out of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints

BORROWED = -1  # in place of a frame: here the take copies the one that it follows


@dataclass(frozen=True, eq=False)
class Origins:
    frames: Ints  # for each frame of the cut take, that of the recording
    recorded: int  # how many the recording has

    @classmethod
    def uncut(cls, count: int) -> "Origins":
        return cls(np.arange(count), count)

    @cached_property
    def is_cut(self) -> bool:
        return not np.array_equal(self.frames, np.arange(self.recorded))

    @cached_property
    def in_order(self) -> Ints:
        """The frames of the cut take that keep the recording's order. Longer runs have the first claim."""
        own = np.flatnonzero(self.frames != BORROWED)
        runs = np.split(own, 1 + np.flatnonzero((np.diff(own) != 1) | (np.diff(self.frames[own]) != 1)))
        kept = np.zeros(len(self.frames), bool)
        for run in sorted(runs, key=len, reverse=True):
            low = self.frames[: run[0]][kept[: run[0]]].max(initial=-1)
            high = self.frames[run[-1] :][kept[run[-1] :]].min(initial=self.recorded)
            kept[run] = (self.frames[run] > low) & (self.frames[run] < high)
        return np.flatnonzero(kept)

    def place_of(self, recorded: Floats) -> Floats:
        """Where frames of the recording fall in the cut take. It never goes back, and reaches both ends."""
        if not self.is_cut:
            return recorded
        places, known = self._knots
        return np.interp(recorded, known, places)

    def places_of(self, frame: int) -> Ints:
        """Every frame of the cut take that is this one of the recording."""
        return np.flatnonzero(self.frames == frame) if self.is_cut else self.frames[frame : frame + 1]

    def left_out(self, shortest: float) -> list[tuple[int, int]]:
        """The stretches of the recording that have no place in that order."""
        kept = np.array([-1, *self.frames[self.in_order], self.recorded])
        return [(int(kept[n]) + 1, int(kept[n + 1])) for n in np.flatnonzero(np.diff(kept) > shortest)]

    @cached_property
    def _knots(self) -> tuple[Floats, Floats]:
        """What the recording lacks at either end is danced within half a frame of it."""
        known = self.frames[self.in_order].astype(float)
        ends = known[0], known[-1] + 0.5
        known[0] += 0.5
        return np.r_[0.0, self.in_order, len(self.frames) - 1], np.r_[ends[0], known, ends[1]]
