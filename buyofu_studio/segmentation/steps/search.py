"""The best sequence of steps: each ends on a closure, lasts about the scale, fits the metre and recurs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints, lengths
from buyofu_studio.numerics.cutting.lattice import best_path, hop_starts, path_of_length
from buyofu_studio.progress import Progress, within
from buyofu_studio.segmentation.steps.beats import beat_samples, count_appeal
from buyofu_studio.segmentation.steps.cues import Kinetics, closure
from buyofu_studio.segmentation.steps.repeats import with_repeats
from buyofu_studio.segmentation.steps.rhythm import Metre
from buyofu_studio.segmentation.study import Study
from buyofu_studio.similarity.self_similarity import over_repeats
from buyofu_studio.similarity.traces import RATE

_ALL_STEPS, _ALL_PHRASES = 3.0, 6.0  # scales between which one way of cutting gives way to the other
_PLACES_PER_STEP = 36  # at most; for short steps there is one at every sample of the trace
_REACH = 3.5  # scales that one step can span, not counting rests
_BLOCK = 512  # places that are scored at once
_EXPECTED_FIT = 0.7  # of the best to be had, so that a strong metre moves cuts without multiplying them
_LEAST_OF_FIRM = 0.65
_ASTIR = 0.05

# What each consideration is worth, in the units of `closure`.
_PRICE, _LENGTH, _MANNER = 0.3, 3.5, 0.6
_FIRM_LENGTH = 6.5
_METRE, _COUNTS = 3.0, 0.7


@dataclass(frozen=True, eq=False)
class Steps:
    edges: Ints
    closures: Floats  # at each edge


def step_share(scale: float) -> float:
    """From 1 at the scale of steps to 0 at that of phrases, where only changes of manner count."""
    return float(np.interp(np.log(scale), np.log([_ALL_STEPS, _ALL_PHRASES]), [1, 0])) ** 2


def find_steps(
    study: Study, kinetics: Kinetics, metre: Metre, known: Sequence[Floats], progress: Progress
) -> Steps | None:
    """None if the movement offers too few places to cut for the count that was asked for.

    `known` are the rows of steps from other takes, like which this one is to be cut where it has them.
    """
    share, count, rate = step_share(study.scale), study.settings.count, study.track.rate
    shortest = min(study.shortest, max(1, len(study.track) // (2 * count))) if count else study.shortest
    places, reach = _places(study, kinetics, shortest)
    closures = _closures(study, kinetics, places)
    scores = _scores(study, kinetics, metre, places, closures, reach, shortest, within(progress, 0, 0.3))
    # Half steps repeat more often than whole ones, and must not overrule a firm scale.
    least = _LEAST_OF_FIRM * RATE * study.scale * study.is_firm
    scores = with_repeats(
        scores, places * (RATE / rate), study.trace, known, share, within(progress, 0.3, 1), least
    )
    path = path_of_length(scores, count) if count else best_path(scores)
    return None if path is None else Steps(places[path], closures[path])


def _scores(
    study: Study,
    kinetics: Kinetics,
    metre: Metre,
    places: Ints,
    closures: Floats,
    reach: int,
    shortest: int,
    progress: Progress,
) -> Floats:
    """The lattice: what each hop between two places is worth as a step, whatever it repeats."""
    share = step_share(study.scale)
    danced = np.append(0, np.cumsum(kinetics.moving, dtype=float))
    sums = _sums_before(study.manner_points - study.manner_points.mean(axis=0), places)
    starts = hop_starts(len(places), reach)
    scores = np.empty(starts.shape)
    for first in range(0, len(places), _BLOCK):
        progress(first / len(places))
        block = slice(first, first + _BLOCK)
        spans = places[starts[block].clip(0)], places[block, None]
        samples = np.maximum(spans[1] - spans[0], 1)
        shape = _shapeliness(study, metre, *spans) * (danced[spans[1]] - danced[spans[0]]) / samples
        manner = _squared_sums(sums, starts[block].clip(0), block) / samples / study.price - 1
        # The length's say fades last, or segments would get shorter again on the way to phrases.
        scores[block] = (
            share**0.5 * shape
            + share * (closures[block, None] - _PRICE)
            + (1 - share * (1 - _MANNER)) * manner
        )
        scores[block][(starts[block] < 0) | (spans[1] - spans[0] < shortest)] = -np.inf
    return scores


def _closures(study: Study, kinetics: Kinetics, places: Ints) -> Floats:
    """Closure at each place, averaged over the times that the moment is danced. The take's end is no cut."""
    closing = closure(kinetics, study.scale)
    moments = np.arange(len(study.trace.rows)) * (study.track.rate / RATE)
    shared = over_repeats(study.trace, np.interp(moments, np.arange(len(closing)), closing))
    return np.append(np.interp(places[:-1], moments, shared), 0)


def _places(study: Study, kinetics: Kinetics, shortest: int) -> tuple[Ints, int]:
    """Where a step may start or end, and how many of these places one step can span. A rest has none."""
    rate, length = study.track.rate, len(study.track)
    stride = max(1, round(rate * max(1 / RATE, study.scale / _PLACES_PER_STEP)))
    if study.settings.pulse:
        inner = beat_samples(study.settings.pulse, rate, length)
    else:
        inner = np.arange(stride, length, stride)
    places = np.concatenate([[0], inner[kinetics.beside_dancing[inner] > _ASTIR], [length]])
    return places, min(
        len(places) - 1, round(max(_REACH * study.scale * rate, 2 * shortest + 2) / stride) + 1
    )


def _shapeliness(study: Study, metre: Metre, starts: Ints, ends: Ints) -> Floats:
    """How well each length suits a step. The take's ends may clip a step."""
    rate, samples = study.track.rate, np.maximum(ends - starts, 1)
    outermost = (starts == 0) | (ends == len(study.track))
    stretch = np.log(samples / (study.scale * rate))
    stretch[outermost & (stretch < 0)] /= 2
    fit = metre.fit(starts, ends)
    best = metre.best_fit(starts, ends, study.scale * rate)
    fit = np.where(outermost, np.maximum(fit, best / 2), fit)
    strictness = _FIRM_LENGTH if study.is_firm else _LENGTH
    appeal: Floats = _METRE * (fit - _EXPECTED_FIT * best) - strictness * stretch**2
    if pulse := study.settings.pulse:
        appeal += _COUNTS * count_appeal(samples / (rate * pulse.period))
    return appeal


def _squared_sums(sums: Floats, starts: Ints, ends: slice) -> Floats:
    """The squared length of `sums[end] - sums[start]` for each hop, by one matrix product."""
    low = starts.min()
    near, own = sums[low : ends.stop] - sums[low], sums[ends] - sums[low]
    products = np.take_along_axis(own @ near.T, starts - low, axis=1)
    squares: Floats = lengths(own)[:, None] ** 2 + (lengths(near) ** 2)[starts - low] - 2 * products
    return squares


def _sums_before(points: Floats, places: Ints) -> Floats:
    """A few columns at a time, since NumPy holds the GIL through sums of this kind."""
    sums = np.zeros((len(places), points.shape[1]))
    for first in range(0, points.shape[1], 8):
        columns = slice(first, first + 8)
        sums[1:, columns] = np.add.reduceat(points[:, columns], places[:-1], dtype=float).cumsum(axis=0)
    return sums
