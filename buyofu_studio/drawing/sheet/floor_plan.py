"""The floor from above: footprints, and the path of the body. The dancer sets out facing up the page."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPen

from buyofu_studio.drawing.sheet.arrows import paint_arrow, polygon_of
from buyofu_studio.drawing.sheet.figures import side_ink
from buyofu_studio.drawing.sheet.movement import Footfall, Movement
from buyofu_studio.drawing.sheet.paper import CENTRE, FAINT, INK, RULE, Pen
from buyofu_studio.numerics.arrays import Floats, lengths

# Lengths on the floor are in body heights. This is a left sole: leftward of the ankle, and ahead of it.
_SOLE = np.array(
    [
        *((0, -34), (11, -31), (17, -20), (18, 0), (22, 30), (27, 55), (27, 72), (20, 90), (8, 103)),
        *((-6, 110), (-17, 108), (-23, 96), (-25, 72), (-20, 50), (-11, 30), (-12, 8), (-17, -16)),
        (-11, -31),
    ]
) / 1000  # fmt: skip
_LARGEST_SCALE = 230  # points to a body height
_MOST_NUMBERED = 12
_WHITE, _PALE = QColor("white"), QColor("#b9b6ae")


class _Plan:
    def __init__(self, pen: Pen, box: QRectF, movements: Sequence[Movement]) -> None:
        heading = movements[0].headings[0]
        sine, cosine = np.sin(heading), np.cos(heading)
        self._pen, self._turn = pen, np.array([[-cosine, -sine], [sine, -cosine]])
        soles = [_sole_of(fall) for movement in movements for fall in movement.footfalls]
        places = np.concatenate([*soles, *(movement.centres[:, ::2] for movement in movements)]) @ self._turn
        room = np.array([box.width(), box.height()]) - 20
        self._scale = min(*(room / np.maximum(np.ptp(places, axis=0), 1e-3)), _LARGEST_SCALE)
        middle = (places.min(axis=0) + places.max(axis=0)) / 2
        self._shift = [box.center().x(), box.center().y()] - middle * self._scale
        self._labels: list[Floats] = []
        pen.setPen(QPen(RULE, 0.5))
        pen.setBrush(_WHITE)
        pen.drawRoundedRect(box, 4, 4)

    def on_paper(self, places: Floats) -> Floats:
        return np.asarray(places @ self._turn * self._scale + self._shift)

    def print_foot(self, fall: Footfall, ink: QColor) -> None:
        """The left is hollow and the right filled, which a photocopy keeps."""
        self._pen.setPen(QPen(ink, 0.8))
        self._pen.setBrush(_WHITE if fall.side == "left" else _tint(ink))
        self._pen.drawPolygon(polygon_of(self.on_paper(_sole_of(fall))))

    def number_foot(self, fall: Footfall, number: int) -> None:
        """Beside the outer edge of the sole, which it would otherwise hide."""
        outward = np.array([np.cos(fall.heading), -np.sin(fall.heading)]) * (1 if fall.side == "left" else -1)
        self.label(
            _sole_of(fall).mean(axis=0) + outward * (0.018 + 4 / self._scale), number, side_ink(fall.side)
        )

    def label(self, place: Floats, number: int, fill: QColor) -> None:
        """A number in a disc, moved aside if another is there."""
        wanted = self.on_paper(place)
        spots = (
            wanted + ring * np.array([np.sin(way), np.cos(way)]) for ring in (0, 9, 18) for way in range(6)
        )
        spot = next((at for at in spots if all(lengths(at - other) > 8.9 for other in self._labels)), wanted)
        self._labels.append(spot)
        self._pen.setPen(QPen(_WHITE, 0.4))
        self._pen.setBrush(fill)
        self._pen.drawEllipse(QPointF(*spot.tolist()), 4.8, 4.8)
        self._pen.write(QRectF(spot[0] - 8, spot[1] - 5, 16, 10), str(number), 7, _WHITE, CENTRE)


def paint_footwork(pen: Pen, box: QRectF, movement: Movement) -> None:
    """One step: where the feet stood in grey, and then where they come down, numbered in order."""
    plan = _Plan(pen, box, [movement])
    for fall in movement.footfalls:
        plan.print_foot(fall, side_ink(fall.side) if fall.is_new else _PALE)
    paint_arrow(pen, plan.on_paper(movement.centres[:, ::2]), FAINT, 0.7)
    new = [fall for fall in movement.footfalls if fall.is_new]
    for number, fall in enumerate(new if len(new) <= _MOST_NUMBERED else [], 1):
        plan.number_foot(fall, number)


def paint_path(pen: Pen, box: QRectF, movements: Sequence[Movement]) -> None:
    """The body's way through several steps, with each step's number where it begins."""
    plan = _Plan(pen, box, movements)
    for movement in movements:
        for fall in movement.footfalls:
            if fall.is_new or movement is movements[0]:
                plan.print_foot(fall, _tint(side_ink(fall.side)))
    # What is danced between two of the steps is not on the sheet, so the line does not claim to show it.
    gaps = [number for number, pair in enumerate(pairwise(movements), 1) if not pair[1].follows(pair[0])]
    for first, end in pairwise([0, *gaps, len(movements)]):
        path = np.concatenate([movement.centres[:, ::2] for movement in movements[first:end]])
        paint_arrow(pen, plan.on_paper(path), INK, 0.9)
    every = -(-len(movements) // (2 * _MOST_NUMBERED))
    for number in range(0, len(movements), every):
        plan.label(movements[number].centres[0, ::2], number + 1, INK)


def _sole_of(fall: Footfall) -> Floats:
    sine, cosine = np.sin(fall.heading), np.cos(fall.heading)
    sole = _SOLE * [1 if fall.side == "left" else -1, 1]
    return np.asarray(fall.place + sole @ np.array([[cosine, -sine], [sine, cosine]]))


def _tint(ink: QColor) -> QColor:
    return QColor.fromRgbF(*((part + 1) / 2 for part in (ink.redF(), ink.greenF(), ink.blueF())))
