"""The best sequence of steps: each ends on a closure, lasts about the scale and fits the metre."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import find_peaks

from buyofu_studio.motion.features import smoothed
from buyofu_studio.numerics.arrays import Bools, Floats, Ints, lengths
from buyofu_studio.numerics.lattice import best_path, hop_chances, hop_starts, path_of_length
from buyofu_studio.progress import Progress, within
from buyofu_studio.segmentation.steps.beats import beat_samples, count_appeal
from buyofu_studio.segmentation.steps.cues import Kinetics, closure
from buyofu_studio.segmentation.steps.echoes import Echoes, echoes_of
from buyofu_studio.segmentation.steps.rhythm import metre_of
from buyofu_studio.segmentation.study import Study

_ALL_STEPS, _ALL_PHRASES = 3.0, 6.0  # scales between which one way of cutting gives way to the other
_REACH = 48  # places that one step can span
_LEAST_PROMINENCE, _PEAK_WINDOW = 0.05, 255  # a bounded window keeps finding peaks linear
_NEAR, _CUT_BLUR = 0.25, 0.1  # seconds
_ROUNDS = 2
_EXPECTED_FIT = 0.7  # of the best to be had, so that a strong metre moves cuts without multiplying them
_FINEST_DETAIL = 0.06  # of the scale
_ASTIR = 0.05

# What each consideration is worth, in the units of `closure`.
_PRICE, _LENGTH, _MANNER = 0.3, 3.5, 0.3
_METRE, _COUNTS = 3.0, 0.7
_CYCLE, _AGREEMENT = 1.5, 1.5


@dataclass(frozen=True, eq=False)
class Steps:
    edges: Ints
    chances: Floats  # of each step: that it has about these ends, among all ways to cut the take
    again: Bools  # of each cut: whether the step before it is danced again after it


def step_share(scale: float) -> float:
    """From 1 at the scale of steps to 0 at that of phrases, where only changes of manner count."""
    return float(np.interp(np.log(scale), np.log([_ALL_STEPS, _ALL_PHRASES]), [1, 0])) ** 2


def find_steps(study: Study, kinetics: Kinetics, progress: Progress) -> Steps | None:
    """None if the movement offers too few places to cut for the count that was asked for."""
    share, count = step_share(study.scale), study.settings.count
    shortest = min(study.shortest, max(1, len(study.track) // (2 * count))) if count else study.shortest
    echoes = echoes_of(study.track, within(progress, 0, 0.6))
    closures = echoes.shared(closure(kinetics, _FINEST_DETAIL * study.scale))
    places = _places(study, kinetics, closures, shortest)
    starts = hop_starts(len(places), min(_REACH, len(places) - 1))
    spans = places[starts.clip(0)], places[:, None]
    scores = share * (_shapeliness(study, kinetics, *spans) + _at(places, closures) - _PRICE)
    scores += share * _CYCLE * echoes.cycling(*spans)
    scores += (1 - share * (1 - _MANNER)) * (
        _explained(study.manner_points, places, starts) / study.price - 1
    )
    scores[(starts < 0) | (spans[1] - spans[0] < shortest)] = -np.inf
    agreed, path = scores, best_path(scores)
    for turn in range(_ROUNDS):
        progress(0.8 + 0.2 * turn / _ROUNDS)
        agreed = scores + share * _AGREEMENT * _at(places, _agreement(study, echoes, places[path]))
        path = best_path(agreed)
    chosen = path_of_length(agreed, count) if count else path
    if chosen is None:
        return None
    edges = places[chosen]
    return Steps(
        edges, _chances(agreed, places, chosen, _NEAR * study.track.rate), echoes.danced_again(edges)
    )


def _places(study: Study, kinetics: Kinetics, closures: Floats, shortest: int) -> Ints:
    """Where a step may start or end: the take's ends, and the given beats or else the peaks of closure."""
    if study.settings.pulse:
        inner = beat_samples(study.settings.pulse, study.track.rate, len(closures))
        inner = inner[kinetics.moving[inner] > _ASTIR]
    else:
        inner = find_peaks(closures, prominence=_LEAST_PROMINENCE, wlen=_PEAK_WINDOW)[0]
    # Thinned where they are so dense that the reach would not span a few of the shortest steps.
    inner = inner[np.unique(inner // max(1, shortest // 8), return_index=True)[1]]
    return np.concatenate([[0], inner, [len(closures)]])


def _at(places: Ints, values: Floats) -> Floats:
    """A column of `values` at the places. The end of the take is no cut, and scores nothing."""
    return np.append(values, 0)[places, None]


def _shapeliness(study: Study, kinetics: Kinetics, starts: Ints, ends: Ints) -> Floats:
    """How well each length suits a step. A rest may last any time, and the take's ends may clip a step."""
    rate, samples = study.track.rate, np.maximum(ends - starts, 1)
    outermost = (starts == 0) | (ends == len(study.track))
    stretch = np.log(samples / (study.scale * rate))
    stretch[outermost & (stretch < 0)] /= 2
    metre = metre_of(study.track, kinetics.accents)
    fit = metre.fit(starts, ends)
    best = metre.best_fit(starts, ends, study.scale * rate)
    fit = np.where(outermost, np.maximum(fit, best / 2), fit)
    appeal = _METRE * (fit - _EXPECTED_FIT * best) - _LENGTH * stretch**2
    if pulse := study.settings.pulse:
        appeal += _COUNTS * count_appeal(samples / (rate * pulse.period))
    danced = np.append(0, np.cumsum(kinetics.moving, dtype=float))
    shapeliness: Floats = appeal * (danced[ends] - danced[starts]) / samples
    return shapeliness


def _explained(points: Floats, places: Ints, starts: Ints) -> Floats:
    """How much of the squared length of `points` the mean of each stretch accounts for."""
    sums = np.add.reduceat(points - points.mean(axis=0), places[:-1], dtype=float)
    sums = np.vstack([np.zeros(points.shape[1]), sums.cumsum(axis=0)])
    squares = np.column_stack([lengths(sums - sums[column.clip(0)]) ** 2 for column in starts.T])
    explained: Floats = squares / np.maximum(places[:, None] - places[starts.clip(0)], 1)
    return explained


def _agreement(study: Study, echoes: Echoes, edges: Ints) -> Floats:
    """From -1/2 where no occurrence of a moment is cut to 1/2 where all are."""
    cuts, blur = np.zeros(len(study.track)), max(_CUT_BLUR * study.track.rate, 0.4)
    cuts[edges[1:-1]] = blur * np.sqrt(2 * np.pi)
    return echoes.shared(smoothed(cuts, blur)) - 0.5


def _chances(scores: Floats, places: Ints, path: Ints, near: float) -> Floats:
    """For each hop of `path`, the summed chance of the hops that start and end `near` where it does."""
    chances, starts = hop_chances(scores), hop_starts(*scores.shape)
    firsts = np.searchsorted(places, places[path] - near)
    lasts = np.searchsorted(places, places[path] + near, side="right")
    alike = [
        chances[first:last][(starts[first:last] >= earliest) & (starts[first:last] < latest)].sum()
        for earliest, latest, first, last in zip(firsts, lasts, firsts[1:], lasts[1:], strict=False)
    ]
    return np.minimum(alike, 1)
