"""How far a proposed segment can be trusted: low where the expert is likely to have to correct it."""

from itertools import pairwise

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.segmentation.grouping import Repeats
from buyofu_studio.segmentation.study import Study

_PLACES_TRIED = 64
_CLEAR_MARGIN = 0.1


def extents_hold(study: Study, edges: Ints) -> Floats:
    """How surely each segment starts and ends at a change of manner, and has none inside."""
    cuts = np.concatenate([[1], _cuts_hold(study, edges), [1]])
    holding: Floats = cuts[:-1] * cuts[1:] * _is_whole(study, edges)
    return holding


def codes_hold(repeats: Repeats) -> Floats:
    """How far each segment was from being grouped otherwise, from a half to 1."""
    holding: Floats = 1 - 0.5 * np.exp(-repeats.margins / _CLEAR_MARGIN)
    return holding


def _cuts_hold(study: Study, edges: Ints) -> Floats:
    return _beats(study.manner.gain(edges[:-2], edges[1:-1], edges[2:]) / study.price)


def _is_whole(study: Study, edges: Ints) -> Floats:
    """How surely the best cut inside each segment is not worth making."""
    gains = [
        study.manner.gain(start, start + 1 + spread_indices(end - start - 1, _PLACES_TRIED), end).max(
            initial=0
        )
        for start, end in pairwise(edges)
    ]
    return 1 - _beats(np.array(gains) / study.price)


def _beats(worth: Floats) -> Floats:
    """The chance that a cut is real, from its gain as a multiple of its price: even at 1."""
    return worth**3 / (1 + worth**3)
