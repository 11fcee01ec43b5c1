"""Whether a dance goes from stop to stop, in single swells of speed, as a martial form does."""

from dataclasses import dataclass

import numpy as np

from buyofu_studio.numerics.arrays import Floats

_DEEP, _SLIGHT = 0.6, 0.08  # rises and falls of the logarithm of speed: between stops, and any at all
# The share of peaks that stand between stops. In flowing dances it is under a half.
_FLOWING, _STOPPING = 0.5, 0.68
_FEWEST = 6


@dataclass(frozen=True)
class Swells:
    clearness: float  # from 0 in a dance that flows to 1 in one that stops after every movement
    samples: float  # the usual time from one to the next


def swells_of(pace: Floats) -> Swells:
    """`pace` is the logarithm of the dancer's speed."""
    deep = _peaks(pace, _DEEP)
    if len(deep) < _FEWEST:
        return Swells(0, 0)
    share = len(deep) / len(_peaks(pace, _SLIGHT))
    return Swells(float(np.interp(share, [_FLOWING, _STOPPING], [0, 1])), float(np.median(np.diff(deep))))


def _peaks(curve: Floats, swing: float) -> list[int]:
    """The peaks to which `curve` rises, and from which it falls, by `swing` or more."""
    turns = 1 + np.flatnonzero(np.diff(np.sign(np.diff(curve))))
    peaks, lowest, top = [], float(curve[0]), None
    for place in [*turns.tolist(), len(curve) - 1]:
        if top is None:
            lowest = min(lowest, curve[place])
            top = place if curve[place] >= lowest + swing else None
        elif curve[place] > curve[top]:
            top = place
        elif curve[place] <= curve[top] - swing:
            peaks.append(top)
            lowest, top = curve[place], None
    return peaks
