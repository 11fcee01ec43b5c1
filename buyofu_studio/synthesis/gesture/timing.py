"""How long each state lasts, and the trajectory through states so timed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.markov.trajectory import likeliest


@dataclass(frozen=True)
class Passage:
    """The states of one step."""

    means: Floats  # (states, 3, channels)
    variances: Floats
    usual: Ints  # (states,): the rounded mean durations, in frames
    wanted: Floats  # (states,), adding up to whole frames

    @property
    def frames(self) -> int:
        return round(float(self.wanted.sum()))


def timed(
    outputs: tuple[Floats, Floats],
    durations: tuple[Floats, Floats],
    frames: int | None = None,
    speed: float = 1,
) -> Passage:
    """States with these means and variances of output and of duration.

    Extra `frames` go to the states that are long and vary in length: a hold grows, a change hardly does.
    """
    usual = np.maximum(np.floor(durations[0] + 0.5), 1).astype(int)
    wanted, give = usual / speed, usual * durations[1]
    if frames is None:
        frames = max(round(wanted.sum()), 1)
    elif frames > wanted.sum():
        wanted += (frames - wanted.sum()) * give / give.sum()
    return Passage(*outputs, usual, wanted * (frames / wanted.sum()))


def trajectory(passages: Sequence[Passage]) -> Floats:
    """`(frames, channels)`. It is solved at the usual pace, for which Δ and ΔΔ hold, and then retimed."""
    usual = np.concatenate([passage.usual for passage in passages])
    wanted = np.concatenate([passage.wanted for passage in passages])
    values = likeliest(
        np.concatenate([passage.means for passage in passages]),
        np.concatenate([passage.variances for passage in passages]),
        np.repeat(np.arange(len(usual)), usual),
    )
    if np.array_equal(usual, wanted):
        return values
    clock = PchipInterpolator(np.r_[0, np.cumsum(wanted)], np.r_[0, np.cumsum(usual)])
    middles = np.arange(sum(passage.frames for passage in passages)) + 0.5
    retimed: Floats = CubicSpline(np.arange(len(values)) + 0.5, values, bc_type="natural")(clock(middles))
    return retimed
