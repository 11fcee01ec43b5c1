"""The stage's widget: it shows a scene, and the mouse moves its camera."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint, QPointF, QRect, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from buyofu_studio.drawing import theme
from buyofu_studio.drawing.stage.artists import artist
from buyofu_studio.drawing.stage.camera import Camera, Lens
from buyofu_studio.drawing.stage.framing import Framing
from buyofu_studio.drawing.stage.scene import Scene
from buyofu_studio.drawing.stage.shot import Shot, shot_of
from buyofu_studio.gui.session.jobs import Job, Jobs
from buyofu_studio.i18n import tr

_RADIANS_PER_PIXEL = 0.008
_REST_MS = 150


class StageView(QWidget):
    """Its pictures are drawn in the background, one at a time, and it shows the last that was finished."""

    drawn = Signal()

    def __init__(self, scene: Callable[[], Scene | None]) -> None:
        super().__init__()
        self._scene = scene
        self.camera, self.framing, self.follows = Camera(), Framing(), True
        self._lens: Lens | None = None
        self._pointer = QPointF()
        self._image: QImage | None = None
        self._asked_size: QSize | None = None  # None once the last picture asked for is out of date
        self._artist, self._drawing = artist(), Jobs(self)
        self._drawing.busy_changed.connect(self._catch_up_soon)
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self._catch_up)
        # Until this has run out, another picture counts as movement.
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._sharpen)
        self._is_rough = False
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName(tr("Stage"))
        self.setMinimumSize(240, 130)
        QTimer.singleShot(0, self, self._artist.start)  # once the window is up

    @property
    def is_behind(self) -> bool:
        return self._drawing.is_busy or self._is_outdated

    def outdate(self) -> None:
        self._asked_size = None
        self._catch_up_soon()

    def shut_down(self) -> None:
        self._drawing.shut_down()

    def picture(self, size: QSize) -> QImage | None:
        """The stage as it is now, in `size` device pixels."""
        shot = self._shot(size)
        return self._artist.draw(shot) if shot else None

    def paintEvent(self, event: QPaintEvent) -> None:
        self._catch_up_soon()  # it may have just come into sight, or have a new size
        with QPainter(self) as painter:
            if self._image is None or self._image.size() != self._device_size:
                painter.fillRect(self.rect(), QColor(theme.current().sky))
            if self._image:
                # While the window is resized, the last picture keeps its shape.
                place = QRect(QPoint(), self._image.size() / self.devicePixelRatioF())
                place.moveCenter(self.rect().center())
                painter.drawImage(place, self._image)

    @property
    def _device_size(self) -> QSize:
        return self.size() * self.devicePixelRatioF()

    @property
    def _is_outdated(self) -> bool:
        return self.isVisible() and self._asked_size != self._device_size

    def _shot(self, size: QSize) -> Shot | None:
        if not (scene := self._scene()):
            return None
        return shot_of(scene, self.camera, self.framing, size, theme.current(), follows=self.follows)

    def _catch_up_soon(self) -> None:
        if self._is_outdated:
            self._soon.start()

    def _catch_up(self) -> None:
        if self._drawing.is_busy or not self._is_outdated:
            return
        self._asked_size = self._device_size
        if shot := self._shot(self._asked_size):
            self._lens, self._is_rough = shot.lens, self._rest.isActive()
            self._rest.stop()
            wanted = replace(shot, is_moving=self._is_rough)
            self._drawing.submit(Job("", lambda _: self._artist.draw(wanted), self._show))
        else:
            self._image = None
            self.update()

    def _show(self, image: QImage) -> None:
        self._image = image
        self._rest.start()
        self.update()
        self.drawn.emit()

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
