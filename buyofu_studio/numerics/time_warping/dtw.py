"""Dynamic time warping between many sequences, each `(samples, dimensions)`.

A distance is the sum of Euclidean distances along the best path, as Osaki and Uehara define it.
One cell of a warping table waits for the one before it, so a single pair cannot use SIMD. Here
a query meets a whole bundle of targets at once, one in each float32 lane.
"""

from collections.abc import Sequence

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.jit import fast_kernel
from buyofu_studio.progress import Progress, silent

_LANES = 32
_FAR = np.float32(1e30)


def all_pairs(sequences: Sequence[Floats], progress: Progress = silent) -> Floats:
    """The symmetric matrix of distances between whole sequences."""
    order = np.argsort([len(sequence) for sequence in sequences], kind="stable")
    samples, edges = _packed([sequences[index] for index in order])
    by_length = np.zeros((len(order), len(order)), np.float32)
    for first in range(0, len(order), _LANES):
        progress((first / len(order)) ** 2)
        last = min(first + _LANES, len(order))
        bundle, ends = _bundled([sequences[index] for index in order[first:last]])
        by_length[:last, first:last] = _warp(samples, edges[: last + 1], bundle, ends, False)[
            :, : last - first
        ]
    upper, rank = np.triu(by_length, 1), np.argsort(order)
    distances: Floats = (upper + upper.T)[np.ix_(rank, rank)]
    return distances


def between(
    queries: Sequence[Floats],
    targets: Sequence[Floats],
    *,
    anywhere: bool = False,
    progress: Progress = silent,
) -> Floats:
    """`(queries, targets)` distances. With `anywhere`, a query meets whichever stretch of a target fits."""
    order = np.argsort([len(target) for target in targets], kind="stable")
    samples, edges = _packed(queries)
    distances = np.empty((len(queries), len(targets)), np.float32)
    for first in range(0, len(order), _LANES):
        progress(first / len(order))
        chosen = order[first : first + _LANES]
        bundle, ends = _bundled([targets[index] for index in chosen])
        distances[:, chosen] = _warp(samples, edges, bundle, ends, anywhere)[:, : len(chosen)]
    return distances


def _packed(sequences: Sequence[Floats]) -> tuple[Floats, Ints]:
    """The sequences end to end, and where each starts and the last ends."""
    edges = np.cumsum([0, *map(len, sequences)], dtype=np.int64)
    samples = np.zeros((edges[-1], _in_threes(sequences[0].shape[1])), np.float32)
    samples[:, : sequences[0].shape[1]] = np.concatenate(sequences)
    return samples, edges


def _bundled(sequences: Sequence[Floats]) -> tuple[Floats, Ints]:
    """The sequences interleaved as `(dimensions, samples × lanes)`, and each lane's length."""
    dimensions = sequences[0].shape[1]
    bundle = np.zeros((_in_threes(dimensions), max(map(len, sequences)), _LANES), np.float32)
    ends = np.ones(_LANES, np.int64)
    for lane, sequence in enumerate(sequences):
        bundle[:dimensions, : len(sequence), lane] = sequence.T
        ends[lane] = len(sequence)
    return bundle.reshape(len(bundle), -1), ends


def _in_threes(dimensions: int) -> int:
    """The kernel reads three dimensions in each sweep; the spare ones are zero."""
    return -(-dimensions // 3) * 3


@fast_kernel
def _warp(samples: Floats, edges: Ints, bundle: Floats, ends: Ints, anywhere: bool) -> Floats:
    """`(queries, lanes)` distances. A lane's padding lies after its end, so it cannot reach the answer.

    A row of all the lanes' tables is one flat array. A cell's left neighbour is then a constant
    `_LANES` places back, which is what lets the compiler vectorise the whole row.
    """
    dimensions, cells = bundle.shape
    distances = np.empty((len(edges) - 1, _LANES), np.float32)
    above, row = np.empty(cells + _LANES, np.float32), np.empty(cells + _LANES, np.float32)
    squares = np.zeros(cells, np.float32)
    for query in range(len(edges) - 1):
        for cell in range(cells + _LANES):
            above[cell] = 0 if anywhere or cell < _LANES else _FAR
        for sample in range(edges[query], edges[query + 1]):
            for axis in range(3, dimensions, 3):
                x, y, z = samples[sample, axis], samples[sample, axis + 1], samples[sample, axis + 2]
                xs, ys, zs = bundle[axis], bundle[axis + 1], bundle[axis + 2]
                carried = np.float32(axis > 3)
                for cell in range(cells):
                    dx, dy, dz = xs[cell] - x, ys[cell] - y, zs[cell] - z
                    squares[cell] = carried * squares[cell] + dx * dx + dy * dy + dz * dz
            x, y, z = samples[sample, 0], samples[sample, 1], samples[sample, 2]
            xs, ys, zs = bundle[0], bundle[1], bundle[2]
            for lane in range(_LANES):
                row[lane] = _FAR
            for cell in range(cells):
                dx, dy, dz = xs[cell] - x, ys[cell] - y, zs[cell] - z
                step = np.sqrt(squares[cell] + dx * dx + dy * dy + dz * dz)
                row[cell + _LANES] = step + min(min(above[cell], above[cell + _LANES]), row[cell])
            above, row = row, above
        for lane in range(_LANES):
            best = above[ends[lane] * _LANES + lane]
            for column in range(1, ends[lane] if anywhere else 0):
                best = min(best, above[column * _LANES + lane])
            distances[query, lane] = best
    return distances
