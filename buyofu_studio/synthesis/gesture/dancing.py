"""Whole-body steps from the models that serve for hands, with parts of the body in place of fingers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.special import softmax

from buyofu_studio.motion import SIDES, Motion
from buyofu_studio.motion.track import turned_about_y
from buyofu_studio.numerics.arrays import Floats, Ints, lengths, unit
from buyofu_studio.numerics.markov.state_tying import AFTER, BEFORE, Context, Question
from buyofu_studio.numerics.markov.trajectory import with_deltas
from buyofu_studio.numerics.rotations import quaternions
from buyofu_studio.progress import Progress, silent
from buyofu_studio.synthesis.composing import retimed
from buyofu_studio.synthesis.footing import feet_of
from buyofu_studio.synthesis.gesture.tied import Example, Stream, fit
from buyofu_studio.synthesis.gesture.timing import timed, trajectory
from buyofu_studio.synthesis.placing import Stagehand, turns_of

_RATE = 40  # frames a second, of the models
_FRAMES_PER_STATE = 3
_FEWEST_STATES, _MOST_STATES = 5, 400
_FEWEST_EXAMPLES = 3  # on each side of a question; fewer would only replay a recording
_UNLIKE = 2.0  # times as far from the most typical occurrence as the others are: another step
_ALIKE = 0.2  # body heights: as far as two dancers of one step can be
_PLANTED = 0.01  # body heights: a foot this much higher than the other bears far less weight
_SETTLING = 0.05  # seconds
_COMPARED = 24  # frames of each occurrence


@dataclass(frozen=True)
class Danced:
    """One occurrence of a step, with the numbers of the codes before it, of its own and after it."""

    motion: Motion
    context: Context


class StepModel:
    """The HMMs of one code, from occurrences that are all on the skeleton and floor of `base`."""

    def __init__(self, base: Motion, occurrences: Sequence[Danced], progress: Progress = silent) -> None:
        self._base, self._stagehand = base, Stagehand(base)
        occurrences = _of_one_kind([replace(o, motion=self._from_centre(o.motion)) for o in occurrences])
        self.seconds = float(np.mean([occurrence.motion.seconds for occurrence in occurrences]))
        states = int(np.clip(self.seconds * _RATE / _FRAMES_PER_STATE, _FEWEST_STATES, _MOST_STATES))
        frames = max(round(self.seconds * _RATE), 2 * states)
        motions = [retimed(occurrence.motion, frames, frames / self.seconds) for occurrence in occurrences]
        model_turns = quaternions.continuous(turns_of(motions[0]))
        examples = [
            Example(occurrence.context, with_deltas(_channels(motion, model_turns)))
            for occurrence, motion in zip(occurrences, motions, strict=True)
        ]
        neighbours = {(place, o.context[place]) for o in occurrences for place in (BEFORE, AFTER)}
        questions = [Question(place, (code,)) for place, code in sorted(neighbours)]
        parts = _parts(base, examples[0].features.shape[2])
        streams = [Stream(np.flatnonzero(parts == part), questions) for part in np.unique(parts)]
        self._tied = fit(examples, streams, states, fewest=_FEWEST_EXAMPLES, progress=progress)

    def generated(self, context: Context) -> Motion:
        """The step between these neighbours, at the rate of `base`."""
        tied, base = self._tied, self._base
        durations = tied.durations.of(context)
        values = trajectory([timed(tied.states_of([context] * len(tied.channels)), durations)])
        sizes = np.cumsum([4 * len(base.skeleton), 3 * len(base.skeleton.sliding)])
        turns, places, feet = np.split(values.astype(np.float32), sizes, axis=1)
        motion = Motion(
            base.skeleton,
            len(values) / self.seconds,
            places.reshape(len(values), len(base.skeleton.sliding), 3) * base.body.height,
            unit(turns.reshape(len(values), -1, 4)),
            given_body=base.body,
        )
        if base.body.is_human:
            motion = self._stagehand.moved(motion, _onto_feet(motion, feet))
        return retimed(motion, max(round(self.seconds * base.fps), 1), base.fps)

    def _from_centre(self, motion: Motion) -> Motion:
        """Starting at the middle of the stage, facing the front."""
        body = self._base.body
        motion = replace(motion, given_body=body)
        staged = body.to_stage(motion.points(slice(0, 1)))
        turn = -float(body.heading(staged)[0])
        shift = -turned_about_y(body.centre(staged)[0], np.array(turn)) * [1, 0, 1]
        return self._stagehand.moved(motion, shift, turn)


def _of_one_kind(occurrences: Sequence[Danced]) -> list[Danced]:
    """Without those unlike the rest: the mean of a turn to the left and one to the right is no turn."""
    body, shares = occurrences[0].motion.body, np.linspace(0, 1, _COMPARED)
    figures = body.to_stage(
        np.array([o.motion.points((shares * (len(o.motion) - 1)).astype(int)) for o in occurrences])
    )
    distances = np.array(
        [lengths(figures - own)[..., list(body.members)].mean(axis=(1, 2)) for own in figures]
    )
    typical = distances.sum(axis=1).argmin()
    usual = np.sort(distances[typical])[(len(figures) - 1) // 2]
    turns = np.array([body.heading(own)[-1] for own in figures])
    alike = (distances[typical] <= max(_UNLIKE * usual, _ALIKE)) & (
        np.abs(turns - turns[typical]) < np.pi / 2
    )
    return list(compress(occurrences, alike))


def _channels(motion: Motion, model_turns: Floats) -> Floats:
    """Quaternions with the signs of `model_turns`, translations in body heights, and the staged feet."""
    turns = quaternions.continuous(turns_of(motion))
    signs = np.where(np.einsum("fji,fji->j", turns, model_turns) < 0, -1, 1)[:, None]
    blocks = [turns * signs, motion.translations / motion.body.height]
    if motion.body.is_human:
        blocks.append(feet_of(motion))
    return np.hstack([block.reshape(len(motion), -1) for block in blocks])


def _parts(base: Motion, channels: int) -> Ints:
    """For each of `_channels`: 1 or 2 in an arm, 3 in the trunk, and 0 in the legs and the travel."""
    roles, parents = base.body.roles, base.skeleton.parents
    tops = {roles.get(f"{side}_shoulder"): part for part, side in enumerate(SIDES, 1)} | {
        roles.get("chest"): 3
    }
    parts: list[int] = []
    for joint, parent in enumerate(parents):
        parts.append(tops.get(joint, parts[parent] if parent >= 0 else 0))
    return np.pad(np.repeat(parts, 4), (0, channels - 4 * len(parts)))


def _onto_feet(motion: Motion, feet: Floats) -> Floats:
    """The shift that puts the standing foot on its own generated path, which mean angles only come near."""
    found = feet_of(motion).reshape(len(motion), -1, 3)
    wanted = feet.reshape(found.shape)
    weights = softmax(-wanted[..., 1] / _PLANTED, axis=1)
    slip = np.diff(wanted - found, axis=0, prepend=(wanted - found)[:1])
    shift = np.cumsum(np.einsum("fp,fpi->fi", weights, slip), axis=0)
    shift[:, 1] = wanted[..., 1].min(axis=1) - found[..., 1].min(axis=1)
    smooth: Floats = gaussian_filter1d(shift, _SETTLING * motion.fps, axis=0, mode="nearest")
    return smooth
