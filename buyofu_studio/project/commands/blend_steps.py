"""The steps that the two sides of a blend have been given."""

from dataclasses import replace

from buyofu_studio.notation import WHOLE_BODY, Segment
from buyofu_studio.project.commands.tiers import head_for
from buyofu_studio.project.document import Document
from buyofu_studio.project.items.blends import Side
from buyofu_studio.synthesis.style.mix import CodedStep


def steps_of(document: Document, side: Side) -> list[Segment]:
    """The coded whole-body segments of a side, counted from its start."""
    take = side.take_in(document)
    head = take and head_for(document, take.id, WHOLE_BODY)
    return [
        replace(one, start=max(one.start, side.start) - side.start, end=min(one.end, side.end) - side.start)
        for one in (document.tiers[head.id].overlapping(side.start, side.end) if head else ())
        if one.shown_code is not None
    ]


def reviewed_steps(document: Document, side: Side) -> tuple[CodedStep, ...]:
    """Only these guide the matching: a proposed code says no more than the likeness that it came from."""
    return tuple((one.start, one.end, one.code or 0) for one in steps_of(document, side) if one.is_decided)
