"""Matching two performances in time, and finding the stops that they share."""

import numpy as np

from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.features import flat, posture, smoothed, speeds, velocity
from buyofu_studio.motion.track import track_of
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.dtw_path import warp_path
from buyofu_studio.numerics.gaussian_mixture import fit_mixture
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.synthesis.style.mix import Alignment

_RATE = 30.0
_JITTER, _PATH_BLUR, _BELL_BLUR = 0.04, 0.07, 0.07  # seconds
_SHORTEST = 0.15  # seconds between stops, in either take
_MOST_STRETCH = 3.0  # between two stops, against the overall tempo
_AT_REST = 0.02  # body heights a second
_SAME_DANCE = 0.5  # the least quality
_ENDS = ("left_wrist", "right_wrist", "left_foot", "right_foot", "head")


def align(a: Motion, b: Motion, progress: Progress = silent) -> Alignment:
    """The alignment of two takes that have one skeleton and one rate."""
    rate = min(a.fps, _RATE)
    ends = _ends(a, rate, within(progress, 0, 0.25)), _ends(b, rate, within(progress, 0.25, 0.5))
    features_a, features_b = (_features(points, rate) for points in ends)
    path = warp_path(features_a, features_b, within(progress, 0.5, 0.8))
    quality = _agreement(features_a[path[:, 0]], features_b[path[:, 1]])

    speed_a, speed_b = (speeds(points, rate).mean(axis=1) for points in ends)
    course = _evened(path, _PATH_BLUR * rate)
    summed = _sampled(speed_a, course[:, 0]) + _sampled(speed_b, course[:, 1])
    bells = fit_mixture(summed, _BELL_BLUR * rate, rest=2 * _AT_REST, progress=within(progress, 0.8, 1))
    step = a.fps / rate
    stops = np.column_stack([_sampled(column, bells.crossings) for column in course.T]) * step

    warning = tr(
        "These do not look like the same dance: they match by {quality}%. "
        "Check the stops, or choose other frames.",
        quality=int(100 * quality),
    )
    samples_a, samples_b = np.arange(len(a)) / step, np.arange(len(b)) / step
    return Alignment(
        (),
        quality,
        warning if quality < _SAME_DANCE else None,
        (_sampled(speed_a, samples_a), _sampled(speed_b, samples_b)),
        np.minimum(np.interp(samples_a, course[:, 0], course[:, 1]) * step, len(b) - 1),
    ).with_stops(_spaced(np.rint(stops).astype(int), np.array([len(a), len(b)]) - 1, _SHORTEST * a.fps))


def _ends(motion: Motion, rate: float, progress: Progress) -> Floats:
    """Hands, feet and head as seen from the hips (on other rigs, a spread of points), and the hips' rise."""
    track = track_of(motion, rate, progress)
    points = posture(track)
    if motion.body.is_human:
        points = track.of([role for role in _ENDS if motion.body.has(role)])
    rise = track.travel[:, None] * (0, 1, 0)
    return smoothed(np.concatenate([points, rise], axis=1), _JITTER * rate)


def _features(points: Floats, rate: float) -> Floats:
    """Velocities and places, each scaled to one range, so that a small dancer matches an expansive one."""
    places = flat(points - points.mean(axis=0))
    scaled = [
        values / np.sqrt(np.square(values).sum(axis=1).mean() + _AT_REST**2)
        for values in (velocity(places, rate), places)
    ]
    return np.concatenate(scaled, axis=1)


def _agreement(a: Floats, b: Floats) -> float:
    """1 for rows that are the same, even if nothing moves, and 0 for unrelated ones."""
    apart = np.square(a - b).sum() / (np.square(a).sum() + np.square(b).sum() + 1e-3 * len(a))
    return float(np.clip(1 - apart, 0, 1))


def _evened(path: Ints, blur: float) -> Floats:
    """The path without its stairs, at even steps of the mean of the two takes' times."""
    middle = path.mean(axis=1)
    steps = np.arange(np.ceil(middle[-1]) + 1)
    lead = smoothed(np.interp(steps, middle, path[:, 0] - middle), blur)
    return np.column_stack([steps + lead, steps - lead])


def _sampled(values: Floats, places: Floats) -> Floats:
    return np.interp(places, np.arange(len(values)), values)


def _spaced(stops: Ints, end: Ints, shortest: float) -> list[Ints]:
    """Leaves out a stop that one dancer would have to rush to, as where the other repeats a movement."""
    kept = [np.zeros(2, int)]
    for stop in stops:
        if all(_is_danceable(span, end, shortest) for span in (stop - kept[-1], end - stop)):
            kept.append(stop)
    return kept[1:]


def _is_danceable(span: Ints, whole: Ints, shortest: float) -> bool:
    shares = span / whole
    return bool(span.min() >= shortest and shares.max() <= _MOST_STRETCH * shares.min())
