"""How unlike two stretches of movement are, whatever their length and wherever in a cycle they start.

Each is broken into probes of about a second, and DTW finds where each probe fits the other best.
Three steps of a walk then match ten, while a movement with a part that the other lacks does not.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from buyofu_studio.motion.features import (
    bone_directions,
    flat,
    pace,
    posture,
    smoothed,
    speeds,
    travel_velocity,
    velocity,
)
from buyofu_studio.motion.track import Track
from buyofu_studio.numerics import dtw
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.pca import principal_axes
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.progress import Progress, nth_of, silent

_TOLERANCE = 0.32  # at a scale of one second
_RATE = 10.0
_PROBE = 10  # samples
_MOST_PROBES, _MOST_PIECES = 6, 12
_DIMENSIONS, _MOST_POOLED = 18, 2000
_TURNING_WEIGHT, _PACE_WEIGHT = 0.15, 0.2
_POSE_BLUR, _TRAVEL_BLUR, _PACE_BLUR = 0.03, 0.07, 0.3  # seconds


@dataclass(frozen=True, eq=False)
class Passage:
    """A stretch of movement, ready to be compared. Its size is bounded, however long the stretch."""

    samples: Floats
    probes: list[Floats]
    outline: Floats  # the mean and spread of each feature: a quick guide to which passages to compare
    size: float  # large movements are repeated less exactly, so differences are measured against this


def tolerance(scale: float) -> float:
    """The unlikeness up to which two passages are one movement. Phrases vary more than steps do."""
    return float(_TOLERANCE * scale**0.05)


def passages(track: Track, spans: Sequence[tuple[int, int]]) -> list[Passage]:
    """The passage of each span of the track's samples."""
    pose = smoothed(flat(bone_directions(track)), _POSE_BLUR * track.rate)
    features = np.hstack(
        [
            pose,
            _TURNING_WEIGHT * velocity(pose, track.rate),
            _PACE_WEIGHT * pace(speeds(posture(track), track.rate), _PACE_BLUR * track.rate),
            smoothed(travel_velocity(track), _TRAVEL_BLUR * track.rate),
        ]
    )
    step = track.rate / _RATE
    return [_passage(features[np.arange(start, end - 1e-6, step).astype(int)]) for start, end in spans]


def unlikeness(these: Sequence[Passage], those: Sequence[Passage], progress: Progress = silent) -> Floats:
    """`(these, those)` values from 0, to be read against `tolerance`."""
    pooled = np.concatenate([passage.samples for passage in (*these, *those)])
    axes = principal_axes(pooled[spread_indices(len(pooled), _MOST_POOLED)])[1][:, :_DIMENSIONS]
    axes = axes.astype(np.float32)
    there = _misfit(these, those, axes, nth_of(progress, 0, 2))
    back = there if these is those else _misfit(those, these, axes, nth_of(progress, 1, 2))
    sizes = np.add.outer([passage.size for passage in these], [passage.size for passage in those])
    apart: Floats = (there + back.T) / sizes
    return apart


def outlines(listed: Sequence[Passage]) -> Floats:
    return np.array([passage.outline for passage in listed])


def _passage(samples: Floats) -> Passage:
    pieces = np.array_split(samples, max(1, round(len(samples) / _PROBE)))
    probes = [pieces[index] for index in spread_indices(len(pieces), _MOST_PROBES)]
    kept = np.concatenate([pieces[index] for index in spread_indices(len(pieces), _MOST_PIECES)])
    spread = samples.std(axis=0)
    return Passage(kept, probes, np.append(samples.mean(axis=0), spread), 1 + float(np.linalg.norm(spread)))


def _misfit(these: Sequence[Passage], those: Sequence[Passage], axes: Floats, progress: Progress) -> Floats:
    """The mean distance, sample for sample, from each of `these` to its best fits in each of `those`."""
    probes = [probe @ axes for passage in these for probe in passage.probes]
    costs = dtw.between(
        probes, [passage.samples @ axes for passage in those], anywhere=True, progress=progress
    )
    costs /= np.array([len(probe) for probe in probes])[:, None]
    counts = np.array([len(passage.probes) for passage in these])
    misfit: Floats = np.add.reduceat(costs, np.cumsum(counts) - counts) / counts[:, None]
    return misfit
