"""A clip's SOM, drawn as a net in the first three principal axes of its weights."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from buyofu_studio.drawing import theme
from buyofu_studio.drawing.stage.camera import Camera
from buyofu_studio.i18n import tr
from buyofu_studio.numerics.arrays import Floats, lengths

_KEY_TURNS = {
    Qt.Key.Key_Left: (1, 0),
    Qt.Key.Key_Right: (-1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class SurfaceView(QWidget):
    def __init__(self, net: Floats) -> None:
        """`net` is `(rows, columns, 3)`."""
        super().__init__()
        centred = (net - net.mean(axis=(0, 1)))[..., [0, 2, 1]]  # the flattest direction is up
        self._net = centred / max(float(lengths(centred).max()), 1e-9)
        self._camera, self._pointer = Camera(0.5, 0.6), QPointF()
        self.setMinimumSize(460, 380)
        self.setAccessibleName(tr("SOM surface"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, (rows, columns, _) = theme.current(), self._net.shape
        seen = self._net @ self._camera.lens(np.zeros(3), 1, 1).axes.T
        flat = seen[..., :2] * [1, -1] * (0.46 * min(self.width(), self.height())) + [
            self.width() / 2,
            self.height() / 2,
        ]
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.panel))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours.accent))
            for row, column in sorted(np.ndindex(rows - 1, columns - 1), key=lambda cell: seen[cell][2]):
                corners = flat[[row, row, row + 1, row + 1], [column, column + 1, column + 1, column]]
                painter.setBrush(
                    QColor.fromHsvF(0.55 - 0.45 * row / rows, 0.15 + 0.5 * column / columns, 0.95, 0.8)
                )
                painter.drawPolygon([QPointF(x, y) for x, y in corners.tolist()])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        move, self._pointer = event.position() - self._pointer, event.position()
        self._turn(-move.x() / 100, move.y() / 100)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if turn := _KEY_TURNS.get(Qt.Key(event.key())):
            self._turn(0.15 * turn[0], 0.15 * turn[1])
        else:
            super().keyPressEvent(event)

    def _turn(self, sideways: float, upward: float) -> None:
        self._camera.orbit(sideways, upward)
        self.update()
