"""The method `stops`: a movement's speed is a Gaussian, and a stop is where one gives way to the next."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.end_points import end_points
from buyofu_studio.motion.features import posture, smoothed, speeds
from buyofu_studio.motion.hands.conversions import hand_motion
from buyofu_studio.motion.parts import HAND_SIDES, PARTS
from buyofu_studio.motion.track import Track, track_of
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.cutting.edges import spaced_edges
from buyofu_studio.numerics.cutting.gaussian_mixture import Mixture, fit_mixture
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.segmentation import matching
from buyofu_studio.segmentation.cutting import repeats_of
from buyofu_studio.segmentation.limbs import method as limbs
from buyofu_studio.segmentation.limbs.paths import has_part, paths_of
from buyofu_studio.segmentation.proposal import Example, Proposal, ProposedTier, Span
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.similarity.traces import trace_of

_RATE = 30.0
_JITTER = 0.03  # seconds
_AT_REST = 0.02  # body heights per second
_BLUR, _SHORTEST = 0.07, 0.1  # each is multiplied by the scale


@dataclass(frozen=True, eq=False)
class SpeedFit:
    """Sample `n` is the moment `n / rate` seconds into the take. Speeds are in body heights per second."""

    rate: float
    speed: Floats
    fit: Floats
    mixture: Mixture


def speed_fit(motion: Motion, settings: Settings, progress: Progress = silent) -> SpeedFit:
    """The speed of `settings.part` around the hips. Raises `BuyofuError` if the take lacks that part."""
    if side := HAND_SIDES.get(settings.part):
        motion, settings = hand_motion(motion, side), replace(settings, part=WHOLE_BODY)
    return _fitted(_track(motion, settings, within(progress, 0, 0.6)), settings, within(progress, 0.6, 1))


def propose(motion: Motion, settings: Settings, progress: Progress = silent) -> Proposal:
    """One gapless tier for `settings.part`. A segment's confidence is the depth of its shallower stop."""
    track, scale = _track(motion, settings, within(progress, 0, 0.3)), settings.scale_for(motion.seconds)
    fit = _fitted(track, settings, within(progress, 0.3, 0.5))
    usual = 0 if settings.count or settings.as_published else _SHORTEST * scale
    shortest = usual if settings.shortest is None else settings.shortest
    crossings = np.rint(fit.mixture.crossings).astype(int).tolist()
    edges = np.array(spaced_edges(crossings, len(track), shortest * track.rate))
    starts = (edges[:-1] * (motion.fps / track.rate) + 1e-6).astype(int).tolist()
    bounds = list(pairwise([*starts, len(motion)]))
    if settings.as_published:
        groups = list(range(len(bounds)))
    elif settings.part == WHOLE_BODY:
        trace = trace_of(motion, WHOLE_BODY, progress=within(progress, 0.5, 0.7))
        groups = repeats_of(trace, [*starts, len(motion)], settings, within(progress, 0.7, 1)).groups.tolist()
    else:
        paths = paths_of(motion, progress=within(progress, 0.5, 0.7))
        tier = limbs.sorted_tier(paths, settings.part, bounds, settings, within(progress, 0.7, 1))
        groups = [span.group for span in tier.spans]
    spans = (
        Span(start, end, group, round(float(trust), 3))
        for (start, end), group, trust in zip(bounds, groups, _confidence(fit.speed, edges), strict=True)
    )
    return Proposal(settings, (ProposedTier(tuple(spans), settings.part),))


def match_groups(
    motion: Motion,
    tier: ProposedTier,
    settings: Settings,
    examples: Sequence[Example],
    progress: Progress = silent,
) -> dict[int, int]:
    """Known codes are judged on the tier's part, as its repeats were."""
    match = matching.match_groups if tier.part == WHOLE_BODY else limbs.match_groups
    return match(motion, tier, settings, examples, progress)


def _track(motion: Motion, settings: Settings, progress: Progress) -> Track:
    part = PARTS[settings.part]
    if settings.part != WHOLE_BODY and not has_part(motion.body, settings.part):
        raise BuyofuError(
            tr('The part "{part}" was not recognised in this take. Try the whole body.', part=tr(part.title))
        )
    return track_of(motion, min(motion.fps, max(_RATE, (settings.count or 0) / motion.seconds)), progress)


def _fitted(track: Track, settings: Settings, progress: Progress) -> SpeedFit:
    if settings.as_published:
        points = end_points(track, settings.part)
    else:
        points = posture(track) if settings.part == WHOLE_BODY else track.of(PARTS[settings.part].roles)
        points = smoothed(points, _JITTER * track.rate)
    speed = speeds(points, track.rate).mean(axis=1)
    blur = _BLUR * settings.scale_for(len(track) / track.rate) * track.rate
    mixture = fit_mixture(speed, blur, count=settings.count, rest=_AT_REST, progress=progress)
    return SpeedFit(track.rate, speed, mixture.curve(len(speed)).astype(speed.dtype), mixture)


def _confidence(speed: Floats, edges: Ints) -> Floats:
    at_edges = np.array([0, *speed[edges[1:-1]], 0])
    peaks = np.maximum.reduceat(speed, edges[:-1]) + _AT_REST
    depth: Floats = np.clip(1 - np.maximum(at_edges[:-1], at_edges[1:]) / peaks, 0, 1)
    return depth
