"""Where else each moment of a take is danced, so that its repeats can decide together how to be cut."""

from dataclasses import dataclass

import numpy as np

from buyofu_studio.motion.features import bone_directions, flat, smoothed, travel_velocity, velocity
from buyofu_studio.motion.track import Track
from buyofu_studio.numerics.arrays import Floats, Ints, lengths
from buyofu_studio.numerics.pca import principal_axes
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.progress import Progress

_HALF_WINDOW, _HOP, _EARSHOT, _BLUR = 1.0, 0.5, 60.0, 0.07  # seconds
_TURNING_WEIGHT, _TRAVEL_WEIGHT = 0.15, 2.0
_DIMENSIONS, _MOST_POOLED, _TAPS = 12, 2000, 9
_MOST_ECHOES, _BLOCK = 6, 64
_ALIKE = 0.35  # a squared distance, as a share of the usual one, at which an echo has faded to 1/e


@dataclass(frozen=True, eq=False)
class Echoes:
    anchors: Ints  # samples at even intervals
    places: Ints  # (anchors, echoes) where the movement around each anchor comes again
    weights: Floats  # (anchors, echoes) 1 for an exact repeat
    half_window: int

    def shared(self, values: Floats) -> Floats:
        """`values`, one for each sample, averaged over the occurrences of that moment."""
        offsets = np.arange(-self.half_window, self.half_window + 1)
        taper = np.hanning(len(offsets) + 2)[1:-1]
        here = self.anchors[:, None, None] + offsets
        there = self.places[..., None] + offsets
        inside = (np.minimum(here, there) >= 0) & (np.maximum(here, there) < len(values))
        weights = inside * self.weights[..., None] * taper * (_HOP / _HALF_WINDOW)
        samples = here[:, 0].clip(0, len(values) - 1).ravel()
        total, weight = (
            np.bincount(samples, heard.sum(axis=1).ravel(), len(values))
            for heard in (weights * values.take(there, mode="clip"), weights)
        )
        mean: Floats = (values + total) / (1 + weight)
        return mean


def echoes_of(track: Track, progress: Progress) -> Echoes:
    """Only a minute either way is searched, which keeps the cost linear."""
    half, hop, earshot = (max(1, round(span * track.rate)) for span in (_HALF_WINDOW, _HOP, _EARSHOT))
    features, anchors = _features(track), np.arange(0, len(track), hop)
    taps = np.linspace(-half, half, _TAPS).round().astype(int)
    places, weights = np.zeros((len(anchors), _MOST_ECHOES), int), np.zeros((len(anchors), _MOST_ECHOES))
    for first in range(0, len(anchors), _BLOCK):
        progress(first / len(anchors))
        block = slice(first, first + _BLOCK)
        own = anchors[block]
        nearby = np.arange(max(0, own[0] - earshot), min(len(track), own[-1] + earshot))
        windows = flat(features.take(nearby[:, None] + taps, axis=0, mode="clip"))
        columns, apart = _nearest(windows, own - nearby[0], hop)
        places[block], weights[block] = nearby[columns], np.exp(-((apart / _ALIKE) ** 2))
    return Echoes(anchors, places, weights, half)


def _nearest(windows: Floats, own: Ints, gap: int) -> tuple[Ints, Floats]:
    """For each of the rows `own`, the nearest other rows, at least `gap` apart, and how far they are."""
    squares, rows = lengths(windows) ** 2, np.arange(len(own))[:, None]
    apart = squares[own, None] + squares - 2 * windows[own] @ windows.T
    apart /= np.median(apart[:, ::gap], axis=1, keepdims=True).clip(1e-3)
    # Only a dip is an echo: the slopes of a held pose resemble it without repeating it.
    apart[:, 1:-1][(apart[:, 1:-1] > apart[:, :-2]) | (apart[:, 1:-1] > apart[:, 2:])] = np.inf
    columns, distances = [own[:, None]], []
    for _ in range(_MOST_ECHOES):
        apart[rows, (columns[-1] + np.arange(-gap, gap + 1)).clip(0, len(windows) - 1)] = np.inf
        columns.append(apart.argmin(axis=1, keepdims=True))
        distances.append(apart[rows, columns[-1]])
    return np.hstack(columns[1:]), np.hstack(distances)


def _features(track: Track) -> Floats:
    pose = smoothed(flat(bone_directions(track)), _BLUR * track.rate)
    travel = smoothed(travel_velocity(track), _BLUR * track.rate)
    features = np.hstack([pose, _TURNING_WEIGHT * velocity(pose, track.rate), _TRAVEL_WEIGHT * travel])
    axes = principal_axes(features[spread_indices(len(features), _MOST_POOLED)])[1][:, :_DIMENSIONS]
    return ((features - features.mean(axis=0)) @ axes).astype(np.float32)
