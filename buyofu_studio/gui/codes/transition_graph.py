"""Codes with an arrow for each one that follows another."""

import cmath
import math
from collections import Counter

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from buyofu_studio.drawing import theme
from buyofu_studio.gui.widgets.tables import paint_when_empty
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Code

_NODE = 13  # radius in pixels
_ROOM_FOR_NAMES = 80
_MOST_ON_A_RING, _MOST_ON_A_SIDE = 12, 5


class TransitionGraph(QWidget):
    """A few codes stand on a ring in the order of their first use, so that a repeated cycle goes round it.

    Of many, one stands in the middle, between those that most often come before it and after it.
    """

    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.codes: list[Code] = []
        self.arrows = Counter[tuple[int, int]]()
        self._all: dict[int, Code] = {}
        self._follows = Counter[tuple[int, int]]()
        self._spots: dict[int, complex] = {}
        self._focus = 0
        self.setAccessibleName(tr("Transition graph"))
        self.setMinimumHeight(180)

    def show_graph(self, codes: list[Code], follows: Counter[tuple[int, int]]) -> None:
        self._all, self._follows = {code.id: code for code in codes}, follows
        self._choose()

    def focus_on(self, code_id: int | None) -> None:
        if code_id is not None and code_id != self._focus:
            self._focus = code_id
            self._choose()

    def place(self, code_id: int) -> complex:
        spot = self._spots[code_id]
        across, down = self.width() / 2 - _ROOM_FOR_NAMES, self.height() / 2 - 36
        if len(self._all) <= _MOST_ON_A_RING:
            across = down = min(across + 30, down)
        return self._middle + complex(spot.real * across, spot.imag * down)

    def _choose(self) -> None:
        """Settle which codes are shown, and where within the unit circle."""
        if len(self._all) <= _MOST_ON_A_RING:
            turns = {code: place / len(self._all) for place, code in enumerate(self._all)}
            self._spots = {code: cmath.rect(1, (turn - 0.25) * math.tau) for code, turn in turns.items()}
            self.arrows = self._follows
        else:
            centre = self._focus if self._focus in self._all else next(iter(self._all))
            self._spots, self.arrows = _around(centre, self._follows)
        self.codes = [self._all[code] for code in self._spots]
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = complex(event.position().x(), event.position().y())
        for code in [code for code in self.codes if abs(self.place(code.id) - point) < 1.5 * _NODE][:1]:
            self.picked.emit(code.id)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.codes:
            paint_when_empty(self, tr("Once a take has codes, this shows which follows which."))
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            most = max(self.arrows.values(), default=1)
            for (first, second), count in sorted(self.arrows.items(), key=lambda arrow: arrow[1]):
                self._paint_arrow(painter, self.place(first), self.place(second), count / most, count)
            for code in self.codes:
                self._paint_node(painter, code)

    @property
    def _middle(self) -> complex:
        return complex(self.width(), self.height()) / 2

    def _paint_arrow(
        self, painter: QPainter, start: complex, end: complex, strength: float, count: int
    ) -> None:
        colours = theme.current()
        pen = QPen(
            theme.faded(colours.faint, 0.35 + 0.65 * strength), 1 + 2.5 * strength, c=Qt.PenCapStyle.RoundCap
        )
        if start == end:
            inward = _direction(self._middle - start)
            bends = [start + 3.6 * _NODE * inward * cmath.rect(1, turn) for turn in (-0.6, 0.6)]
        else:  # bowed to one side, so that the way back is a line of its own
            bends = [start + (end - start) * (share - 0.1j) for share in (1 / 3, 2 / 3)]
        tail, tip = (
            node + (_NODE + 3) * _direction(bend - node)
            for node, bend in zip((start, end), bends, strict=True)
        )
        path = QPainterPath(_point(tail))
        path.cubicTo(_point(bends[0]), _point(bends[1]), _point(tip))
        middle = path.pointAtPercent(0.5)
        for turn in (-0.5, 0.5):
            path.moveTo(_point(tip))
            path.lineTo(_point(tip + 7 * _direction(bends[1] - end) * cmath.rect(1, turn)))
        painter.strokePath(path, pen)
        if count > 1:
            painter.setPen(QColor(colours.text))
            _write_at(
                painter,
                complex(middle.x(), middle.y()) + 12 * _direction(self._middle - (start + end) / 2),
                str(count),
            )

    def _paint_node(self, painter: QPainter, code: Code) -> None:
        place = self.place(code.id)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(code.colour))
        painter.drawEllipse(_point(place), _NODE, _NODE)
        name = self.fontMetrics().elidedText(code.name, Qt.TextElideMode.ElideRight, 64)
        width = self.fontMetrics().horizontalAdvance(name)
        fits = width < 1.8 * _NODE
        outward = _direction(place - self._middle)
        if len(self._all) > _MOST_ON_A_RING and place != self._middle:
            outward = math.copysign(1, outward.real)
        beside = complex(outward.real * (_NODE + 3 + width / 2), outward.imag * (_NODE + 11))
        painter.setPen(theme.ink_on(code.colour) if fits else QColor(theme.current().text))
        _write_at(painter, place if fits else place + beside, name)


def _around(
    centre: int, follows: Counter[tuple[int, int]]
) -> tuple[dict[int, complex], Counter[tuple[int, int]]]:
    """Spots and arrows. A code that comes both before and after `centre` stands on its commoner side."""
    arrows = Counter({pair: count for pair, count in follows.items() if centre in pair})
    sides: dict[int, list[int]] = {-1: [], 1: []}
    for (first, second), _ in arrows.most_common():
        side, other = (1, second) if first == centre else (-1, first)
        if other not in (centre, *sides[-1], *sides[1]) and len(sides[side]) < _MOST_ON_A_SIDE:
            sides[side].append(other)
    spots = {centre: 0j}
    for side, codes in sides.items():
        for place, code in enumerate(codes):
            spots[code] = complex(side, (2 * place + 1 - len(codes)) / max(len(codes) - 1, 2))
    return spots, Counter({pair: count for pair, count in arrows.items() if spots.keys() >= set(pair)})


def _direction(vector: complex) -> complex:
    return vector / abs(vector) if abs(vector) > 1e-6 else 1j


def _point(place: complex) -> QPointF:
    return QPointF(place.real, place.imag)


def _write_at(painter: QPainter, place: complex, text: str) -> None:
    painter.drawText(QRectF(place.real - 50, place.imag - 12, 100, 24), Qt.AlignmentFlag.AlignCenter, text)
