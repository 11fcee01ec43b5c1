"""Where else each moment of a take is danced, so that its repeats can decide together how to be cut."""

from dataclasses import dataclass

import numpy as np

from buyofu_studio.motion.features import bone_directions, flat, smoothed, travel_velocity, velocity
from buyofu_studio.motion.track import Track
from buyofu_studio.numerics.arrays import Bools, Floats, Ints, lengths
from buyofu_studio.numerics.pca import principal_axes
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.progress import Progress

_HALF_WINDOW, _HOP, _EARSHOT, _BLUR = 1.0, 0.5, 60.0, 0.07  # seconds
_TURNING_WEIGHT, _TRAVEL_WEIGHT = 0.15, 2.0
_DIMENSIONS, _MOST_POOLED, _TAPS = 12, 2000, 9
_MOST_ECHOES, _BLOCK = 6, 64
_LONGEST_CYCLE, _SLACK = 8, 0.25  # half windows
_AS_LONG, _AGAIN = (
    1.4,
    0.25,
)  # a factor in length, and the least mean support, for one turn to repeat the last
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

    def cycling(self, starts: Ints, ends: Ints) -> Floats:
        """From 0 to 1: how surely each stretch is one turn of a cycle, danced again just before or after."""
        lags, rows = np.abs(self.places - self.anchors[:, None]), np.arange(len(self.anchors))
        tried = np.arange(_LONGEST_CYCLE * self.half_window + 1)
        support = np.zeros((len(rows) + 1, len(tried)))
        for lag, weight in zip(lags.T, np.sqrt(self.weights.T), strict=True):
            near = rows[lag < len(tried)]
            fits = 1 - np.abs(tried - lag[near, None]) / (_SLACK * self.half_window)
            support[near + 1] = np.maximum(support[near + 1], weight[near, None] * fits)
        support[:, -1] = 0  # which stands for every longer lag
        sums, first, last = (
            support.cumsum(axis=0),
            *np.searchsorted(self.anchors, np.broadcast_arrays(starts, ends)),
        )
        length = np.clip(ends - starts, 0, tried[-1])
        cycling: Floats = (sums[last, length] - sums[first, length]) / np.maximum(last - first, 1)
        return cycling

    def danced_again(self, edges: Ints) -> Bools:
        """For each cut, whether the segment after it repeats the one before."""
        sizes, lags = np.diff(edges), self.places - self.anchors[:, None]
        homes = np.searchsorted(edges, self.anchors, side="right") - 1
        anchors = np.maximum(np.bincount(homes, minlength=len(sizes)), 1)

        def support(expected: Ints) -> Floats:
            fitting = np.abs(lags - expected[homes, None]) <= _SLACK * self.half_window
            return np.bincount(homes, np.sqrt(self.weights * fitting).max(axis=1), len(sizes)) / anchors

        onwards, back = support(sizes)[:-1], support(-np.roll(sizes, 1))[1:]
        as_long = np.abs(np.log(sizes[1:] / sizes[:-1])) < np.log(_AS_LONG)
        again: Bools = as_long & (np.maximum(onwards, back) > _AGAIN)
        return again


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
    scores: Floats = ((features - features.mean(axis=0)) @ axes).astype(np.float32)
    return scores
