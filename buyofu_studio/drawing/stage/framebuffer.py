"""What OpenGL draws into, off the screen.

Qt has a class for this, but it holds the GIL while the driver works, and so would stop the window.
"""

import numpy as np
from OpenGL import GL
from PySide6.QtCore import QSize
from PySide6.QtGui import QImage

_LAYERS = ((GL.GL_COLOR_ATTACHMENT0, GL.GL_RGBA8), (GL.GL_DEPTH_ATTACHMENT, GL.GL_DEPTH_COMPONENT24))


class Framebuffer:
    """Made, used and released only while its context is current."""

    def __init__(self, size: QSize, samples: int) -> None:
        self._width, self._height = size.width(), size.height()
        self._id, self._layers = GL.glGenFramebuffers(1), GL.glGenRenderbuffers(len(_LAYERS))
        samples = min(samples, int(GL.glGetIntegerv(GL.GL_MAX_SAMPLES)))
        self.bind()
        for layer, (attachment, layout) in zip(self._layers, _LAYERS, strict=True):
            GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, layer)
            GL.glRenderbufferStorageMultisample(
                GL.GL_RENDERBUFFER, samples, layout, self._width, self._height
            )
            GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, attachment, GL.GL_RENDERBUFFER, layer)

    def bind(self) -> None:
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self._id)

    def resolve_into(self, plain: "Framebuffer") -> None:
        """Average each pixel's samples."""
        GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, self._id)
        GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, plain._id)
        whole = (0, 0, self._width, self._height)
        GL.glBlitFramebuffer(*whole, *whole, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)

    def image(self) -> QImage:
        self.bind()
        image = QImage(self._width, self._height, QImage.Format.Format_RGB32)
        pixels = np.frombuffer(image.bits(), np.uint8)
        GL.glReadPixels(0, 0, self._width, self._height, GL.GL_BGRA, GL.GL_UNSIGNED_BYTE, pixels)
        return image

    def release(self) -> None:
        GL.glDeleteFramebuffers(1, [self._id])
        GL.glDeleteRenderbuffers(len(self._layers), self._layers)
