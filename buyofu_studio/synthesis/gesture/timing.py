"""How long each state lasts, and the trajectory through states so timed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.trajectory import likeliest


@dataclass(frozen=True)
class Passage:
    """The states of one step."""

    means: Floats  # (states, 3, channels)
    variances: Floats
    frames: Ints  # (states,); a state of a hurried step may get none


def timed(
    outputs: tuple[Floats, Floats], durations: tuple[Floats, Floats], frames: int | None, speed: float = 1
) -> Passage:
    """States of these means and variances, lasting their rounded mean durations unless told otherwise.

    Extra `frames` go to the states whose durations vary, as is likeliest: a hold grows, a change does not.
    """
    usual, spread = np.maximum(np.floor(durations[0] + 0.5), 1), durations[1]
    wanted = usual / speed
    if frames is None:
        frames = max(round(wanted.sum()), 1)
    elif frames > wanted.sum():
        wanted += (frames - wanted.sum()) * spread / spread.sum()
    wanted *= frames / wanted.sum()
    # A state that passes twice as fast has twice the velocity and four times the acceleration.
    gains = ((usual / wanted)[:, None] ** np.arange(3))[..., None]
    counts = np.diff(np.round(np.cumsum(wanted)).astype(int), prepend=0)
    return Passage(outputs[0] * gains, outputs[1] * gains**2, counts)


def trajectory(passages: Sequence[Passage]) -> Floats:
    """`(frames, channels)`."""
    frames = np.concatenate([passage.frames for passage in passages])
    return likeliest(
        np.concatenate([passage.means for passage in passages]),
        np.concatenate([passage.variances for passage in passages]),
        np.repeat(np.arange(len(frames)), frames),
    )
