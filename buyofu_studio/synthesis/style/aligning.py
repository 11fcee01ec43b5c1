"""Matching two performances in time, and finding the stops that they share."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.end_points import end_points
from buyofu_studio.motion.features import flat, posture, smoothed, speeds, velocity
from buyofu_studio.motion.parts import PARTS
from buyofu_studio.motion.track import Track, track_of
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.numerics.arrays import Floats, Ints, lengths
from buyofu_studio.numerics.cutting.gaussian_mixture import fit_mixture
from buyofu_studio.numerics.time_warping.dtw_path import Warping, warp_path
from buyofu_studio.progress import Progress, nth_of, within
from buyofu_studio.synthesis.style.mix import Alignment, Method, Stop

_RATE = 30.0
_JITTER, _PATH_BLUR, _BELL_BLUR = 0.04, 0.07, 0.07  # seconds
_SHORTEST = 0.15  # seconds between stops, in either take
_MOST_STRETCH = 3.0  # between two stops, against the overall tempo
_AT_REST = 0.02  # body heights a second
_ROUNDING = 1e-4  # body heights a frame: a take that never moves faster is not scaled up
_DETOUR = 0.05
_PUBLISHED_TABLE = 100_000_000  # cells of a byte each
_SAME_DANCE = 0.5  # the least quality
_ENDS = ("left_wrist", "right_wrist", "left_foot", "right_foot", "head")


def align(a: Motion, b: Motion, method: Method, landmarks: Sequence[Stop], progress: Progress) -> Alignment:
    """The alignment of two takes that have one skeleton and one rate. Ours passes through the `landmarks`."""
    if method.stops_from != WHOLE_BODY and not a.body.has(*PARTS[method.stops_from].roles):
        title = tr(PARTS[method.stops_from].title)
        raise BuyofuError(
            tr('The part "{part}" was not recognised in this take. Try the whole body.', part=title)
        )
    rate = a.fps if method.as_published else min(a.fps, _RATE)
    tracks = track_of(a, rate, within(progress, 0, 0.25)), track_of(b, rate, within(progress, 0.25, 0.5))
    features_a, features_b = (_features(_ends(track), rate) for track in tracks)
    if method.as_published:
        ends = [end_points(track, method.stops_from) for track in tracks]
        warping = Warping(method.alpha, method.beta, whole_table=_PUBLISHED_TABLE)
        path = warp_path(_velocities(ends[0]), _velocities(ends[1]), warping, within(progress, 0.5, 0.8))
        course = path.astype(float)
    else:
        ends = [_ends(track, method.stops_from) for track in tracks]
        warping = Warping(method.alpha, method.beta, _DETOUR)
        samples = np.rint(np.reshape(landmarks, (-1, 2)) * rate / a.fps).astype(int)
        path = _through(features_a, features_b, samples, warping, within(progress, 0.5, 0.8))
        course = _evened(path, _PATH_BLUR * rate)
    quality = _agreement(features_a[path[:, 0]], features_b[path[:, 1]])

    speed_a, speed_b = (speeds(points, rate).mean(axis=1) for points in ends)
    summed = _sampled(speed_a, course[:, 0]) + _sampled(speed_b, course[:, 1])
    bells = fit_mixture(summed, _BELL_BLUR * rate, rest=2 * _AT_REST, progress=within(progress, 0.8, 1))
    step = a.fps / rate
    stops = np.rint(np.column_stack([_sampled(column, bells.crossings) for column in course.T]) * step)
    last = np.array([len(a), len(b)]) - 1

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
    ).with_stops(stops if method.as_published else _spaced(stops.astype(int), last, _SHORTEST * a.fps))


def _through(a: Floats, b: Floats, landmarks: Ints, warping: Warping, progress: Progress) -> Ints:
    """The warping path, found from each landmark to the next. One that is out of order is passed over."""
    edges, end = [np.zeros(2, int)], np.array([len(a), len(b)])
    for landmark in landmarks:
        if (edges[-1] < landmark).all() and (landmark < end).all():
            edges.append(landmark)
    pieces = [
        first
        + warp_path(a[first[0] : last[0]], b[first[1] : last[1]], warping, nth_of(progress, n, len(edges)))
        for n, (first, last) in enumerate(pairwise([*edges, end]))
    ]
    return np.concatenate(pieces)


def _ends(track: Track, part: str = WHOLE_BODY) -> Floats:
    """Hands, feet and head as seen from the hips (on other rigs, a spread of points), and the hips' rise."""
    if part != WHOLE_BODY:
        return smoothed(end_points(track, part), _JITTER * track.rate)
    points = posture(track)
    if track.body.is_human:
        points = track.of([role for role in _ENDS if track.body.has(role)])
    rise = track.travel[:, None] * (0, 1, 0)
    return smoothed(np.concatenate([points, rise], axis=1), _JITTER * track.rate)


def _velocities(points: Floats) -> Floats:
    """The paper's features: a row of velocities for each frame, scaled so that the greatest is 1."""
    rows = flat(velocity(points, 1))
    return rows / max(float(lengths(rows).max()), _ROUNDING)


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
