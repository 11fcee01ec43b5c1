"""How far a proposed segment can be trusted: low where the expert is likely to have to correct it."""

from itertools import pairwise

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.sampling import spread_indices
from buyofu_studio.segmentation.grouping import Repeats
from buyofu_studio.segmentation.study import Study

_ODDS, _PER_CLOSURE, _PER_SILHOUETTE, _PER_CLEARNESS = -0.65, 0.8, 0.5, 2.75  # logarithms of odds
_AT_THE_ENDS = 1.5  # the closure that a take's own start and end are credited with
_PHRASE_ODDS, _PHRASE_STEEPNESS = 1.7, 1.4  # from a phrase's raw odds to those seen in labelled takes
_PLACES_TRIED = 64
_CLEAR_MARGIN = 0.1


def step_confidence(closures: Floats, repeats: Repeats, clearness: float) -> Floats:
    """The chance that each step has the right ends and code, by a logistic model fitted to labelled dances.

    It goes by the weaker of the `closures` at its two edges, by how well it fits its group, and by the
    `clearness` of the dance's stops.
    """
    edges = np.concatenate([[_AT_THE_ENDS], closures[1:-1], [_AT_THE_ENDS]])
    odds = _ODDS + _PER_CLOSURE * np.minimum(edges[:-1], edges[1:]) + _PER_SILHOUETTE * repeats.silhouettes
    confidence: Floats = 1 / (1 + np.exp(-odds - _PER_CLEARNESS * clearness))
    return confidence


def phrase_confidence(study: Study, edges: Ints, repeats: Repeats) -> Floats:
    """That in its extent, lowered by up to a half where it was close to being grouped otherwise."""
    code_holds: Floats = 1 - 0.5 * np.exp(-repeats.silhouettes.clip(0) / _CLEAR_MARGIN)
    raw = extents_hold(study, edges) * code_holds
    right = _PHRASE_ODDS * raw**_PHRASE_STEEPNESS
    confidence: Floats = right / (right + (1 - raw) ** _PHRASE_STEEPNESS)
    return confidence


def extents_hold(study: Study, edges: Ints) -> Floats:
    """How surely each segment starts and ends at a change of manner, and has none inside."""
    cuts = np.concatenate([[1], _cuts_hold(study, edges), [1]])
    holding: Floats = cuts[:-1] * cuts[1:] * _is_whole(study, edges)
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
