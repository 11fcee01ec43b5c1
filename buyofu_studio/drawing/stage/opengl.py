"""The stage drawn by OpenGL 3.3 into an image."""

from OpenGL import GL
from PySide6.QtCore import QSize
from PySide6.QtGui import QImage, QOffscreenSurface, QOpenGLContext

from buyofu_studio.drawing.stage.framebuffer import Framebuffer
from buyofu_studio.drawing.stage.renderer import Renderer
from buyofu_studio.drawing.stage.shot import Shot, close_up_lens

_SOFTWARE = ("llvmpipe", "softpipe", "swiftshader", "software")
_KEPT_BUFFERS = 4  # a smooth and a plain one, for the window and for a video that is being made


class OpenGLArtist:
    problem = ""

    def __init__(self, surface: QOffscreenSurface) -> None:
        """Raises if there is no OpenGL 3.3. It can draw only on the thread that made it."""
        self._context, self._surface = QOpenGLContext(), surface
        self._context.setFormat(self._surface.requestedFormat())
        if not (self._context.create() and self._context.makeCurrent(self._surface)):
            raise RuntimeError("no OpenGL 3.3 context could be made")
        self._renderer = Renderer()
        self.name = (
            f"OpenGL {GL.glGetString(GL.GL_VERSION).decode()}, {GL.glGetString(GL.GL_RENDERER).decode()}"
        )
        self._is_software = any(word in self.name.lower() for word in _SOFTWARE)
        self._buffers: dict[tuple[int, int, int], Framebuffer] = {}  # the last used is last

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
            target.resolve_into(plain)
        return plain.image()

    def _buffer(self, size: QSize, samples: int) -> Framebuffer:
        key = (size.width(), size.height(), samples)
        self._buffers[key] = self._buffers.pop(key) if key in self._buffers else Framebuffer(size, samples)
        if len(self._buffers) > _KEPT_BUFFERS:
            self._buffers.pop(next(iter(self._buffers))).release()
        return self._buffers[key]
