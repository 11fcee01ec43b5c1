"""The OpenGL widget: it draws a scene, and the mouse moves its camera."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtOpenGLWidgets import QOpenGLWidget

from buyofu_studio.gui import theme
from buyofu_studio.gui.stage.camera import Camera, Lens, lens_at
from buyofu_studio.gui.stage.framing import Framing
from buyofu_studio.gui.stage.renderer import Renderer
from buyofu_studio.gui.stage.scene import CloseUp, Scene
from buyofu_studio.i18n import tr

_RADIANS_PER_PIXEL = 0.008
_CLOSE_UP_RADIUS = 0.085


class StageView(QOpenGLWidget):
    def __init__(self, scene: Callable[[], Scene | None]) -> None:
        super().__init__()
        self._scene = scene
        self.camera, self.framing, self.follows = Camera(), Framing(), True
        self._renderer: Renderer | None = None
        self._lens: Lens | None = None
        self._pointer = QPointF()
        surface = self.format()
        surface.setSamples(4)
        self.setFormat(surface)
        self.setAccessibleName(tr("Stage"))
        self.setMinimumSize(280, 200)

    def initializeGL(self) -> None:
        self._renderer = Renderer()

    def paintGL(self) -> None:
        if self._renderer is None:
            return
        colours, ratio = theme.current(), self.devicePixelRatioF()
        width, height = round(self.width() * ratio), round(self.height() * ratio)
        self._renderer.clear((0, 0, width, height), colours.sky)
        if (scene := self._scene()) is None:
            return
        target, radius = self.framing.around(scene.centre) if self.follows else self.framing.whole
        radius = max(radius, self.framing.half_width / max(width / height, 1))
        self._lens = lens = self.camera.lens(target, radius, width / height)
        self._renderer.draw_floor(lens, scene.solids, target, 2.2 + 1.5 * radius, colours.floor, colours.sky)
        self._renderer.draw_solids(lens, scene.solids)
        if scene.close_up:
            _draw_close_up(self._renderer, scene.close_up, width, height, round(10 * ratio))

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
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.camera.magnify(1.15 ** (event.angleDelta().y() / 120))
        self.update()


def _draw_close_up(renderer: Renderer, close_up: CloseUp, width: int, height: int, margin: int) -> None:
    side = int(0.4 * min(width, height))
    left = width - side - margin
    renderer.clear((left - 1, margin - 1, side + 2, side + 2), theme.current().line)
    renderer.clear((left, margin, side, side), theme.current().panel)
    lens = lens_at(close_up.target, close_up.towards_eye, close_up.up, _CLOSE_UP_RADIUS, 1)
    renderer.draw_solids(lens, close_up.solids, is_close=True)
