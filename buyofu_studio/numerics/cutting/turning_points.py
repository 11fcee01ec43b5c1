"""Where a path in space turns back: the breakpoints of Osaki and Uehara's figure 4."""

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.jit import kernel


def turning_points(path: Floats, still: float, tremor: float, *, forgiving: bool = True) -> Ints:
    """Edges of the strokes of a `(samples, axes)` path: 0, the cuts, and its length.

    A step shorter than `still` counts as no movement, and a spread below `tremor` as none worth a cut.
    The published check misses a rounded turn, and then every smaller one after it. `forgiving` mends that:
    a point within `tremor` of the farthest will do; once the path is heading home, the farthest point that
    was passed over is kept after all; and a long rest does not dilute the variance.
    """
    path = np.ascontiguousarray(path, np.float64)
    points = np.unique([0, *velocity_changes(path, still), len(path) - 1]).astype(np.int64)
    spread_out = _with_variance(path, points, tremor, forgiving)
    cuts = _farthest_of_three(path, spread_out, tremor if forgiving else 0.0, forgiving)
    return np.array([0, *cuts, len(path)])


def velocity_changes(path: Floats, still: float) -> Ints:
    """The samples at which the velocity on any axis changes sign, or reaches or leaves zero."""
    steps = np.diff(path, axis=0)
    signs = np.sign(steps) * (np.abs(steps) > still)
    return 1 + np.flatnonzero((signs[1:] != signs[:-1]).any(axis=1))


@kernel
def _with_variance(path: Floats, points: Ints, tremor: float, by_distance: bool) -> Ints:
    """Drops each point that the path reaches from the one before with hardly any variance.

    The variance is that of the samples, both ends included, or `by_distance` that of the line through them.
    """
    kept, count = points.copy(), 1
    at_start = 0.0 if by_distance else 1.0
    visits, squares, sums = at_start, 0.0, np.zeros(path.shape[1])
    for index in range(1, len(points)):
        for sample in range(points[index - 1], points[index]):
            weight = _distance(path, sample, sample + 1) if by_distance else 1.0
            visits += weight
            for axis in range(path.shape[1]):
                place = path[sample + 1, axis]
                if by_distance:
                    place = (path[sample, axis] + place) / 2
                offset = place - path[kept[count - 1], axis]
                sums[axis] += weight * offset
                squares += weight * offset**2
            if by_distance:
                squares += weight**3 / 12
        variance = squares / max(visits, 1e-12)
        for total in sums:
            variance -= (total / max(visits, 1e-12)) ** 2
        if variance >= tremor**2:
            kept[count] = points[index]
            count += 1
            visits, squares, sums[:] = at_start, 0.0, 0.0
    count = max(count, 2)  # a still ending belongs to the last stroke
    kept[count - 1 : count] = points[-1]
    return kept[:count]


@kernel
def _farthest_of_three(path: Floats, points: Ints, slack: float, looking_back: bool) -> Ints:
    """The cuts: the middle of three points is one if, give or take `slack`, it is farthest from an end."""
    kept, count = points.copy(), 1
    index = farthest = 1
    while index < len(points) - 1:
        first, middle, last = kept[count - 1], points[index], points[index + 1]
        lost = _distance(path, first, points[farthest]) - _distance(path, first, middle)
        if lost < 0:
            farthest = index
        missed = looking_back and lost > slack
        if (
            missed
            or _is_farthest(path, middle, first, first, last, slack)
            or _is_farthest(path, middle, last, first, last, slack)
        ):
            index = farthest if missed else index
            kept[count] = points[index]
            count, farthest = count + 1, index + 1
        index += 1
    return kept[1:count]


@kernel
def _is_farthest(path: Floats, middle: int, end: int, first: int, last: int, slack: float) -> bool:
    """Searches backwards, where a farther sample is soonest met, so that a long stretch stays cheap."""
    reach = _distance(path, end, middle) + slack
    for sample in range(last, first - 1, -1):  # noqa: SIM110 (numba compiles no generator)
        if _distance(path, end, sample) > reach:
            return False
    return True


@kernel
def _distance(path: Floats, one: int, other: int) -> float:
    squares = 0.0
    for axis in range(path.shape[1]):
        squares += (path[one, axis] - path[other, axis]) ** 2
    return float(np.sqrt(squares))
