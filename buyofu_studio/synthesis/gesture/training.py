"""Training a model of a hand on labelled recordings."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr
from buyofu_studio.motion.body_map import FINGERS
from buyofu_studio.motion.channels import Channels
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.numerics.interpolation import rows_at
from buyofu_studio.numerics.markov.state_tying import AFTER, BEFORE, NOW, Question
from buyofu_studio.numerics.markov.trajectory import with_deltas
from buyofu_studio.progress import Progress, silent
from buyofu_studio.synthesis.gesture.describing import PLATEAU, described, is_held
from buyofu_studio.synthesis.gesture.model import NOTHING, STATES, GestureModel, Recorded, streams_of
from buyofu_studio.synthesis.gesture.shapes import BUILT_IN, FINGER_STATES, Shape, shape_named
from buyofu_studio.synthesis.gesture.tied import Example, Stream, fit

Labelled = tuple[Channels, Sequence[tuple[int, int, str]]]  # a label is its first frame, end frame and text

_LONGEST_GAP = 0.5  # seconds between two segments that are still neighbours
_FEW = 3  # examples


@dataclass(frozen=True)
class _Segment:
    before: str | None
    name: str
    after: str | None
    features: Floats


def train(
    recordings: Sequence[Labelled],
    shapes: Sequence[Shape] = BUILT_IN,
    progress: Progress = silent,
    *,
    as_published: bool = False,
) -> GestureModel:
    """A model at the first recording's rate. Raises `BuyofuError` if there is nothing to learn from."""
    recordings = [(channels, labels) for channels, labels in recordings if len(channels) and labels]
    segments = [s for recording in recordings for s in _segments(recording, recordings[0][0], shapes)]
    if not segments:
        raise BuyofuError(tr("There is no labelled hand movement to train on."))
    first = recordings[0][0]
    layout = replace(
        first,
        values=np.zeros((0, len(first.names)), np.float32),
        are_angles=all(channels.are_angles for channels, _ in recordings),
    )
    warnings: list[str] = []
    segments = _long_enough(segments, warnings.append)
    rows = defaultdict(list)
    for segment in segments:
        rows[segment.name].append(segment.features[:, 0])
    known = {shape.name: shape for shape in reversed(shapes)}
    inferred = described(rows, known, layout)
    numbers: dict[str | None, int] = {None: NOTHING} | {name: number for number, name in enumerate(rows)}
    examples = [Example((numbers[s.before], numbers[s.name], numbers[s.after]), s.features) for s in segments]
    labels = tuple(_recorded((known | inferred)[name], numbers[name], examples) for name in rows)
    if few := [f"“{label.shape.title}”" for label in labels if label.count < _FEW]:
        warnings.append(
            tr(
                "Fewer than {count} examples, so the result is rough: {names}.",
                count=_FEW,
                names=", ".join(few),
            )
        )
    if not any(layout.fingers):
        warnings.append(tr("No channel belongs to a finger, so only recorded shapes can be generated."))
    streams = [
        Stream(own, _questions(name, labels, as_published))
        for name, own in streams_of(layout.fingers).items()
    ]
    holds = () if as_published else _holds(examples, labels)
    tied = fit([*examples, *holds], streams, STATES, as_published=as_published, progress=progress)
    return GestureModel(layout, (*shapes, *inferred.values()), labels, tied, tuple(warnings), as_published)


def _segments(recording: Labelled, layout: Channels, shapes: Sequence[Shape]) -> Iterator[_Segment]:
    """With the channels in the order, and at the rate, of `layout`, and shapes under their main names."""
    channels, labels = recording
    if odd := sorted(set(channels.names) ^ set(layout.names)):
        raise BuyofuError(
            tr("The recordings need the same channels, but only some have {names}.", names=", ".join(odd[:6]))
        )
    if not np.isfinite(channels.values).all():
        raise BuyofuError(tr("A recording has values that are not numbers."))
    ratio = layout.fps / channels.fps
    values = channels.at(np.arange(max(round(len(channels) * ratio), 1)) / ratio, layout.fps).values
    features = with_deltas(values[:, [channels.names.index(name) for name in layout.names]])
    labels = sorted((max(a, 0), b, text) for a, b, text in labels if max(a, 0) < min(b, len(channels)))
    main = {text: shape.name for *_, text in labels if (shape := shape_named(text, shapes))}
    names = [main.get(text, text) for *_, text in labels]
    reach = _LONGEST_GAP * channels.fps
    for n, (start, end, _) in enumerate(labels):
        before = names[n - 1] if n and start - labels[n - 1][1] <= reach else None
        after = names[n + 1] if n + 1 < len(labels) and labels[n + 1][0] - end <= reach else None
        first = min(round(start * ratio), len(features) - 1)
        yield _Segment(before, names[n], after, features[first : max(round(end * ratio), first + 1)])


def _long_enough(segments: Sequence[_Segment], warn: Callable[[str], None]) -> list[_Segment]:
    """Each state needs a frame."""
    if short := sum(len(segment.features) < STATES for segment in segments):
        warn(
            tr(
                "{count} segment(s) shorter than {frames} frames were slowed down.",
                count=short,
                frames=STATES,
            )
        )

    def slowed(features: Floats) -> Floats:
        rate = len(features) / STATES
        rows = rows_at(np.concatenate([features, features[-1:]]), np.linspace(0, len(features) - 1, STATES))
        scaled: Floats = rows * (rate ** np.arange(3))[:, None]
        return scaled

    return [s if len(s.features) >= STATES else replace(s, features=slowed(s.features)) for s in segments]


def _recorded(shape: Shape, number: int, examples: Sequence[Example]) -> Recorded:
    own = [example for example in examples if example.context[NOW] == number]
    held = is_held([example.features[:, 0] for example in own])
    before, after = (
        number if held else Counter(example.context[place] for example in own).most_common(1)[0][0]
        for place in (BEFORE, AFTER)
    )
    return Recorded(shape, len(own), held, before, after)


def _holds(examples: Sequence[Example], labels: Sequence[Recorded]) -> Iterator[Example]:
    """Pieces of held shapes, as examples of a shape next to itself.

    From rock to "one" the middle finger goes from rock to rock. A table of labelled rows never shows that,
    and without these pieces the finger would open in order to close again.
    """
    for example in examples:
        (before, now, after), features = example.context, example.features
        start, end = (int(share * len(features)) for share in PLATEAU)
        if labels[now].is_held and end - start >= STATES:
            yield Example((before, now, now), features[:end], is_whole=False)
            yield Example((now, now, now), features[start:end], is_whole=False)
            yield Example((now, now, after), features[start:], is_whole=False)


def _questions(stream: str, labels: Sequence[Recorded], as_published: bool) -> list[Question]:
    """What the finger does, which covers "bent or not", and then which label it is.

    The paper asks only the former, which would leave nothing to ask about channels of no finger.
    """
    groups = []
    if stream in FINGERS:
        states = [label.shape.fingers[FINGERS.index(stream)] for label in labels]
        groups = [(tuple(n for n, own in enumerate(states) if own == key), key) for key in FINGER_STATES]
    if not (as_published and groups):
        groups += [((number,), "") for number in (*range(len(labels)), NOTHING)]
    return [Question(place, *group) for group in groups if group[0] for place in (NOW, BEFORE, AFTER)]
