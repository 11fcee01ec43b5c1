"""How unlike two strokes are, and how unlike they may be and still share a symbol."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from buyofu_studio.numerics.arrays import Floats, Ints, lengths
from buyofu_studio.numerics.clustering.neighbourhoods import neighbourhoods
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.numerics.time_warping import dtw
from buyofu_studio.progress import Progress, silent
from buyofu_studio.segmentation.limbs.variant import Variant

_SAMPLES = 10
_SURVEYED_SAMPLES, _FEWEST_SURVEYED = 2560, 16
_SOUGHT_AT_ONCE, _SHORTLIST = 64, 12
_FINEST = 0.03  # body heights: nobody tells two strokes apart by less
_WIDEST = 0.5  # of a typical stroke's reach: beyond this, a stroke would pass for its own reverse


@dataclass(frozen=True, eq=False)
class Strokes:
    """Paths of one body part, ready to be compared."""

    paths: Sequence[Floats]
    shapes: Floats  # (strokes, samples, axes): each path at evenly spaced places along it
    variant: Variant

    @classmethod
    def of(cls, paths: Sequence[Floats], variant: Variant) -> "Strokes":
        return cls(paths, np.array([_evenly_spaced(path) for path in paths], np.float32), variant)

    def __len__(self) -> int:
        return len(self.paths)

    def __getitem__(self, chosen: Ints) -> "Strokes":
        return Strokes([self.paths[index] for index in chosen], self.shapes[chosen], self.variant)

    @property
    def outlines(self) -> Floats:
        """A row for each stroke: a quick guide to which ones are worth comparing."""
        return self.shapes[:, ::3].reshape(len(self), -1)

    def distances(self, others: "Strokes") -> Floats:
        """`(self, others)` by DTW: with even strokes, the mean gap between two paths in body heights.

        Each axis is also warped alone and counted as if all three differed as much. The worst decides.
        """
        apart = self._warped(others, slice(None))
        if self.variant.each_axis:
            for axis in range(3):
                apart = np.maximum(apart, 3**0.5 * self._warped(others, slice(axis, None, 3)))
        return apart

    def nearest(self, known: "Strokes", progress: Progress = silent) -> tuple[Ints, Floats]:
        """Each stroke's nearest among `known`, and its distance."""
        found, distances = np.zeros(len(self), int), np.zeros(len(self))
        own, theirs = self.outlines, known.outlines
        kept = min(_SHORTLIST, len(known)) if self.variant.shortlists else len(known)
        nearby = neighbourhoods(own, _SOUGHT_AT_ONCE)
        for index, rows in enumerate(nearby):
            progress(index / len(nearby))
            shortlist = np.unique(cdist(own[rows], theirs).argpartition(kept - 1)[:, :kept])
            apart = self[rows].distances(known[shortlist])
            found[rows], distances[rows] = shortlist[apart.argmin(axis=1)], apart.min(axis=1)
        return found, distances

    def threshold(self) -> float:
        """Midway, as a ratio, between the distance to a stroke's best repeat and to any stroke at all."""
        length = _SAMPLES if self.variant.even_strokes else sum(map(len, self.paths)) // len(self)
        surveyed = self[spread_indices(len(self), max(_SURVEYED_SAMPLES // length, _FEWEST_SURVEYED))]
        summed = 1 if self.variant.even_strokes else np.median([len(path) for path in surveyed.paths])
        apart = surveyed.distances(surveyed)
        to_repeat = np.median(np.sort(apart, axis=1)[:, min(1, len(apart) - 1)])
        reach = lengths(np.ptp(surveyed.shapes, axis=1)).mean()
        return float(max(min(np.sqrt(to_repeat * apart.mean()), _WIDEST * reach * summed), _FINEST * summed))

    def _warped(self, others: "Strokes", axes: slice) -> Floats:
        these, those = self._sequences(axes), others._sequences(axes)
        sums = dtw.all_pairs(these) if others is self else dtw.between(these, those)
        return sums / _SAMPLES if self.variant.even_strokes else sums

    def _sequences(self, axes: slice) -> list[Floats]:
        if self.variant.even_strokes:
            return list(self.shapes[..., axes])
        return [path[:, axes] for path in self.paths]


def _evenly_spaced(path: Floats) -> Floats:
    """Spacing by length rather than time makes a pause before or after a stroke count for nothing."""
    along = np.append(0, np.cumsum(lengths(path[1:] - path[:-1]) + 1e-9))
    places = np.interp(np.arange(_SAMPLES) * (along[-1] / (_SAMPLES - 1)), along, np.arange(len(path)))
    before = places.astype(int)
    after = np.minimum(before + 1, len(path) - 1)
    spaced: Floats = path[before] + (places - before)[:, None] * (path[after] - path[before])
    return spaced
