"""Lines that end in an arrowhead."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from buyofu_studio.numerics.arrays import Floats, lengths, unit

_HALO = QColor("white")


def polygon_of(corners: Floats) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in corners.round(2).tolist()])


def paint_arrow(
    painter: QPainter,
    path: Floats,
    colour: QColor,
    width: float,
    *,
    dashed: bool = False,
    short_by: float = 0,
) -> None:
    """Along `(points, 2)`, with a white edge to lift it off what it crosses. A very short one is left out."""
    along = np.append(0, np.cumsum(lengths(np.diff(path, axis=0))))
    head, end = 2.5 + 2.2 * width, along[-1] - short_by
    if end < 1.5 * head:
        return
    places = np.append(np.linspace(0, end - head, max(int(end / 2), 2)), end)
    points = np.column_stack([np.interp(places, along, axis) for axis in path.T])
    neck = points[-2]
    onward = head * unit(points[-1] - neck)
    aside = 0.42 * onward[::-1] * [1, -1]
    line, tip = polygon_of(points[:-1]), polygon_of(np.array([neck + onward, neck + aside, neck - aside]))
    for ink, extra in ((_HALO, 1.2), (colour, 0.0)):
        pen = QPen(ink, width + extra, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.RoundJoin)
        if dashed and not extra:
            pen.setDashPattern([2.2, 1.4])
        painter.setPen(pen)
        painter.drawPolyline(line)
        painter.setPen(QPen(ink, extra + 0.1, j=Qt.PenJoinStyle.RoundJoin))
        painter.setBrush(ink)
        painter.drawPolygon(tip)
