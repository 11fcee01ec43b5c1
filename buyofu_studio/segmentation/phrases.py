"""Cutting a take into phrases: the best cuts in time order, where the manner of moving changes."""

from collections.abc import Callable

import numpy as np

from buyofu_studio.motion.features import posture, smoothed, speeds
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.progress import Progress
from buyofu_studio.segmentation.steps.beats import beat_samples, on_beats
from buyofu_studio.segmentation.study import Study

_SEARCH_REACH = 10  # scales
_NEARLY_AS_GOOD = 0.08  # share of a cut's gain
_STILLNESS_BLUR = 0.1  # seconds
_STRAYING = 1.2  # a cut moves its whole reach only where the logarithm of speed is this much lower
_AT_REST = 0.01  # body heights per second

_Choice = Callable[[int, int, Ints, int], int]
"""From the edge before a cut, the cut, the places open to it and the edge after it, picks a place."""


def cut(study: Study, progress: Progress) -> Ints:
    """Cuts where the manner of moving changes, each of which must explain enough to pay its price."""
    if study.settings.count:
        edges = study.manner.cut_into(study.settings.count, study.shortest, progress)
    else:
        reach = round(_SEARCH_REACH * study.scale * study.track.rate)
        edges = study.manner.cut_at_price(study.price, study.shortest, reach)
    progress(1)
    edges = _settled(study, _centred(study, edges))
    if pulse := study.settings.pulse:
        beats = beat_samples(pulse, study.track.rate, len(study.track))
        return on_beats(edges, beats, study.shortest, keep_count=bool(study.settings.count))
    return edges


def _centred(study: Study, edges: Ints) -> Ints:
    """One movement gives way to the next gradually: a cut goes to the middle of the places that suit it."""

    def middle(start: int, _: int, places: Ints, end: int) -> int:
        gains = study.manner.gain(start, places, end) + 1e-12
        weights = np.exp((gains / gains.max() - 1) / _NEARLY_AS_GOOD)
        return round(float(np.average(places, weights=weights)))

    return _moved(edges, round(study.scale / 4 * study.track.rate), study.shortest, middle)


def _settled(study: Study, edges: Ints) -> Ints:
    """Each cut slides to a nearby moment of stillness, which is where a dancer feels a step end.

    The reach is longest, about half a second, at the scale of steps: phrases often run into each other.
    """
    rate = study.track.rate
    speed: Floats = smoothed(speeds(posture(study.track), rate).mean(axis=1), _STILLNESS_BLUR * rate)
    reach = max(1, round(min(study.scale / 4, 1.5 / study.scale) * rate))

    def stillest(_: int, now: int, places: Ints, __: int) -> int:
        costs = np.log(speed[places] + _AT_REST) + _STRAYING * ((places - now) / reach) ** 2
        return int(places[costs.argmin()])

    return _moved(edges, reach, study.shortest, stillest)


def _moved(edges: Ints, reach: int, shortest: int, choose: _Choice) -> Ints:
    """`edges` with each cut moved up to `reach`, never so as to shrink a segment below `shortest`."""
    moved = edges.copy()
    for index in range(1, len(moved) - 1):
        start, now, end = moved[index - 1 : index + 2]
        first, last = max(now - reach, min(now, start + shortest)), min(now + reach, max(now, end - shortest))
        moved[index] = choose(start, now, np.arange(first, last + 1), end)
    return moved
