"""Moving points in few bytes. `resources/lesson/track.js` reads what this writes.

Only key frames are kept, between which points move in straight lines. Each coordinate is a whole number of
steps, and what is stored is how far it misses the line through the two keys before, in Exp-Golomb code.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from buyofu_studio.numerics.arrays import Bytes, Floats, Ints, lengths
from buyofu_studio.numerics.interpolation import rows_at
from buyofu_studio.progress import Progress

_BLOCK = 2048  # frames posed at once
_ORDERS = 8  # of the code: a higher one suits a column of larger numbers
_FARTHEST = 2**26  # steps; the player's numbers have 32 bits


@dataclass(frozen=True)
class Fidelity:
    """Lengths are in body heights."""

    rate: float  # the fewest keys a second
    step: float
    tolerance: float  # how far any point of any frame may be from where it was


@dataclass(frozen=True)
class Track:
    keys: Ints  # frames
    steps: Ints  # (keys, points, 3)
    step: float

    def packed(self, parents: Ints) -> bytes:
        """The gaps between keys, each column's order, then the misses. A point moves with its parent."""
        offsets = self.steps - np.where(parents[:, None] < 0, 0, self.steps[:, parents])
        gaps = np.diff(self.keys, prepend=0)
        moves = np.diff(offsets.reshape(len(gaps), -1), axis=0, prepend=0)
        misses = moves.copy()
        misses[2:] -= moves[1:-1] * gaps[2:, None] // gaps[1:-1, None]
        sample = misses[:: len(misses) // _BLOCK + 1]
        orders = np.argmin([_numbered(sample, order)[1].sum(axis=0) for order in range(_ORDERS)], axis=0)
        bits = [_exp_golomb(np.diff(gaps, prepend=0), 0), _exp_golomb(orders, 0)]
        bits += [_exp_golomb(block, orders) for block in np.array_split(misses, len(misses) // _BLOCK + 1)]
        return np.packbits(np.concatenate(bits)).tobytes()


def track_of(
    points_at: Callable[[Ints], Floats], frames: range, fps: float, fidelity: Fidelity, progress: Progress
) -> Track:
    """`points_at` gives `(frames, points, 3)`."""
    stride, last = max(round(fps / fidelity.rate), 1), frames[-1]
    keys: list[Ints] = []
    steps = []
    for start, end in pairwise([*range(frames.start, max(last, frames.start + 1), _BLOCK), last]):
        progress((start - frames.start) / len(frames))
        points = np.nan_to_num(points_at(np.arange(start, end + 1)))
        rounded = np.rint(points / fidelity.step).clip(-_FARTHEST, _FARTHEST).astype(np.int64)
        chosen = _keys_of(points, rounded * fidelity.step, stride, fidelity.tolerance)[bool(keys) :]
        keys.append(start + chosen)
        steps.append(rounded[chosen])
    return Track(np.concatenate(keys), np.concatenate(steps), fidelity.step)


def _keys_of(points: Floats, rounded: Floats, stride: int, tolerance: float) -> Ints:
    """Evenly spaced keys, with one more in the middle of each gap for as long as it cuts a corner."""
    frames = np.arange(len(points))
    keys = np.union1d(frames[::stride], frames[-1:])
    while len(keys) < len(frames):
        played = rows_at(rounded[keys], np.interp(frames, keys, np.arange(len(keys))))
        strays = np.setdiff1d(frames[lengths(played - points).max(axis=1) > tolerance], keys)
        if not len(strays):
            break
        after = np.searchsorted(keys, strays)
        keys = np.union1d(keys, (keys[after - 1] + keys[after]) // 2)
    return keys


def _numbered(values: Ints, order: Ints | int) -> tuple[Ints, Ints]:
    """0, 1, -1, 2… numbered from 2**order; and their widths, with a zero for each extra digit."""
    numbers = 2 * np.abs(values) - (values > 0) + 2**order
    return numbers, 2 * np.frexp(numbers)[1].astype(np.int64) - 1 - order


def _exp_golomb(values: Ints, order: Ints | int) -> Bytes:
    numbers, widths = (part.ravel() for part in _numbered(values, order))
    ends = np.cumsum(widths)
    bits = np.zeros(ends[-1], np.uint8)
    for digit in range(int(numbers.max()).bit_length()):
        bits[ends[(numbers >> digit) & 1 == 1] - 1 - digit] = 1
    return bits
