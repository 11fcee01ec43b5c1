"""The stage's widget: it shows a scene, and the mouse moves its camera."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from buyofu_studio.drawing import theme
from buyofu_studio.drawing.stage.artists import artist
from buyofu_studio.drawing.stage.camera import Camera, Lens
from buyofu_studio.drawing.stage.framing import Framing
from buyofu_studio.drawing.stage.scene import Scene
from buyofu_studio.drawing.stage.shot import shot_of
from buyofu_studio.i18n import tr

_RADIANS_PER_PIXEL = 0.008
_REST_MS = 150


class StageView(QWidget):
    def __init__(self, scene: Callable[[], Scene | None]) -> None:
        super().__init__()
        self._scene = scene
        self.camera, self.framing, self.follows = Camera(), Framing(), True
        self._lens: Lens | None = None
        self._pointer = QPointF()
        self._image: QImage | None = None
        # Until this has run out, another picture counts as movement.
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._sharpen)
        self._is_rough = False
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName(tr("Stage"))
        self.setMinimumSize(240, 130)

    def outdate(self) -> None:
        self._image = None
        self.update()

    def picture(self, size: QSize, *, is_moving: bool = False) -> QImage | None:
        """The stage as it is now, in `size` device pixels."""
        if not (scene := self._scene()):
            return None
        shot = shot_of(scene, self.camera, self.framing, size, theme.current(), follows=self.follows)
        self._lens = shot.lens
        return artist().draw(replace(shot, is_moving=is_moving))

    def paintEvent(self, event: QPaintEvent) -> None:
        size = self.size() * self.devicePixelRatioF()
        if self._image is None or self._image.size() != size:
            self._is_rough = self._rest.isActive()
            self._image = self.picture(size, is_moving=self._is_rough)
            self._rest.start()
        with QPainter(self) as painter:
            if self._image:
                painter.drawImage(self.rect(), self._image)
            else:
                painter.fillRect(self.rect(), QColor(theme.current().sky))

    def _sharpen(self) -> None:
        if self._is_rough:
            self.outdate()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        move, self._pointer = event.position() - self._pointer, event.position()
        if event.buttons() == Qt.MouseButton.LeftButton and not event.modifiers():
            self.camera.orbit(-move.x() * _RADIANS_PER_PIXEL, move.y() * _RADIANS_PER_PIXEL)
        elif self._lens:
            shift = np.array([-move.x(), move.y(), 0]) @ self._lens.axes
            self.camera.pan = self.camera.pan + shift * 2 * self._lens.radius / min(
                self.width(), self.height()
            )
        self.outdate()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.camera.magnify(1.15 ** (event.angleDelta().y() / 120))
        self.outdate()
