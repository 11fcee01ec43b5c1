"""Bridging the moments at which a capture shows what no body can do."""

from dataclasses import replace

import numpy as np
from scipy.ndimage import find_objects, label, maximum_filter1d

from buyofu_studio.motion.features import posture
from buyofu_studio.motion.track import Track
from buyofu_studio.numerics.arrays import Bools, Floats, lengths

_LONGEST = 0.8  # seconds: what lasts longer cannot be guessed from its two ends
_STRETCHED, _STRAINED = 0.3, 0.12  # the mean share by which bones are off in a glitch, and at its edges
_IMPOSSIBLE = 200.0  # body heights per second squared; the hand in a hard punch has half of it
_ASTRAY = 0.1  # body heights from where the samples around put a joint
_SPIKE = 4  # samples


def steadied(track: Track) -> Track:
    """`track` with straight lines through its glitches. Without any, it is returned as it is."""
    glitched = _stretched(track) | _spiking(track)
    gaps = [
        gap for (gap,) in find_objects(label(glitched)[0]) if gap.stop - gap.start <= _LONGEST * track.rate
    ]
    gaps = [gap for gap in gaps if gap.stop - gap.start < len(track)]
    if not gaps:
        return track
    points, travel, heading = track.points.copy(), track.travel.copy(), track.heading.copy()
    for gap in gaps:
        before = gap.start - 1 if gap.start else gap.stop
        after = gap.stop if gap.stop < len(track) else before
        for values in (points, travel, heading):
            values[gap] = np.linspace(values[before], values[after], gap.stop - gap.start + 2)[1:-1]
    return replace(track, points=points, travel=travel, heading=heading)


def _stretched(track: Track) -> Bools:
    """Where the limbs are far from their usual length, as when a pose estimator loses the dancer."""
    if not track.body.is_human:
        return np.zeros(len(track), bool)
    bones = lengths(np.diff(posture(track).reshape(len(track), 4, 3, 3), axis=2)).reshape(len(track), -1)
    strain = np.abs(bones / np.maximum(np.median(bones, axis=0), 1e-3) - 1).mean(axis=1)
    # A body that swells and then shrinks passes through its right size on the way.
    runs, _ = label(maximum_filter1d(strain > _STRAINED, 3))
    return np.isin(runs, runs[strain > _STRETCHED])


def _spiking(track: Track) -> Bools:
    """Where a joint leaps away and back within a few samples. One that stays away may be a join of takes."""
    places: Floats = np.concatenate([posture(track), track.travel[:, None]], axis=1)
    jolts = np.zeros(len(track))
    jolts[1:-1] = lengths(np.diff(places, 2, axis=0)).max(axis=1) * track.rate**2
    suspects = np.flatnonzero(maximum_filter1d(jolts > _IMPOSSIBLE, _SPIKE + 1))
    around = places.take(suspects[:, None] + np.arange(-_SPIKE, _SPIKE + 1), axis=0, mode="clip")
    spiking = np.zeros(len(track), bool)
    spiking[suspects] = lengths(places[suspects] - np.median(around, axis=1)).max(axis=1) > _ASTRAY
    return spiking
