"""Smoothing the joins of a composed dance.

The jump in pose and in velocity at a join is shared out over both sides of it, as an offset that fades.
Each fade is lengthened until the body accelerates little more than it does in the steps themselves.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.ndimage import gaussian_filter1d

from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats, Ints, lengths, unit
from buyofu_studio.numerics.interpolation import smoothstep
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import Progress, nth_of, within
from buyofu_studio.synthesis.footing import feet_of, footed, span_of
from buyofu_studio.synthesis.placing import Stagehand, turns_of

_ALLOWED = 1.3  # peak acceleration at a join, to that of its steps
_GENTLE = 0.2  # body heights per second squared: always allowed, since a held pose has none at all
_SHORTEST_FADE = 0.12  # seconds, on each side
_FADE_PER_GAP = 0.5  # seconds on each side for a gap of one body height; it grows as the square root
_GROWTH, _TRIES = 1.4, 8
_VELOCITY_SHARE = 0.6  # of the fade: held for longer, a difference of velocity swings the limbs out
_CALMING = 0.04  # of what a fade has grown by: the width of the blur that goes with it
_BLOCK = 4096


@dataclass(frozen=True)
class _Space:
    """How to subtract and add values, so that places and rotations are joined alike."""

    minus: Callable[[Floats, Floats], Floats]
    plus: Callable[[Floats, Floats], Floats]


_PLACES = _Space(np.subtract, np.add)
_TURNS = _Space(
    lambda a, b: quaternions.to_rotation_vectors(quaternions.multiply(a, quaternions.inverse(b))),
    lambda a, step: unit(quaternions.multiply(quaternions.from_rotation_vectors(step), a)),
)


def joined(
    motion: Motion, joins: Sequence[int], bounds: Sequence[int], stagehand: Stagehand, progress: Progress
) -> Motion:
    """`motion` without the jump before each frame of `joins`. `bounds` are the frames between its steps."""
    if not joins:
        return motion
    at, edges = np.array(joins), np.array(bounds)
    own = _accelerations(motion, within(progress, 0, 0.1))
    own[np.r_[at - 1, at]] = 0
    peaks = np.array([own[start:end].max() for start, end in pairwise(bounds)])
    # A fade may reach beyond its two steps, where the dance is entitled to its own peaks.
    later = np.searchsorted(edges, at)
    limits = np.maximum(np.maximum(peaks[later - 1], peaks[later]), _GENTLE)
    entitled, feet = np.repeat(peaks, np.diff(edges)), feet_of(motion)

    def attempt(fades: Floats, report: Progress) -> tuple[Motion, Floats]:
        made = _faded(motion, at, fades, within(report, 0, 0.4))
        made = _calmed(made, at, fades, _CALMING * (fades - shortest))
        made = footed(made, feet, at, fades, stagehand)
        found = _accelerations(made, within(report, 0.6, 1))
        spans = (span_of(join, fade, len(motion)) for join, fade in zip(at, fades, strict=True))
        ratios = [
            (found[s] / np.maximum(entitled[s], limit)).max() for s, limit in zip(spans, limits, strict=True)
        ]
        return made, np.array(ratios)

    gaps = lengths(motion.points(at) - motion.points(at - 1))[:, list(motion.body.members)].max(axis=1)
    fades = motion.fps * np.maximum(_FADE_PER_GAP * np.sqrt(gaps / motion.body.height), _SHORTEST_FADE)
    fades = shortest = np.maximum(fades, 2)
    best, least = fades, np.full(len(at), np.inf)
    for index in range(_TRIES):
        made, ratios = attempt(fades, nth_of(within(progress, 0.1, 0.9), index, _TRIES))
        if ratios.max() <= _ALLOWED:
            return made
        # A longer fade blurs the steps, so it has to earn its place.
        better = (ratios <= _ALLOWED) | (ratios < 0.97 * least)
        best, least = np.where(better, fades, best), np.where(better, ratios, least)
        fades = np.where(ratios > _ALLOWED, fades * _GROWTH, fades)
    return attempt(best, within(progress, 0.9, 1))[0]


def _faded(motion: Motion, joins: Ints, fades: Floats, progress: Progress) -> Motion:
    translations, rotations = motion.translations.copy(), turns_of(motion).copy()
    ends = [*joins[1:], len(motion)]
    for index, (join, end, fade) in enumerate(zip(joins, ends, fades, strict=True)):
        progress(index / len(joins))
        for values, space in ((translations, _PLACES), (rotations, _TURNS)):
            _close(values, space, join, fade, is_lone=end == join + 1)
    return replace(motion, translations=translations, rotations=rotations)


def _close(values: Floats, space: _Space, join: int, fade: float, *, is_lone: bool) -> None:
    """Take out, in place, the jump before frame `join`. A lone frame after it has no velocity of its own."""

    def velocities() -> tuple[Floats, Floats]:
        before = space.minus(values[join - 1], values[max(join - 2, 0)])
        after = before if is_lone else space.minus(values[join + 1], values[join])
        return before if join > 1 else after, after

    span = span_of(join, fade, len(values))
    time = (np.arange(span.start, span.stop) - join + 0.5)[:, None, None]
    before, after = velocities()
    gap = space.minus(space.plus(values[join], -after / 2), space.plus(values[join - 1], before / 2))
    share = np.clip(0.5 + time / (2 * fade), 0, 1)
    values[span] = space.plus(values[span], gap * (smoothstep(share) - (time > 0)))
    before, after = velocities()
    reach = _VELOCITY_SHARE * fade
    # The parabola that rounds off a corner: the least peak acceleration that will do.
    values[span] = space.plus(
        values[span], (after - before) * np.maximum(reach - np.abs(time), 0) ** 2 / (4 * reach)
    )


def _calmed(motion: Motion, joins: Ints, fades: Floats, widths: Floats) -> Motion:
    """Blurred about the joins. A changed pose can magnify a step's own jolts, however long the fade."""
    translations, rotations = motion.translations.copy(), turns_of(motion).copy()
    for join, fade, width in zip(joins, fades, widths, strict=True):
        if width > 0:
            span = span_of(join, fade, len(motion))
            time = (np.arange(span.start, span.stop) - join + 0.5)[:, None, None]
            share = np.cos(np.pi / 2 * np.clip(time / fade, -1, 1)) ** 2
            rotations[span] = quaternions.continuous(rotations[span])
            for values in (translations[span], rotations[span]):
                values += share * (_blurred(values, width) - values)
            rotations[span] = unit(rotations[span])
    return replace(motion, translations=translations, rotations=rotations)


def _blurred(values: Floats, width: float) -> Floats:
    """Under a Gaussian, with the velocity at each end carried on beyond it."""
    margin = int(4 * width) + 1
    padded = np.pad(values, ((margin, margin), (0, 0), (0, 0)), "reflect", reflect_type="odd")
    blurred: Floats = gaussian_filter1d(padded, width, axis=0)[margin:-margin]
    return blurred


def _accelerations(motion: Motion, progress: Progress) -> Floats:
    """In each frame, the greatest of any point of the body, in body heights per second squared."""
    found = np.zeros(len(motion))
    for start in range(1, len(motion) - 1, _BLOCK):
        progress(start / len(motion))
        points = motion.points(slice(start - 1, start + _BLOCK + 1))[:, list(motion.body.members)]
        found[start : start + len(points) - 2] = lengths(np.diff(points, 2, axis=0)).max(axis=1)
    return found * motion.fps**2 / motion.body.height
