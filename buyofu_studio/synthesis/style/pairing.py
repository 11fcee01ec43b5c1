"""The slow half of a blend: everything about two takes that no slider changes."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.retargeting.retarget import Transfer
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.synthesis.style.aligning import align
from buyofu_studio.synthesis.style.anatomy import Carrier, carrier_of, parts_of_joints
from buyofu_studio.synthesis.style.course import course_through
from buyofu_studio.synthesis.style.decomposition import (
    RAMP,
    Decomposition,
    decompose,
    keys_between,
    rotations_of,
)
from buyofu_studio.synthesis.style.footing import Footing, footing_of
from buyofu_studio.synthesis.style.landmarks import landmarks
from buyofu_studio.synthesis.style.mix import Alignment, Method, Steps, Stop
from buyofu_studio.synthesis.style.origins import BORROWED, Origins
from buyofu_studio.synthesis.style.structure import following, runs_of

_USUAL = Method()
_SHORTEST_SPARE, _SAME_MOMENT = 0.35, 0.3  # seconds


@dataclass(frozen=True)
class Spare:
    """Frames `start` to `end` of one take, which the other lacks."""

    side: int  # 0 for A and 1 for B
    start: int
    end: int
    frame_a: int  # where in A it begins, or would


@dataclass(frozen=True, eq=False)
class Pair:
    """A as recorded, and B with the same steps. Past halfway, a blend has B's steps: see `led_by_b`."""

    a: Motion
    b: Motion  # on A's skeleton, at A's rate, starting at A's place and facing
    origins: tuple[Origins, Origins]
    method: Method
    alignment: Alignment
    anchors: Ints  # the alignment's, kept as an array
    course: Floats  # for each frame of A, the moment of B that is blended with it
    leads: Floats  # for each frame of A, how much more of the span between two keys B has behind it
    split: tuple[Decomposition, Decomposition]
    gaps: Floats  # (keys, joints, 3) rotation vectors from A's key poses to B's
    apart: Floats  # (keys, 3) from A's path to B's, along the floor, in the carrier's axes
    parts: Ints  # of each joint
    carrier: Carrier | None
    footing: Footing | None  # the paper has none, nor has a rig without two legs
    led_by_b: "Pair | None" = None  # B as recorded and A with its steps, where the two differ in steps

    @property
    def stops(self) -> tuple[Stop, ...]:
        """In the frames of the recordings. A take that only copies the other there has `BORROWED`."""
        return self.recorded(self.alignment)

    @cached_property
    def spares(self) -> tuple[Spare, ...]:
        """A's are kept up to halfway, and B's beyond."""
        shortest, own = _SHORTEST_SPARE * self.a.fps, self.origins[1]
        found = [Spare(0, *span, span[0]) for span in (self.led_by_b or self).origins[0].left_out(shortest)]
        for start, end in own.left_out(shortest):
            frame = np.searchsorted(self.course, own.place_of(np.array(start, float)))
            found.append(Spare(1, start, end, min(int(frame), len(self.a) - 1)))
        return tuple(sorted(found, key=lambda spare: spare.frame_a))

    def recorded(self, alignment: Alignment) -> tuple[Stop, ...]:
        """The stops of an edited `alignment`, in the frames of the recordings."""
        in_a, in_b = (own.frames for own in self.origins)
        return tuple((int(in_a[a]), int(in_b[b])) for a, b in alignment.stops)

    def located(self, stops: Iterable[Stop]) -> Alignment:
        """The reverse of `recorded`."""
        return self.alignment.with_stops(_located(stops, self.origins, self.alignment.path, np.inf))

    def realigned(self, alignment: Alignment, progress: Progress = silent) -> "Pair":
        own = _paired(self.a, self.b, self.origins, self.method, alignment, within(progress, 0, 0.5))
        if (other := self.led_by_b) is None:
            return own
        shared = own.shared_with(other.origins, other.alignment)
        return replace(own, led_by_b=other.realigned(shared, within(progress, 0.5, 1)))

    def shared_with(self, origins: tuple[Origins, Origins], theirs: Alignment) -> Alignment:
        """`theirs`, with this pair's stops wherever the two pairs match the same moments."""
        reach, path = _SAME_MOMENT * self.a.fps, np.rint(self.alignment.path).astype(int)

        def is_ours(stop: Stop) -> bool:
            a, b = origins[0].frames[stop[0]], self.origins[1].frames[path[origins[0].frames[stop[0]]]]
            return BORROWED not in (a, b) and bool(abs(b - stop[1]) <= reach)

        kept = [stop for stop in theirs.stops if not is_ours(stop)]
        return theirs.with_stops(kept + _located(self.stops, origins, theirs.path, reach))


def _located(
    stops: Iterable[Stop], origins: tuple[Origins, Origins], path: Floats, reach: float
) -> list[Stop]:
    """Recorded stops in the cut takes: of a turn that is danced twice, the one within `reach` of `path`."""
    found = []
    for stop in stops:
        in_a, in_b = (own.places_of(frame) for own, frame in zip(origins, stop, strict=True))
        misses = np.abs(path[in_a, None] - in_b)
        if misses.size and misses.min() <= reach:
            row, column = divmod(int(misses.argmin()), len(in_b))
            found.append((int(in_a[row]), int(in_b[column])))
    return found


def pair_up(
    a: Motion, b: Motion, method: Method = _USUAL, progress: Progress = silent, *, steps: Steps = ((), ())
) -> Pair:
    """Raises `BuyofuError` for marker recordings, single frames and rigs that cannot be matched."""
    for motion in (a, b):
        rotations_of(motion)
        if len(motion) < 2:
            raise BuyofuError(tr("Blending needs at least two frames of each take."))
    progress(0)
    recorded, b = len(b), _placed(_at_rate(_on_rig(b, a), a.fps), a)
    scale = len(b) / recorded
    steps = steps[0], [(round(start * scale), round(end * scale), code) for start, end, code in steps[1]]
    cut_b = cut_a = None
    if method.by_steps and not method.as_published:
        cut_b, cut_a = runs_of(a, b, steps, within(progress, 0.05, 0.25))
    else:
        steps = (), ()
    report = within(progress, 0.25, 1 if cut_a is None and cut_b is None else 0.65)
    follower, origins_b, marks = _follower(a, b, cut_b, steps, within(report, 0, 0.2))
    alignment = align(a, follower, method, marks, within(report, 0.2, 0.6))
    pair = _paired(a, follower, (Origins.uncut(len(a)), origins_b), method, alignment, within(report, 0.6, 1))
    if cut_a is None and cut_b is None:
        return pair
    follower, origins_a, marks = _follower(b, a, cut_a, (steps[1], steps[0]), within(progress, 0.65, 0.7))
    alignment = align(
        follower, b, method, [(in_a, in_b) for in_b, in_a in marks], within(progress, 0.7, 0.85)
    )
    origins = origins_a, Origins.uncut(len(b))
    alignment = pair.shared_with(origins, alignment)
    return replace(pair, led_by_b=_paired(follower, b, origins, method, alignment, within(progress, 0.85, 1)))


def _follower(
    leader: Motion, other: Motion, runs: Ints | None, steps: Steps, progress: Progress
) -> tuple[Motion, Origins, list[Stop]]:
    if runs is None:
        return other, Origins.uncut(len(other)), landmarks(np.array([[0, len(leader), 0, len(other)]]), steps)
    cut, origins = following(leader, other, runs, progress)
    return _placed(cut, leader), origins, landmarks(runs, steps)


def _paired(
    a: Motion,
    b: Motion,
    origins: tuple[Origins, Origins],
    method: Method,
    alignment: Alignment,
    progress: Progress,
) -> Pair:
    ramp, path = (0, None) if method.as_published else (RAMP, alignment.path)
    keys = keys_between(a, b, alignment.anchors, course_through(alignment.anchors, path))
    course, numbers = course_through(keys, path), np.arange(len(keys))
    places_a = np.interp(np.arange(len(a)), keys[:, 0], numbers)
    places_b = np.interp(np.arange(len(b)), course, places_a)
    split = (
        decompose(a, keys[:, 0], places_a, ramp, within(progress, 0, 0.35)),
        decompose(b, keys[:, 1], places_b, ramp, within(progress, 0.35, 0.7)),
    )
    poses_a, poses_b = (rotations_of(half.poses) for half in split)
    carrier, apart = carrier_of(a), np.zeros((len(keys), 3))
    if carrier:
        apart += b.translations[keys[:, 1], carrier.slot] - a.translations[keys[:, 0], carrier.slot]
        apart -= np.outer(apart @ carrier.up, carrier.up)
    return Pair(
        a,
        b,
        origins,
        method,
        alignment,
        alignment.anchors,
        course,
        leads=np.interp(course, keys[:, 1], numbers) - places_a,
        split=split,
        gaps=quaternions.to_rotation_vectors(quaternions.multiply(quaternions.inverse(poses_a), poses_b)),
        apart=apart,
        parts=parts_of_joints(a),
        carrier=carrier,
        footing=None if method.as_published else footing_of(a, b, keys, course, within(progress, 0.7, 1)),
    )


def _on_rig(motion: Motion, onto: Motion) -> Motion:
    own, other = motion.skeleton, onto.skeleton
    if (own.names, own.parents) == (other.names, other.parents) and np.array_equal(
        own.sliding, other.sliding
    ):
        fixed = np.array(own.parents) >= 0
        if (
            np.allclose(own.offsets[fixed], other.offsets[fixed], atol=1e-4 * onto.body.height)
            and motion.body.up == onto.body.up
        ):
            return replace(motion, skeleton=other, given_body=onto.body)
    return replace(Transfer(motion, onto).of(0, len(motion)), given_body=onto.body)


def _at_rate(motion: Motion, fps: float) -> Motion:
    count = max(2, round((len(motion) - 1) * fps / motion.fps) + 1)
    if count == len(motion):
        return replace(motion, fps=fps)
    frames = np.linspace(0, len(motion) - 1, count)
    frames[1:] = np.maximum(frames[1:], motion.first_danced_frame)
    return motion.at(frames, fps)


def _placed(motion: Motion, like: Motion) -> Motion:
    """`motion` moved over the floor and turned, to start where `like` does."""
    (place, heading), (wanted_place, wanted_heading) = _start(motion), _start(like)
    up, carrier = np.array(like.body.up), carrier_of(motion)
    joint, own_up = (carrier.joint, carrier.up) if carrier else (0, up)
    turn = quaternions.from_rotation_vectors(own_up * (wanted_heading - heading))
    rotations, translations = rotations_of(motion).copy(), motion.translations.copy()
    rotations[:, joint] = quaternions.multiply(turn, rotations[:, joint])
    if carrier:
        wanted_place = wanted_place + up * ((place - wanted_place) @ up)
        pivot, goal = (np.array([place, wanted_place]) - carrier.origin) @ carrier.axes
        translations[:, carrier.slot] = goal + quaternions.rotate(turn, translations[:, carrier.slot] - pivot)
    return replace(motion, translations=translations, rotations=rotations)


def _start(motion: Motion) -> tuple[Floats, float]:
    points = motion.points(np.array([motion.first_danced_frame]))
    return points[0, motion.body.roles["pelvis"]], float(motion.body.heading(motion.body.to_stage(points))[0])
