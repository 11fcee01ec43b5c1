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
    """`(queries, targets)` distances. With `anywhere`, a query meets the stretch of a target that fits it best."""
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
    return np.ascontiguousarray(np.concatenate(sequences), np.float32), edges


def _bundled(sequences: Sequence[Floats]) -> tuple[Floats, Ints]:
    """The sequences side by side as `(samples, dimensions, lanes)`, and each lane's length."""
    bundle = np.zeros((max(map(len, sequences)), sequences[0].shape[1], _LANES), np.float32)
    ends = np.ones(_LANES, np.int64)
    for lane, sequence in enumerate(sequences):
        bundle[: len(sequence), :, lane] = sequence
        ends[lane] = len(sequence)
    return bundle, ends


@fast_kernel
def _warp(samples: Floats, edges: Ints, bundle: Floats, ends: Ints, anywhere: bool) -> Floats:
    """`(queries, lanes)` distances. A lane's padding lies after its end, so it cannot reach the answer."""
    longest, dimensions, lanes = bundle.shape
    distances = np.empty((len(edges) - 1, lanes), np.float32)
    above = np.empty((longest + 1, lanes), np.float32)
    row = np.empty((longest + 1, lanes), np.float32)
    squares = np.empty(lanes, np.float32)
    for query in range(len(edges) - 1):
        for column in range(longest + 1):
            for lane in range(lanes):
                above[column, lane] = 0 if anywhere or column == 0 else _FAR
        for sample in range(edges[query], edges[query + 1]):
            for lane in range(lanes):
                row[0, lane] = _FAR
            for column in range(longest):
                for lane in range(lanes):
                    squares[lane] = 0
                for axis in range(dimensions):
                    value = samples[sample, axis]
                    for lane in range(lanes):
                        gap = bundle[column, axis, lane] - value
                        squares[lane] += gap * gap
                for lane in range(lanes):
                    best = min(above[column, lane], above[column + 1, lane], row[column, lane])
                    row[column + 1, lane] = best + np.sqrt(squares[lane])
            above, row = row, above
        for lane in range(lanes):
            best = above[ends[lane], lane]
            for column in range(1, ends[lane] if anywhere else 0):
                best = min(best, above[column, lane])
            distances[query, lane] = best
    return distances
