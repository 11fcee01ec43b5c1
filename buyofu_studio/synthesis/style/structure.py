"""Matching two performances step against step, where one dancer does steps or turns that the other does not.

One dancer leads, and is left as recorded. The other is cut and joined to do the same steps as often.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from buyofu_studio.motion import Motion
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.numerics.arrays import Floats, Ints, lengths
from buyofu_studio.numerics.time_warping.dtw_with_jumps import ALONE, Prices, followed
from buyofu_studio.progress import Progress, nth_of
from buyofu_studio.similarity.likeness import LOOSE_REPEAT, SAME_STEP, UNRELATED
from buyofu_studio.similarity.occurrences import occurrences
from buyofu_studio.similarity.traces import RATE, Trace, trace_of
from buyofu_studio.synthesis.composing import Step, compose
from buyofu_studio.synthesis.placing import turns_of
from buyofu_studio.synthesis.style.anatomy import LEGS, PELVIS, parts_of_joints
from buyofu_studio.synthesis.style.mix import CodedStep, Steps
from buyofu_studio.synthesis.style.origins import BORROWED, Origins

# Prices are in seconds of unrelated movement.
_BREAK = 0.25  # for parting, and again for meeting
_WITHIN_A_STEP = 1.0  # more for doing so inside a coded step
_BEND, _DISTANCE = 0.1, 0.05  # for each second
_OTHER_CODE, _SAME_CODE = 2 * UNRELATED, 0.5  # a distance, and a share of one
_GOOD_MATCHES = 25  # the percentile of the leader's best distances that stands for a good match
_LEAST_SHARED = 1.0  # seconds: less is chance
_SHORTEST, _LONGEST_LEAD_IN = 0.4, 1.5  # seconds: less is no step, and at an end of a take is stretched over
_MOST_CELLS = 100_000_000  # of a byte each: two takes of eleven minutes
_STANDING = 0.04  # body heights that ankles and hips may move while a dancer stands
_NO_CODE = -1


def runs_of(a: Motion, b: Motion, steps: Steps, progress: Progress) -> tuple[Ints | None, Ints | None]:
    """How B follows A, and how A follows B, as `followed` gives it but in frames. None needs no cut.

    The two have one skeleton and one rate. Takes that have nothing in common are not cut either.
    """
    if not a.body.is_human or a.seconds * b.seconds * RATE**2 > _MOST_CELLS:
        return None, None
    if not {code for *_, code in steps[0]} & {code for *_, code in steps[1]}:
        steps = (), ()
    ways = (a, b, steps), (b, a, (steps[1], steps[0]))
    found = [_runs(*way, (), nth_of(progress, index, 4)) for index, way in enumerate(ways)]
    if min(np.diff(_shared(runs)[:, :2]).sum() for runs in found) < _LEAST_SHARED * a.fps:
        return None, None

    def is_whole(index: int) -> bool:
        return bool(found[index].tolist() == [[0, len(ways[index][0]), 0, len(ways[index][1])]])

    # A step that one dancer really lacks is skipped when the other leads. If not, it is a matter of style.
    if (is_whole(0) or is_whole(1)) and ALONE in np.concatenate(found)[:, 2]:
        return None, None
    for index, squeezed in enumerate([_squeezed(found[n], found[1 - n], a.fps) for n in range(2)]):
        if squeezed:
            found[index] = _runs(*ways[index], squeezed, nth_of(progress, 2 + index, 4))
    return None if is_whole(0) else found[0], None if is_whole(1) else found[1]


def _shared(runs: Ints) -> Ints:
    shared: Ints = runs[runs[:, 2] != ALONE]
    return shared


def _squeezed(runs: Ints, other_way: Ints, fps: float) -> list[tuple[int, int]]:
    """The leader's stretches that are skipped when the other leads, and that here the follower waits out.

    Waiting can be cheaper than parting, where a step starts and ends in one pose, but it would melt the step.
    """
    theirs, count = _shared(other_way), runs[-1, 1]
    tempo = np.diff(theirs[:, 2:]).sum() / np.diff(theirs[:, :2]).sum()
    skipped = Origins(np.concatenate([np.arange(*run[2:]) for run in theirs]), count).left_out(
        _SHORTEST * fps
    )
    return [
        (start, end)
        for start, end in skipped
        if (start > 0 and end < count) or end - start >= _LONGEST_LEAD_IN * fps
        for first, last, own_first, own_last in _shared(runs)
        if first <= start
        and end <= last
        and last - first - tempo * (own_last - own_first) > (end - start) / 2
    ]


def following(leader: Motion, other: Motion, runs: Ints, progress: Progress) -> tuple[Motion, Origins]:
    """`other`, cut and joined. Where it has no such step, it takes the leader's own."""
    pieces, frames = [], []
    for index, (start, end, first, last) in enumerate(runs.tolist()):
        if first == ALONE:
            waits_at = runs[index - 1, 3] - 1 if index else runs[1, 2]
            pieces.append(Step(_copied(leader.cut(start, end), other, waits_at), 0, end - start))
        else:
            pieces.append(Step(other, first, last))
        frames.append(np.full(end - start, BORROWED) if first == ALONE else np.arange(first, last))
    return compose(pieces, progress)[0], Origins(np.concatenate(frames), len(other))


def _copied(step: Motion, other: Motion, frame: int) -> Motion:
    """A gesture made standing is copied from the waist up, so that `other` keeps the stance of that frame."""
    body = step.body
    places = step.points()[:, [body.roles[role] for role in ("pelvis", "left_foot", "right_foot")]]
    if lengths(np.ptp(places, axis=0)).max() > _STANDING * body.height:
        return step
    waiting = other.at(np.full(len(step), float(frame)), step.fps)
    is_below = np.isin(parts_of_joints(step), [*LEGS, PELVIS])[:, None]
    return replace(waiting, rotations=np.where(is_below, turns_of(waiting), turns_of(step)))


def _runs(
    leader: Motion, other: Motion, steps: Steps, alone: Sequence[tuple[int, int]], progress: Progress
) -> Ints:
    """The stretches `alone` are already known to be the leader's only."""
    own, theirs = (trace_of(motion, WHOLE_BODY) for motion in (leader, other))
    barred = np.zeros((len(own.rows), 1), np.float32)
    for stretch in alone:
        barred[slice(*own.samples(*stretch))] = _OTHER_CODE
    (own_codes, own_breaks), (their_codes, their_breaks) = map(_coded, (own, theirs), steps)
    usual = theirs.usual_cost(own.rows)

    def distances(rows: slice) -> Floats:
        apart: Floats = (1 - own.rows[rows] @ theirs.rows.T) / usual + barred[rows]
        if steps[0]:
            codes = own_codes[rows, None]
            judged = np.where(codes == their_codes, _SAME_CODE * np.minimum(apart, UNRELATED), _OTHER_CODE)
            return np.where((codes != _NO_CODE) & (their_codes != _NO_CODE), judged, apart)
        return apart

    surveyed = distances(slice(None, None, len(own.rows) // 256 + 1))
    good = float(np.percentile(surveyed.min(axis=1), _GOOD_MATCHES))
    prices = Prices(LOOSE_REPEAT, _BEND, good, _DISTANCE, own_breaks, their_breaks)
    samples = _without_slivers(followed(distances, prices, progress), len(theirs.rows))
    for run in samples[:0] if steps[0] else samples:
        # A part of a turn is too short to pay for a jump, though the follower dances it elsewhere.
        if run[2] == ALONE and (
            found := occurrences(own.rows[run[0] : run[1]], [theirs], limit=SAME_STEP, most=1)
        ):
            run[2:] = found[0].first, found[0].last
    runs = np.column_stack(
        [_frames(samples[:, :2], own, leader, steps[0]), _frames(samples[:, 2:], theirs, other, steps[1])]
    )
    if not steps[0]:
        for earlier, later in pairwise(runs):
            if ALONE not in (earlier[2], later[2]):
                later[2] = _most_like(
                    other, earlier[3] - 1, later[2], later[3], round(theirs.frames_per_sample)
                )
    danced: Ints = runs[(runs[:, 0] < runs[:, 1]) & ((runs[:, 2] < runs[:, 3]) | (runs[:, 2] == ALONE))]
    return danced


def _without_slivers(runs: Ints, follower: int) -> Ints:
    """Rather than sit out a moment, the follower dances on, or starts early."""
    kept = np.ones(len(runs), bool)
    for index, (start, end, first, _) in enumerate(runs.tolist()):
        if first == ALONE and end - start < _SHORTEST * RATE and len(runs) > 1:
            kept[index] = False
            if index:
                runs[index - 1, 1::2] = end, min(runs[index - 1, 3] + end - start, follower)
            else:
                runs[1, ::2] = start, max(runs[1, 2] - end, 0)
    return runs[kept]


def _coded(trace: Trace, steps: Sequence[CodedStep]) -> tuple[Ints, Floats]:
    """Each sample's code, and this take's half of the price of a break before it."""
    codes, breaks = np.full(len(trace.rows), _NO_CODE), np.full(len(trace.rows) + 1, _BREAK / 2)
    for start, end, code in steps:
        first, last = trace.samples(start, end)
        codes[first:last] = code
        breaks[first + 1 : last] += _WITHIN_A_STEP
    return codes, breaks * RATE


def _frames(samples: Ints, trace: Trace, motion: Motion, steps: Sequence[CodedStep]) -> Ints:
    """A sample that stands for the edge of a step, or of the take, gives that very frame."""
    frames = np.minimum(
        np.rint(np.arange(len(trace.rows) + 1) * trace.frames_per_sample), len(motion) - 1
    ).astype(int)
    for start, end, _ in steps:
        frames[list(trace.samples(start, end))] = start, end
    frames[[0, -1]] = 0, len(motion)
    return np.where(samples == ALONE, ALONE, frames[samples])


def _most_like(motion: Motion, left: int, near: int, end: int, reach: int) -> int:
    """The frame about `near` that best carries on from the frame `left`, so that a turn is whole."""
    turns = turns_of(motion)[:, 1:]
    before = np.arange(max(near - reach, 1), min(near + reach, end - 1) + 1) - 1
    likeness = np.abs(np.einsum("fji,ji->fj", turns[before], turns[left])).sum(axis=1, dtype=float)
    return int(before[likeness.argmax()]) + 1 if len(before) else near
