"""A curve as a sum of Gaussians, fitted by expectation-maximisation in time linear in its length.

The curve is read as a density over its samples. Each sample is shared only among the few Gaussians
around it, since the others are too far away to matter.
"""

from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from itertools import pairwise

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks, peak_prominences

from buyofu_studio.numerics.arrays import Bools, Floats, Ints
from buyofu_studio.progress import Progress, nth_of, silent

_NEIGHBOURS = 2  # on each side
_ROUNDS, _STEPS = 3, 12
_LEAST_DIP = 0.1  # in the logarithm of the curve
_DIP_REACH = 60  # blurs
_LEAST_WIDTH = 0.5  # samples
_BISECTIONS = 30
_TINY = 1e-30


@dataclass(frozen=True, eq=False)
class Mixture:
    """Gaussians in the order of their centres. Places and widths are in samples."""

    weights: Floats  # the area under each
    centres: Floats
    widths: Floats  # standard deviations

    def __len__(self) -> int:
        return len(self.centres)

    def __getitem__(self, chosen: Ints | Bools | slice) -> "Mixture":
        return Mixture(self.weights[chosen], self.centres[chosen], self.widths[chosen])

    @property
    def crossings(self) -> Floats:
        """Where each Gaussian gives way to the next. Between two centres that happens at most once."""
        earlier, later = self[:-1], self[1:]
        low, high = earlier.centres, later.centres
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            ahead = earlier.log_heights(middle) > later.log_heights(middle)
            low, high = np.where(ahead, middle, low), np.where(ahead, high, middle)
        return (low + high) / 2

    def log_heights(self, places: Floats) -> Floats:
        """The logarithm of each Gaussian's height at a place of its own."""
        peaks = np.log(self.weights / (self.widths * np.sqrt(2 * np.pi)) + _TINY)
        heights: Floats = peaks - 0.5 * ((places - self.centres) / self.widths) ** 2
        return heights

    def curve(self, length: int) -> Floats:
        """The sum of the Gaussians at samples 0 to `length`."""
        if not len(self):
            return np.zeros(length)
        total: Floats = np.exp(_nearby(self, length)[1]).sum(axis=0)
        return total


def fit_mixture(
    curve: Floats, blur: float, *, count: int | None = None, rest: float = 0, progress: Progress = silent
) -> Mixture:
    """The Gaussians of a curve that is nowhere negative. One that never rises above `rest` has none.

    One Gaussian starts between every two clear dips of the curve as seen under a Gaussian `blur` (samples),
    and those that end up hidden under a neighbour are dropped. `count` sets the number instead.
    """
    if curve.max(initial=0) <= rest:
        return Mixture(np.empty(0), np.empty(0), np.empty(0))
    mass = curve.astype(float) + 1e-9 * curve.max()
    edges = _first_edges(mass + rest, blur, count)
    owners = np.repeat(np.arange(len(edges) - 1), np.diff(edges))
    mixture = _moments(owners[None], mass[None], len(edges) - 1)
    for turn in range(_ROUNDS):
        if turn and count is None:
            mixture = mixture[~_hidden(mixture)]
        for step in range(_STEPS):
            nth_of(progress, turn, _ROUNDS)(step / _STEPS)
            mixture = _improved(mixture, mass)
    return mixture


def _first_edges(curve: Floats, blur: float, count: int | None) -> Ints:
    depth = -np.log(gaussian_filter1d(curve, max(blur, 1e-3), mode="nearest"))
    dips = find_peaks(depth)[0]
    clarity = _prominences(depth, dips, 2 * round(_DIP_REACH * max(blur, 1)) + 1)
    chosen = dips[clarity >= _LEAST_DIP] if count is None else dips[np.argsort(-clarity)[: count - 1]]
    return _halved_until(np.array([0, *np.sort(chosen), len(curve)]), min(count or 0, len(curve)))


def _prominences(depth: Floats, dips: Ints, window: int) -> Floats:
    """A long rest is one dip, so level stretches are closed up before looking a `window` around."""
    changes = np.append(True, np.diff(depth) != 0)
    prominences: Floats = peak_prominences(depth[changes], np.cumsum(changes)[dips] - 1, window)[0]
    return prominences


def _halved_until(edges: Ints, count: int) -> Ints:
    """`edges` with the longest stretch halved until there are `count` stretches."""
    stretches = [(start - end, start, end) for start, end in pairwise(edges.tolist())]
    heapify(stretches)
    while len(stretches) < count:
        _, start, end = heappop(stretches)
        middle = (start + end) // 2
        heappush(stretches, (start - middle, start, middle))
        heappush(stretches, (middle - end, middle, end))
    return np.array([0, *sorted(end for _, _, end in stretches)])


def _improved(mixture: Mixture, mass: Floats) -> Mixture:
    """One step of expectation and maximisation."""
    owners, log_heights = _nearby(mixture, len(mass))
    shares = np.exp(log_heights - log_heights.max(axis=0))
    moved = _moments(owners, shares * (mass / shares.sum(axis=0)), len(mixture))
    return moved[np.argsort(moved.centres, kind="stable")]


def _nearby(mixture: Mixture, length: int) -> tuple[Ints, Floats]:
    """`(neighbours, length)`: the Gaussians around each sample, and the logarithms of their heights there."""
    places, width = np.arange(length, dtype=float), min(2 * _NEIGHBOURS, len(mixture))
    first = np.clip(np.searchsorted(mixture.centres, places) - _NEIGHBOURS, 0, len(mixture) - width)
    owners = first + np.arange(width)[:, None]
    return owners, mixture[owners].log_heights(places)


def _moments(owners: Ints, mass: Floats, count: int) -> Mixture:
    def total(values: Floats) -> Floats:
        return np.bincount(owners.ravel(), values.ravel(), count).astype(float)

    places, weights = np.arange(mass.shape[1]), total(mass) + _TINY
    centres = total(mass * places) / weights
    variances = total(mass * (places - centres[owners]) ** 2) / weights
    return Mixture(weights, centres, np.maximum(np.sqrt(variances), _LEAST_WIDTH))


def _hidden(mixture: Mixture) -> Bools:
    """Whether each Gaussian is lower at its own centre than a neighbour is."""
    peaks, hidden = mixture.log_heights(mixture.centres), np.zeros(len(mixture), bool)
    hidden[1:] |= mixture[:-1].log_heights(mixture.centres[1:]) > peaks[1:]
    hidden[:-1] |= mixture[1:].log_heights(mixture.centres[:-1]) > peaks[:-1]
    return hidden
