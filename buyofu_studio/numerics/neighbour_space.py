"""A space in which points are drawn towards their neighbours, so that a cluster holds together."""

import numpy as np

from buyofu_studio.numerics.arrays import Floats, unit

_NEIGHBOURS = 10
_ANCHORS_PER_NEIGHBOUR = 12  # few anchors have few true neighbours, and a handful have none
_PULL = 0.7  # the weight of each further step on the graph
_HUBNESS = 0.15  # how much a crowd of near-copies is kept from answering every query
_CLOSE = 0.02  # added to distances among neighbours, which duplicates would make zero
_BLOCK = 2048


class NeighbourSpace:
    """Diffusion on the nearest-neighbour graph of some anchors, extended to any other point."""

    def __init__(self, anchors: Floats, usual_likeness: float) -> None:
        """`usual_likeness` is the cosine between unrelated points, which few anchors cannot show."""
        self._neighbours = min(_NEIGHBOURS, len(anchors) // _ANCHORS_PER_NEIGHBOUR)
        # The mean of a handful is shrunk, or a lone anchor would lose its direction.
        # Distances are stretched instead, by as much as the rest of the mean would have done.
        shrunk = _ANCHORS_PER_NEIGHBOUR / (len(anchors) + _ANCHORS_PER_NEIGHBOUR)
        self._centre = (1 - shrunk) * unit(anchors).mean(axis=0)
        self._stretch = 1 + shrunk**2 * usual_likeness / (1 - usual_likeness)
        if not self._neighbours:
            return
        self._anchors = self._centred(anchors)
        likeness = self._anchors @ self._anchors.T
        nearest = self._nearest(likeness)
        self._reach, self._usual_gap = nearest[:, 0], np.median(_gaps(nearest))
        links = self._links(likeness, nearest)
        self._damping = _inverse_root(links.sum(axis=1))
        steps = _PULL * links * self._damping * self._damping[:, None]
        self._diffused = np.linalg.solve(np.eye(len(anchors), dtype=np.float32) - steps, self._anchors)

    def place(self, points: Floats) -> tuple[Floats, Floats]:
        """Unit vectors for `points`, and a factor for distances to each: above 1 where points crowd."""
        placed, crowding = np.empty(points.shape, np.float32), np.ones(len(points), np.float32)
        for start in range(0, len(points), _BLOCK):
            rows = slice(start, start + _BLOCK)
            block = self._centred(points[rows])
            if self._neighbours:
                likeness = block @ self._anchors.T
                nearest = self._nearest(likeness)
                links = self._links(likeness, nearest)
                links *= _PULL * _inverse_root(links.sum(axis=1, keepdims=True)) * self._damping
                block = unit(block + links @ self._diffused)
                crowding[rows] = (self._usual_gap / _gaps(nearest)) ** _HUBNESS
            placed[rows] = block
        return placed, self._stretch * crowding

    def _centred(self, points: Floats) -> Floats:
        return unit(unit(points) - self._centre)

    def _nearest(self, likeness: Floats) -> Floats:
        """Each row's largest values, the least of them first. One is extra, as a point may be an anchor."""
        count = self._neighbours + 1
        return np.partition(likeness, -count, axis=1)[:, -count:]

    def _links(self, likeness: Floats, nearest: Floats) -> Floats:
        """A link counts twice where each end is among the other's nearest."""
        # The allowance keeps rounding from cutting a point's farthest link.
        ends = (likeness >= nearest[:, :1] - 1e-5).astype(np.float32) + (likeness >= self._reach - 1e-5)
        positive = np.maximum(likeness, 0)
        links: Floats = ends * positive * positive * positive
        return links


def _gaps(nearest: Floats) -> Floats:
    gaps: Floats = 1 - nearest.mean(axis=1) + _CLOSE
    return gaps


def _inverse_root(values: Floats) -> Floats:
    return (values + 1e-6) ** -0.5
