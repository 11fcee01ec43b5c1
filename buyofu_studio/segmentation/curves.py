"""The curves that the timeline draws: the main ways in which a take's posture changes."""

from dataclasses import dataclass

from buyofu_studio.motion import Motion
from buyofu_studio.motion.features import flat, posture
from buyofu_studio.motion.glitches import steadied
from buyofu_studio.motion.track import track_of
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.embedding.pca import leading_components
from buyofu_studio.progress import Progress, silent

_RATE = 30.0


@dataclass(frozen=True, eq=False)
class Curves:
    rate: float  # sample `n` is the moment `n / rate` seconds into the take
    values: Floats  # (samples, count) float32, in body heights


def principal_curves(motion: Motion, count: int = 3, progress: Progress = silent) -> Curves:
    """The first `count` principal components of the posture. Those that a take lacks are flat."""
    track = steadied(track_of(motion, min(_RATE, motion.fps), progress))
    return Curves(track.rate, leading_components(flat(posture(track)), count))
