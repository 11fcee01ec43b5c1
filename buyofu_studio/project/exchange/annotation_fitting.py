"""Making annotations from elsewhere fit a take, and saying what that took."""

from collections.abc import Callable
from dataclasses import replace

from buyofu_studio.formats.annotations import Annotation, AnnotationTier
from buyofu_studio.i18n import tr
from buyofu_studio.notation.codes import LONGEST_NAME, storable
from buyofu_studio.project.commands.labels import name_from

Warn = Callable[[str], None]
MOST_LAYERS = 50


def fitted(tier: AnnotationTier, frame_count: int, warn: Warn) -> list[AnnotationTier]:
    """`tier` within the take, then as many more of its name as its overlapping annotations need."""
    kept = (_named(inside, warn) for each in tier.annotations if (inside := _inside(each, frame_count, warn)))
    layers: list[list[Annotation]] = [[]]
    for each in sorted(kept, key=lambda each: each.start):
        layer = next((layer for layer in layers if not layer or layer[-1].end <= each.start), None)
        if layer is None and len(layers) == MOST_LAYERS:
            warn(tr("{place}: left out, as it overlaps {count} others", place=each.place, count=MOST_LAYERS))
            continue
        if layer is None:
            layers.append(layer := [])
        if layer is not layers[0]:
            other = layers[0][-1].place
            warn(tr("{place}: put in a further tier, as it overlaps {other}", place=each.place, other=other))
        layer.append(each)
    return [replace(tier, annotations=tuple(layer)) for layer in layers]


def _inside(each: Annotation, frame_count: int, warn: Warn) -> Annotation | None:
    start, end = max(each.start, 0), min(each.end, frame_count)
    facts = {"place": each.place, "start": each.start, "end": each.end, "count": frame_count}
    if each.end < each.start:
        warn(tr("{place}: left out, as it ends before it starts", **facts))
    elif each.end == each.start:
        warn(tr("{place}: left out, as it is shorter than a frame", **facts))
    elif end <= start:
        warn(tr("{place}: left out, as frames {start} to {end} are outside the take's {count}", **facts))
    elif (start, end) != (each.start, each.end):
        warn(tr("{place}: frames {start} to {end} were cut to fit the take's {count}", **facts))
    return replace(each, start=start, end=end) if start < end else None


def _named(each: Annotation, warn: Warn) -> Annotation:
    name, note = name_from(each.text), each.note
    if len(each.text.strip()) > LONGEST_NAME:
        warn(tr("{place}: the label is too long for a name, so all of it is in the note", place=each.place))
        note = f"{each.text}\n{note}".strip()
    if not name and each.status is None:
        warn(tr("{place}: it has no label, so its segment has no code", place=each.place))
    return replace(each, text=name, note=storable(note))
