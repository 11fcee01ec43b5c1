"""Generating a sequence of hand shapes, recorded or not."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.motion.channels import Channels
from buyofu_studio.motion.hands.limits import intersections
from buyofu_studio.notation.codes import LONGEST_NAME
from buyofu_studio.notation.score import LONGEST_MINUTES
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.markov.state_tying import BEFORE, NOW, Context
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.synthesis.gesture.easing import eased
from buyofu_studio.synthesis.gesture.model import GestureModel
from buyofu_studio.synthesis.gesture.shapes import (
    BENT,
    FASTEST,
    FINGER_STATES,
    OTHER,
    SLOWEST,
    STREAM_TITLES,
    Shape,
    Step,
    shape_named,
)
from buyofu_studio.synthesis.gesture.timing import Passage, timed, trajectory


@dataclass(frozen=True)
class Gesture:
    channels: Channels
    labels: tuple[tuple[int, int, str], ...]  # one for each step, named as it was typed
    crossings_before: int  # fingers passing through each other; 0 where the channels are not angles
    crossings_after: int


def generate(
    model: GestureModel,
    steps: Sequence[Step],
    *,
    shapes: Sequence[Shape] = (),
    speed: float = 1.0,
    natural: bool | None = None,
    progress: Progress = silent,
) -> Gesture:
    """`shapes` add to the model's or overrule them. `speed` leaves alone the steps that have a duration.

    With `natural`, joint angles are kept within their limits and fingers out of each other. That is
    the default unless the model was trained as published.
    """
    if not steps:
        raise BuyofuError(tr("The sequence is empty."))
    if not SLOWEST <= speed <= FASTEST:
        raise BuyofuError(tr("The speed must be between {low:g} and {high:g}.", low=SLOWEST, high=FASTEST))
    casts = {name: _cast(model, _shape(name, model, shapes)) for name in dict.fromkeys(s.name for s in steps)}
    passages: list[Passage] = []
    for step, contexts in zip(steps, _contexts(model, [casts[step.name] for step in steps]), strict=True):
        progress(0.2 * len(passages) / len(steps))
        frames = None if step.seconds is None else max(round(step.seconds * model.layout.fps), 1)
        passages.append(timed(model.tied.states_of(contexts), _durations(model, contexts), frames, speed))
    bounds = [0, *accumulate(passage.frames for passage in passages)]
    if bounds[-1] > 60 * LONGEST_MINUTES * model.layout.fps:
        raise BuyofuError(tr("A gesture can last at most {limit} minutes.", limit=LONGEST_MINUTES))
    channels = replace(model.layout, values=trajectory(passages).astype(np.float32))
    progress(0.3)
    before = after = intersections(channels) if channels.are_angles else 0
    if (not model.as_published if natural is None else natural) and channels.are_angles:
        channels = eased(channels, within(progress, 0.3, 0.9))
        after = intersections(channels)
    labels = tuple((*span, step.name) for span, step in zip(pairwise(bounds), steps, strict=True))
    return Gesture(channels, labels, before, after)


def _shape(name: str, model: GestureModel, shapes: Sequence[Shape]) -> Shape:
    known = (*shapes, *model.shapes)
    if not (shape := shape_named(name, known)):
        names = ", ".join(f"“{name}”" for name in dict.fromkeys(shape.title for shape in known))
        raise BuyofuError(
            tr("There is no shape “{name}”. There are {names}.", name=name[:LONGEST_NAME], names=names)
        )
    # An alias that only the model knows still leads to the newer description.
    return shape_named(shape.name, known) or shape


def _cast(model: GestureModel, shape: Shape) -> list[int]:
    """For each stream, the recorded label that answers the trees' questions for `shape`.

    Of those in which the finger does the same, it is the one most like `shape` in the other fingers.
    """

    def unlikeness(number: int) -> tuple[bool, float, bool, int]:
        label = model.labels[number]
        pairs = [pair for pair in zip(shape.fingers, label.shape.fingers, strict=True) if pair[0] != pair[1]]
        distance = sum(1 if BENT in pair else 0.25 for pair in pairs)
        return label.shape.name != shape.name, distance, not label.is_held, -label.count

    if model.streams == (OTHER,) and shape.name not in model.recorded:
        raise BuyofuError(
            tr("“{name}” was never recorded, and no channel belongs to a finger.", name=shape.title)
        )
    likeliest_first, cast = sorted(range(len(model.labels)), key=unlikeness), []
    for stream in model.streams:
        able = likeliest_first
        if stream in FINGERS:
            finger = FINGERS.index(stream)
            able = [n for n in able if model.labels[n].shape.fingers[finger] == shape.fingers[finger]]
            if not able:
                message = tr(
                    "“{name}” needs the {finger} {state}, which no recording shows.",
                    name=shape.title,
                    finger=tr(STREAM_TITLES[stream]),
                    state=tr(FINGER_STATES[shape.fingers[finger]]),
                )
                raise BuyofuError(message)
        cast.append(able[0])
    return cast


def _contexts(model: GestureModel, casts: Sequence[list[int]]) -> list[list[Context]]:
    """By step and stream."""
    befores = [[model.labels[number].usual_before for number in casts[0]], *casts[:-1]]
    afters = [*casts[1:], [model.labels[number].usual_after for number in casts[-1]]]
    return [list(zip(*three, strict=True)) for three in zip(befores, casts, afters, strict=True)]


def _durations(model: GestureModel, contexts: Sequence[Context]) -> tuple[Floats, Floats]:
    """The fingers share their timing, which is set by those that have somewhere to go."""
    moving = [context for context in contexts if context[BEFORE] != context[NOW]] or contexts
    means, variances = np.mean([model.tied.durations.of(context) for context in moving], axis=0)
    return means, variances
