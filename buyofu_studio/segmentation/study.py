"""What is worked out about a take once, for the method, the grouping and the confidence to share."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.motion.features import (
    bone_directions,
    flat,
    pace,
    posture,
    smoothed,
    travel_velocity,
    velocity,
)
from buyofu_studio.motion.glitches import steadied
from buyofu_studio.motion.track import Track, track_of
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.cutting.change_points import Series
from buyofu_studio.numerics.embedding.kernel_embedding import embed
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.similarity.traces import TRACK_RATE, Trace, trace_of

RATE = 30.0  # also the SOM paper's, whose learning rate is per sample
_DIMENSIONS = 48
_PACE_WEIGHT, _TRAVEL_WEIGHT = 0.55, 0.35

# These follow the scale: each is multiplied by it.
_PRICE = 0.1
_SHORTEST = 0.3
_BLUR = 0.035
_LEAST_SQUARED_WIDTH = 0.3


@dataclass(frozen=True, eq=False)
class Study:
    motion: Motion
    settings: Settings
    scale: float  # seconds
    track: Track
    trace: Trace
    is_firm: bool = False  # the scale is meant as it stands, and is no mere estimate

    @cached_property
    def manner_points(self) -> Floats:
        """How the dancer moves at each sample: stretches with one mean are one movement."""
        return embedded(manner_features(self.track, self.scale), self.scale, silent)

    @cached_property
    def manner(self) -> Series:
        return Series(self.manner_points)

    @property
    def price(self) -> float:
        """The least gain in `manner` for which a cut is worth making."""
        return _PRICE * self.scale * self.track.rate

    @property
    def shortest(self) -> int:
        """The fewest samples in a segment."""
        seconds = _SHORTEST * self.scale if self.settings.shortest is None else self.settings.shortest
        return int(np.clip(np.ceil(seconds * self.track.rate - 1e-6), 1, len(self.track)))

    def frames(self, edges: Ints) -> list[int]:
        """The take's frames at these edges of the track. A cut on a given beat gets the beat's own frame."""
        fps, rate = self.motion.fps, self.track.rate
        frames = [*(int(edge * fps / rate + 1e-6) for edge in edges[:-1]), len(self.motion)]
        if pulse := self.settings.pulse if self.settings.method == "auto" else None:
            for index, edge in enumerate(edges[1:-1], 1):
                beat = pulse.nearest_beat(edge / rate)
                if (
                    abs(beat * rate - edge) < 0.501
                    and frames[index - 1] < round(beat * fps) < frames[index + 1]
                ):
                    frames[index] = round(beat * fps)
        return frames


def study_of(motion: Motion, settings: Settings, progress: Progress) -> Study:
    scale = settings.scale_for(motion.seconds)
    rate = min(motion.fps, max(RATE, (settings.count or 0) / motion.seconds))
    track = track_of(motion, rate, within(progress, 0, 0.6))
    steady = steadied(track)
    trace = trace_of(
        motion, WHOLE_BODY, False, within(progress, 0.6, 1), steady if rate == TRACK_RATE else None
    )
    return Study(
        motion, settings, scale, track if settings.as_published else steady, trace, bool(settings.scale)
    )


def embedded(features: Floats, scale: float, progress: Progress) -> Floats:
    return embed(features, _DIMENSIONS, (_LEAST_SQUARED_WIDTH * scale) ** 0.5, progress)


def manner_features(track: Track, scale: float) -> Floats:
    """How the body is held, how fast each joint moves along each axis, and how fast the dancer travels."""
    blur = _BLUR * scale * track.rate
    return np.hstack(
        [
            smoothed(flat(bone_directions(track)), blur),
            _PACE_WEIGHT * pace(velocity(flat(posture(track)), track.rate), blur),
            _TRAVEL_WEIGHT * pace(travel_velocity(track), blur),
        ]
    )
