"""A space in which points are drawn towards their neighbours, so that a cluster holds together."""

import numpy as np

from buyofu_studio.numerics.arrays import Floats, unit

_NEIGHBOURS = 15
_ANCHORS_PER_NEIGHBOUR = 12  # few anchors have few true neighbours, and a handful have none
_PULL = 0.85  # the weight of each further step on the graph
_ROUNDING = 1e-5  # must not cut a point's farthest link
_BLOCK = 2048


class NeighbourSpace:
    """Diffusion on the graph of some anchors' mutual nearest neighbours, extended to any other point."""

    def __init__(self, anchors: Floats, usual_likeness: float) -> None:
        """`usual_likeness` is the cosine between unrelated points, which few anchors cannot show."""
        # The mean of a handful is shrunk, or a lone anchor would lose its direction.
        # Distances are stretched instead, by as much as the rest of the mean would have done.
        shrunk = _ANCHORS_PER_NEIGHBOUR / (len(anchors) + _ANCHORS_PER_NEIGHBOUR)
        self._centre = (1 - shrunk) * unit(anchors).mean(axis=0)
        self._stretch = 1 + shrunk**2 * usual_likeness / (1 - usual_likeness)
        self._neighbours = min(_NEIGHBOURS, len(anchors) // _ANCHORS_PER_NEIGHBOUR)
        self._anchors = self._centred(anchors)
        self._reach = self._least_of_nearest(self._anchors @ self._anchors.T)
        staying = np.eye(len(anchors), dtype=np.float32)
        self._diffused = np.linalg.solve(staying - self._steps(self._anchors), self._anchors)

    def place(self, points: Floats) -> Floats:
        """A unit vector for each row of `points`."""
        placed = np.empty(points.shape, np.float32)
        for start in range(0, len(points), _BLOCK):
            block = self._centred(points[start : start + _BLOCK])
            if self._neighbours:
                block = unit(block + self._steps(block) @ self._diffused)
            placed[start : start + _BLOCK] = block
        return placed

    def likeness(self, these: Floats, those: Floats) -> Floats:
        """`(these, those)` from 0 to 1, for placed points."""
        return np.exp(self._stretch * (these @ those.T - 1))

    def _centred(self, points: Floats) -> Floats:
        return unit(unit(points) - self._centre)

    def _least_of_nearest(self, cosines: Floats) -> Floats:
        """One more is counted than there are neighbours, as a point may itself be an anchor."""
        place = -self._neighbours - 1
        return np.partition(cosines, place, axis=1)[:, place] - _ROUNDING

    def _steps(self, points: Floats) -> Floats:
        """How much each anchor draws each point: not at all unless each is among the other's nearest."""
        cosines = np.maximum(points @ self._anchors.T, 0)
        mutual = (cosines >= self._least_of_nearest(cosines)[:, None]) & (cosines >= self._reach)
        links = mutual * cosines * cosines * cosines
        steps: Floats = links * (_PULL / np.maximum(links.sum(axis=1, keepdims=True), 1))
        return steps
