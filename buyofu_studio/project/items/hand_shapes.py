"""The project's table of hand shapes."""

from collections.abc import Sequence
from dataclasses import asdict

from buyofu_studio.i18n import tr
from buyofu_studio.project import items
from buyofu_studio.project.document import Change, Document
from buyofu_studio.synthesis.gesture.shapes import BUILT_IN, Shape

_KIND = "hand_shapes"


def saved_shapes(document: Document) -> tuple[Shape, ...]:
    """The built-in shapes, until the table is edited."""
    rows = items.stored(document, _KIND)
    if rows is None:
        return BUILT_IN
    return tuple(Shape(row["name"], tuple(row["fingers"]), tuple(row["aliases"])) for row in rows)


def save_shapes(document: Document, shapes: Sequence[Shape]) -> Change:
    return items.store(document, tr("Edit the hand shapes"), _KIND, [asdict(shape) for shape in shapes])
