"""Mending what trackers and pose estimators get wrong for a few frames. Lengths are in body heights."""

from collections.abc import Iterable, Iterator

import numpy as np

from buyofu_studio.motion.markers.gaps import gaps_of
from buyofu_studio.motion.markers.limbs import Spacing
from buyofu_studio.numerics.arrays import Bools, Floats, Ints, lengths
from buyofu_studio.numerics.sampling import spread_indices

_LEAP = 0.08  # of the line between a left point and its right twin, in one frame
_LONGEST_SWAP, _NEARBY = 3.0, 0.5  # seconds
_LONGEST_SPIKE = 0.05  # seconds
_STRAY = 0.05  # from where the frames around it put a point
_FASTEST_CHANGE = 300  # heights a second², some 50 g: beyond any limb
_SURVEY = 80  # frames


def unswap(places: Floats, twins: Iterable[tuple[int, int]], fps: float) -> Bools:
    """Change back, in place, left and right points that changed places. Gives the frames affected."""
    mended = np.zeros(len(places), bool)
    for left, right in twins:
        for start, end in list(_swaps(places[:, left] - places[:, right], fps)):
            places[start:end, [left, right]] = places[start:end, [right, left]]
            mended[start:end] = True
    return mended


def _swaps(across: Floats, fps: float) -> Iterator[tuple[int, int]]:
    """A swap reverses the line between twins in one leap. Limbs that really pass take like steps nearby."""
    kept, crossed = lengths(across[1:] - across[:-1]), lengths(across[1:] + across[:-1])
    steps = np.pad(np.minimum(kept, crossed), 1)
    is_leap = (kept > _LEAP) & (kept > 2 * crossed) & (kept > 3 * np.maximum(steps[:-2], steps[2:]))
    leaps, done = (np.flatnonzero(is_leap) + 1).tolist(), 0
    nearby = round(_NEARBY * fps) + 1
    for leap, following in zip(leaps, [*leaps[1:], np.inf], strict=False):
        if leap <= done:
            continue
        if following - leap <= _LONGEST_SWAP * fps:
            other = int(following)
        else:
            # The other end is lost in fast movement, or lies where the twins meet or the take ends.
            near = np.arange(max(leap - nearby, done + 1), min(leap + nearby, len(across)))
            near = near[near != leap]
            costs = dict(zip(near.tolist(), (crossed - kept)[near - 1].tolist(), strict=True))
            costs |= {edge: 0.0 for edge in (0, len(across)) if abs(edge - leap) <= nearby and edge >= done}
            other = min(costs, key=costs.__getitem__, default=leap)
            if costs.get(other, np.inf) > _LEAP / 2:
                continue
        done = max(leap, other)
        yield min(leap, other), done


def despike(places: Floats, fps: float) -> Bools:
    """Bridge, in place, a point's brief leaps away from the body. Gives `(frames, points)` of those."""
    spikes = np.zeros(places.shape[:2], bool)
    if len(places) < 5 or places.shape[1] < 3:
        return spikes
    spacing = Spacing.of(places[spread_indices(len(places), _SURVEY)])
    firmest = np.argsort(spacing.usual + 10 * spacing.varying + np.diag([np.inf] * places.shape[1]))[:, :2]
    reach = max(round(_LONGEST_SPIKE * fps), 1)
    for point, neighbours in enumerate(firmest):
        path = np.ascontiguousarray(places[:, point])
        jolts = np.pad(lengths(np.diff(path, 2, axis=0)), 1)
        frames = np.flatnonzero(np.convolve(jolts > _STRAY, np.ones(2 * reach + 1))[reach:-reach])
        around = _around(frames, reach, len(path))
        strays = lengths(path[frames] - np.median(path[around], axis=1)) > _STRAY
        # A quick turn strays too, but it keeps the body in one piece and needs no more than human force.
        stretch = lengths(places[frames[:, None], neighbours] - path[frames, None])
        allowed = np.maximum(0.6 * _STRAY, 4 * spacing.varying[point, neighbours])
        is_torn = (np.abs(stretch - spacing.usual[point, neighbours]) > allowed).any(axis=1)
        is_violent = jolts[around].max(axis=1, initial=0) > _FASTEST_CHANGE / fps**2
        spikes[frames[strays & (is_torn | is_violent)], point] = True
    for point in np.flatnonzero(spikes.any(axis=0) & ~spikes.all(axis=0)).tolist():
        bad, good = np.flatnonzero(spikes[:, point]), np.flatnonzero(~spikes[:, point])
        for axis in range(3):
            places[bad, point, axis] = np.interp(bad, good, places[good, point, axis])
    return spikes


def _around(frames: Ints, reach: int, count: int) -> Ints:
    windows: Ints = np.clip(frames[:, None] + np.arange(-reach, reach + 1), 0, count - 1)
    return windows


def count_runs(marked: Bools) -> int:
    """How many unbroken stretches `(frames, points)` holds."""
    return len(gaps_of(marked)[0])
