"""One dance from stretches of recordings, each carrying on from where the last one ended."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import accumulate, pairwise

import numpy as np
from scipy.interpolate import CubicSpline

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.retargeting.mirror import reflection
from buyofu_studio.motion.retargeting.retarget import Transfer, is_same_skeleton
from buyofu_studio.numerics.arrays import unit
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.synthesis.joins import joined
from buyofu_studio.synthesis.placing import Stagehand, turns_of


@dataclass(frozen=True)
class Step:
    """Frames `start` to `end` of a take, end exclusive."""

    motion: Motion
    start: int
    end: int
    mirrored: bool = False
    tempo: float = 1.0
    take_name: str = ""  # for errors

    @property
    def seconds(self) -> float:
        return (self.end - self.start) / self.motion.fps / self.tempo

    def runs_into(self, other: "Step") -> bool:
        """The dancer went straight on to `other`, so there is nothing to join."""
        return replace(self, start=self.end, end=other.end) == other


def compose(steps: Sequence[Step], progress: Progress = silent) -> tuple[Motion, list[int]]:
    """The steps on the skeleton and at the rate of the first, and the frames that bound them."""
    base = steps[0].motion
    if markers := next((step for step in steps if step.motion.rotations is None), None):
        message = tr("{take} is a take of markers; composing needs a skeleton.", take=markers.take_name)
        raise BuyofuError(message)
    bounds = [0, *accumulate(max(1, round(step.seconds * base.fps)) for step in steps)]
    firsts = [n for n in range(len(steps)) if n == 0 or not steps[n - 1].runs_into(steps[n])]
    stagehand, cutter = Stagehand(base), cache(cutter_for)
    runs: list[Motion] = []
    for first, after in pairwise([*firsts, len(steps)]):
        progress(0.3 * first / len(steps))
        step, end, count = steps[first], steps[after - 1].end, bounds[after] - bounds[first]
        # A calibration pose is no part of a dance, but a take that is given back keeps it.
        start = step.start
        if len(firsts) > 1 or count != end - start:
            start = min(max(start, step.motion.first_danced_frame), end - 1)
        try:
            cut = cutter(step.motion, base, mirrored=step.mirrored)
        except BuyofuError as error:
            raise BuyofuError(tr("{take}: {message}", take=step.take_name, message=error)) from error
        run = retimed(cut(start, end), count, base.fps)
        runs.append(stagehand.following(runs[-1], run) if runs else run)
    whole = Motion(
        base.skeleton,
        base.fps,
        np.concatenate([run.translations for run in runs]),
        np.concatenate([turns_of(run) for run in runs]),
        given_body=base.body,
    )
    joins = [bounds[first] for first in firsts[1:]]
    return joined(whole, joins, bounds, stagehand, within(progress, 0.3, 1)), bounds


def cutter_for(motion: Motion, base: Motion, *, mirrored: bool) -> Callable[[int, int], Motion]:
    """Gives stretches of `motion` on the skeleton and floor of `base`."""
    if motion is base and not mirrored:
        return motion.cut
    if mirrored or not is_same_skeleton(motion.skeleton, base.skeleton) or motion.body.up != base.body.up:
        return Transfer(reflection(motion) if mirrored else motion, base).of
    stagehand, lift = (
        Stagehand(base),
        np.array([0, base.body.floor - motion.body.floor, 0]) / base.body.height,
    )
    return lambda start, end: stagehand.moved(replace(motion.cut(start, end), given_body=base.body), lift)


def retimed(motion: Motion, count: int, fps: float) -> Motion:
    """`motion` in `count` frames, along splines: straight lines would jerk at every recorded frame."""
    frames = np.linspace(0, len(motion) - 1, count)
    if len(motion) == count:
        return replace(motion, fps=fps)
    if len(motion) == 1:
        return motion.at(frames, fps)
    translations, rotations = (
        CubicSpline(np.arange(len(motion)), values, bc_type="natural")(frames).astype(np.float32)
        for values in (motion.translations, quaternions.continuous(turns_of(motion)))
    )
    return replace(motion, fps=fps, translations=translations, rotations=unit(rotations))
