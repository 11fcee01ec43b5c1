"""Spelling a long sequence as a chain of templates, with filler where none fits.

This is one-pass decoding as in connected-word recognition, with the costs and speeds of `subsequence_dtw`.
All templates compete for every sample, so neighbours settle their common boundary between them.
"""

from collections.abc import Sequence

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.jit import kernel
from buyofu_studio.numerics.time_warping.subsequence_dtw import BEND
from buyofu_studio.progress import Progress, silent

_FILLER = -1
_BLOCK = 128  # samples whose costs are held at once


def decode(
    sequence: Floats, templates: Sequence[Floats], filler: float, entry: float, progress: Progress = silent
) -> list[tuple[int, int, int]]:
    """The start, end and template of each link in the cheapest chain. What lies between them is filler.

    A sample of filler costs `filler`, and each use of a template costs `entry`.
    """
    states = np.concatenate(templates)
    edges = np.cumsum([0, *map(len, templates)], dtype=np.int64)
    totals, origins = np.full((3, len(states)), np.inf), np.zeros((3, len(states)), np.int64)
    best, links = np.zeros(len(sequence) + 1), np.zeros((len(sequence) + 1, 2), np.int64)
    for first in range(0, len(sequence), _BLOCK):
        progress(first / len(sequence))
        costs = 1 - sequence[np.arange(first - 1, min(first + _BLOCK, len(sequence)))] @ states.T
        _advance(costs, first, edges, float(filler), float(entry), float(BEND), totals, origins, best, links)
    chain, end = [], len(sequence)
    while end:
        start, template = links[end].tolist()
        if template != _FILLER:
            chain.append((start, end, template))
        end = start
    return chain[::-1]


@kernel
def _advance(
    costs: Floats,
    first: int,
    edges: Ints,
    filler: float,
    entry: float,
    bend: float,
    totals: Floats,
    origins: Ints,
    best: Floats,
    links: Ints,
) -> None:
    """Extend `best[n]`, the cost of the first n samples, and `links[n]`, that chain's last link.

    Row 0 of `costs` is the sample before `first`. `totals` and `origins` hold three samples in rotation.
    """
    for row in range(1, len(costs)):
        sample = first + row - 1
        now, last, earlier = sample % 3, (sample + 2) % 3, (sample + 1) % 3
        best[sample + 1] = best[sample] + filler
        links[sample + 1, 0], links[sample + 1, 1] = sample, _FILLER
        for template in range(len(edges) - 1):
            head, tail = edges[template], edges[template + 1] - 1
            totals[now, head], origins[now, head] = best[sample] + entry + costs[row, head], sample
            for state in range(head + 1, tail + 1):
                here = costs[row, state]
                total, origin = totals[last, state - 1] + here, origins[last, state - 1]
                slower = totals[earlier, state - 1] + costs[row - 1, state] + here + bend
                if slower < total:
                    total, origin = slower, origins[earlier, state - 1]
                if state > head + 1:
                    faster = totals[last, state - 2] + (costs[row, state - 1] + here) / 2 + bend
                    if faster < total:
                        total, origin = faster, origins[last, state - 2]
                totals[now, state], origins[now, state] = total, origin
            if totals[now, tail] < best[sample + 1]:
                best[sample + 1] = totals[now, tail]
                links[sample + 1, 0], links[sample + 1, 1] = origins[now, tail], template
