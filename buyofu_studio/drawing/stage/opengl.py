"""The stage drawn by OpenGL 3.3 into an image."""

import numpy as np
from OpenGL import GL
from PySide6.QtCore import QSize
from PySide6.QtGui import QImage, QOffscreenSurface, QOpenGLContext, QSurfaceFormat
from PySide6.QtOpenGL import QOpenGLFramebufferObject, QOpenGLFramebufferObjectFormat

from buyofu_studio.drawing.stage.renderer import Renderer
from buyofu_studio.drawing.stage.shot import Shot, close_up_lens

_SOFTWARE = ("llvmpipe", "softpipe", "swiftshader", "software")


def new_surface() -> QOffscreenSurface:
    """For the GUI thread only."""
    wanted, surface = QSurfaceFormat(), QOffscreenSurface()
    wanted.setVersion(3, 3)
    wanted.setProfile(QSurfaceFormat.OpenGLContextProfile.CoreProfile)
    surface.setFormat(wanted)
    surface.create()
    return surface


class OpenGLArtist:
    problem = ""

    def __init__(self, surface: QOffscreenSurface | None = None) -> None:
        """Raises if there is no OpenGL 3.3."""
        self._context, self._surface = QOpenGLContext(), surface or new_surface()
        self._context.setFormat(self._surface.requestedFormat())
        if not (self._context.create() and self._context.makeCurrent(self._surface)):
            raise RuntimeError("no OpenGL 3.3 context could be made")
        self._renderer = Renderer()
        self.name = (
            f"OpenGL {GL.glGetString(GL.GL_VERSION).decode()}, {GL.glGetString(GL.GL_RENDERER).decode()}"
        )
        self._is_software = any(word in self.name.lower() for word in _SOFTWARE)
        self._buffers: dict[tuple[int, int, int], QOpenGLFramebufferObject] = {}

    def draw(self, shot: Shot) -> QImage:
        self._context.makeCurrent(self._surface)
        scene, colours, width, height = shot.scene, shot.colours, shot.size.width(), shot.size.height()
        # Smooth edges and round limbs triple a software renderer's work, and matter only when still.
        is_rough = self._is_software and shot.is_moving
        target, detail = (
            self._buffer(shot.size, samples=0 if is_rough else 4),
            height / 2.5 if is_rough else height,
        )
        target.bind()
        self._renderer.clear((0, 0, width, height), colours.sky)
        self._renderer.draw_floor(
            shot.lens, scene.solids, shot.floor_centre, shot.floor_radius, colours.floor, colours.sky, detail
        )
        self._renderer.draw_solids(shot.lens, scene.solids, detail)
        if scene.close_up:
            for box, colour in (
                (shot.inset.adjusted(-1, -1, 1, 1), colours.line),
                (shot.inset, colours.panel),
            ):
                self._renderer.clear((box.x(), box.y(), box.width(), box.height()), colour)
            self._renderer.draw_solids(close_up_lens(scene.close_up), scene.close_up.solids, detail / 2)
        plain = self._buffer(shot.size, samples=0)
        if target is not plain:
            QOpenGLFramebufferObject.blitFramebuffer(plain, target)
        plain.bind()
        image = QImage(shot.size, QImage.Format.Format_RGB32)
        GL.glReadPixels(
            0, 0, width, height, GL.GL_BGRA, GL.GL_UNSIGNED_BYTE, np.frombuffer(image.bits(), np.uint8)
        )
        return image

    def close(self) -> None:
        """On the thread that made it, which is the only one that may let go of its buffers."""
        self._context.makeCurrent(self._surface)
        self._buffers.clear()
        self._context.doneCurrent()
        del self._context

    def _buffer(self, size: QSize, samples: int) -> QOpenGLFramebufferObject:
        key = (size.width(), size.height(), samples)
        if key not in self._buffers:
            layout = QOpenGLFramebufferObjectFormat()
            layout.setAttachment(QOpenGLFramebufferObject.Attachment.Depth)
            layout.setSamples(samples)
            self._buffers = {other: buffer for other, buffer in self._buffers.items() if other[:2] == key[:2]}
            self._buffers[key] = QOpenGLFramebufferObject(size, layout)
        return self._buffers[key]
