"""The method `auto` on a hand: a segment is the change into a shape, and then its hold."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import cdist

from buyofu_studio.motion import Motion
from buyofu_studio.motion.channels import SPREAD
from buyofu_studio.motion.features import flat, smoothed, speeds
from buyofu_studio.motion.hands.conversions import hand_channels
from buyofu_studio.motion.hands.wiring import wiring_of
from buyofu_studio.motion.parts import HAND_SIDES
from buyofu_studio.numerics.arrays import Bools, Floats, Ints, lengths, unit
from buyofu_studio.numerics.cutting.change_points import Series
from buyofu_studio.progress import Progress, within
from buyofu_studio.segmentation.grouping import numbered
from buyofu_studio.segmentation.hand_rest import Outings, outings_of
from buyofu_studio.segmentation.proposal import Example, Proposal, ProposedTier, Span
from buyofu_studio.segmentation.settings import LEVELS, Settings

# Distances between shapes are in degrees, over all the joints together.
_LEAST_CHANGE = 20.0  # sets the price of a cut
_SLIGHT, _ALIKE = 45.0, 60.0  # too little for a cut, and too little for a new shape
_PRICE, _SHORTEST, _REACH = 0.25, 0.12, 5  # each is multiplied by the scale
_DRIFTING, _ON_THE_WAY = 0.25, 1.3
_TAKING_TURNS, _FEWEST_MOVEMENTS = 0.8, 3
_SAME_WAY = 0.9  # between the unit vectors of two movements from a rest
_BLUR = 0.03  # seconds
_MOVING = 0.1  # of a change's top speed


def propose(motion: Motion, settings: Settings, progress: Progress) -> Proposal:
    poses, scale = _poses(motion, settings.part), settings.scale_for(motion.seconds)
    seconds = _SHORTEST * scale if settings.shortest is None else settings.shortest
    series, shortest = Series(poses), int(np.clip(np.ceil(seconds * motion.fps - 1e-6), 1, len(poses)))
    progress(0.2)
    if settings.count:
        edges = series.cut_into(settings.count, shortest, within(progress, 0.2, 0.8))
    else:
        price = _PRICE * scale**2 / LEVELS["step"] * motion.fps * _LEAST_CHANGE**2
        edges = _holds(poses, series.cut_at_price(price, shortest, round(_REACH * scale * motion.fps)))
    progress(0.8)
    shapes = _shapes(poses, edges)
    groups, rests = _groups(shapes, _ALIKE), np.zeros(len(shapes), bool)
    outings = outings_of(poses, scale * motion.fps, shortest)
    if not settings.count and (regrouped := _about_a_rest(outings, edges)) is not None:
        edges, rests, groups = outings.edges, outings.rests, regrouped
        shapes = _shapes(outings.offsets, edges)
    speed = speeds(smoothed(poses, _BLUR * motion.fps), motion.fps)
    edges = _at_stillness(edges, speed, rests, shortest)
    trust = _confidence(shapes, groups).round(3).tolist()
    spans = map(Span, edges[:-1].tolist(), edges[1:].tolist(), groups.tolist(), trust)
    return Proposal(settings, (ProposedTier(tuple(spans), settings.part),))


def match_groups(
    motion: Motion, tier: ProposedTier, settings: Settings, examples: Sequence[Example], progress: Progress
) -> dict[int, int]:
    """A group takes the code of the example nearest to its shape, if that is as near as its own repeats."""
    takes = dict.fromkeys([motion, *(example.motion for example in examples)])
    poses = {}
    for index, take in enumerate(takes):
        progress(index / len(takes))
        poses[take] = _poses(take, tier.part)
    known = [example for example in examples if example.start < min(example.end, len(example.motion))]
    if not known or not tier.spans:
        return {}
    shapes = np.array([_shape(poses[motion][span.start : span.end]) for span in tier.spans])
    theirs = [_shape(poses[example.motion][example.start : example.end]) for example in known]
    groups = np.array([span.group for span in tier.spans])
    apart = {int(n): cdist(shapes[groups == n], theirs).mean(axis=0) for n in np.unique(groups)}
    return {group: known[row.argmin()].code for group, row in apart.items() if row.min() <= _ALIKE}


def _poses(motion: Motion, part: str) -> Floats:
    """The standard hand's spread and flexion: a glove's other columns may hold anything, even the labels."""
    channels = hand_channels(motion, HAND_SIDES[part])
    return flat(wiring_of(channels, HAND_SIDES[part]).angles(channels.values)[..., SPREAD:])


def _shape(poses: Floats) -> Floats:
    shape: Floats = np.median(poses, axis=0)
    return shape


def _shapes(poses: Floats, edges: Ints) -> Floats:
    return np.array([_shape(poses[start:end]) for start, end in pairwise(edges)])


def _holds(poses: Floats, edges: Ints) -> Ints:
    """`edges` without the stretches that only lead from one shape to the next, or hardly differ from it."""
    while len(edges) > 2:
        shapes = _shapes(poses, edges)
        changes = lengths(np.diff(shapes, axis=0))
        starts, ends = edges[1:-2], edges[2:-1]
        drifts = lengths(poses[(starts + 3 * ends) // 4] - poses[(3 * starts + ends) // 4])
        before, after = changes[:-1], changes[1:]
        passing = before + after < _ON_THE_WAY * lengths(shapes[2:] - shapes[:-2])
        passing &= drifts > _DRIFTING * np.minimum(before, after)
        needless = np.zeros(len(changes), bool)
        needless[np.flatnonzero(passing) + (after < before)[passing]] = True
        if not needless.any():
            needless = changes < _SLIGHT
        if not needless.any():
            break
        # Of two neighbouring cuts only the slighter goes at once, since the other is then to be judged anew.
        sizes = np.pad(np.where(needless, changes, np.inf), 1, constant_values=np.inf)
        edges = np.delete(edges, 1 + np.flatnonzero((sizes[1:-1] < sizes[:-2]) & (sizes[1:-1] <= sizes[2:])))
    return edges


def _groups(shapes: Floats, tolerance: float) -> Ints:
    if len(shapes) == 1:
        return np.zeros(1, int)
    return numbered(fcluster(linkage(shapes, "average"), tolerance, "distance"))


def _about_a_rest(outings: Outings, holds: Ints) -> Ints | None:
    """The groups of `outings`, if the hand makes several movements and seldom goes from one to another."""
    moves, shapes = ~outings.rests, _shapes(outings.offsets, outings.edges)
    middles = (holds[:-1] + holds[1:]) // 2
    moving = moves[np.searchsorted(outings.edges, middles, "right") - 1]
    if moves.sum() < 2 * _FEWEST_MOVEMENTS or len(middles) < 2:
        return None
    groups = np.full(len(moves), -1)
    groups[moves] = _groups(unit(shapes[moves]), _SAME_WAY)
    is_varied = (np.bincount(groups[moves]) > 1).sum() >= _FEWEST_MOVEMENTS
    return numbered(groups) if is_varied and (moving[1:] != moving[:-1]).mean() > _TAKING_TURNS else None


def _at_stillness(edges: Ints, speed: Floats, rests: Bools, shortest: int) -> Ints:
    """Each cut goes back to where its change begins. A return to rest belongs to the movement before it."""
    moved = edges.copy()
    for index in range(1, len(edges) - 1):
        start, now, end = moved[index - 1 : index + 2]
        if rests[index]:
            way = np.arange(now, max(now, min((now + end) // 2, end - shortest)) + 1)
        else:
            way = np.arange(now, min(now, max((start + now) // 2, start + shortest)) - 1, -1)
        slow = speed[way] <= _MOVING * np.maximum.accumulate(speed[way])
        moved[index] = way[slow.argmax() if slow.any() else speed[way].argmin()]
    return moved


def _confidence(shapes: Floats, groups: Ints) -> Floats:
    """Low where a segment is much like its neighbour, or unlike the rest of its group."""
    changes = np.pad(lengths(np.diff(shapes, axis=0)), 1, constant_values=np.inf)
    centres = np.array([shapes[groups == group].mean(axis=0) for group in range(groups.max() + 1)])
    distinct = 1 - np.exp(-((np.minimum(changes[:-1], changes[1:]) / _ALIKE) ** 2))
    confidence: Floats = distinct / (1 + (lengths(shapes - centres[groups]) / _ALIKE) ** 2)
    return confidence.astype(float)
