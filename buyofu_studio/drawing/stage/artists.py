"""Turning a scene into an image: with OpenGL where there is one, and by plain painting where there is not.

The image is drawn off the screen. A GL widget would put the whole window on OpenGL, which costs a
software renderer more than the stage itself, and leaves nothing to see where OpenGL fails.
"""

import os
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from threading import Lock
from typing import Protocol

from PySide6.QtGui import QImage, QOffscreenSurface, QSurfaceFormat
from PySide6.QtWidgets import QApplication

from buyofu_studio.drawing.fonts import windowless_application
from buyofu_studio.drawing.stage.flat import FlatArtist
from buyofu_studio.drawing.stage.shot import Shot


class Artist(Protocol):
    name: str
    problem: str  # why there is no OpenGL; empty if there is

    def draw(self, shot: Shot) -> QImage: ...


class SharedArtist:
    """An OpenGL context belongs to one thread. This artist has its own, and any other may wait for it."""

    def __init__(self) -> None:
        # Only the GUI thread can make a surface. That loads the driver, which takes about 0.1 s.
        self._surface = None if os.environ.get("BUYOFU_NO_OPENGL") else _new_surface()
        self._thread = ThreadPoolExecutor(1, "artist")
        self._starting = Lock()
        self._started: Future[Artist] | None = None

    @property
    def name(self) -> str:
        return self._artist.name

    @property
    def problem(self) -> str:
        return self._artist.problem

    def draw(self, shot: Shot) -> QImage:
        return self._thread.submit(self._artist.draw, shot).result()

    def start(self) -> Future[Artist]:
        """Have the slow loading done ahead of the first picture, and return at once."""
        with self._starting:
            self._started = self._started or self._thread.submit(_best_artist, self._surface)
            return self._started

    @property
    def _artist(self) -> Artist:
        return self.start().result()


@cache
def artist() -> SharedArtist:
    """The first call must come from the GUI thread."""
    return SharedArtist()


def start_drawing(has_opengl: Callable[[], bool]) -> None:
    """For a command: on the display if it `has_opengl`, which asks a child since Qt may abort."""
    if not QApplication.instance():
        _ = QApplication(["buyofu"]) if has_opengl() else windowless_application()


def _new_surface() -> QOffscreenSurface:
    wanted, surface = QSurfaceFormat(), QOffscreenSurface()
    wanted.setVersion(3, 3)
    wanted.setProfile(QSurfaceFormat.OpenGLContextProfile.CoreProfile)
    surface.setFormat(wanted)
    surface.create()
    return surface


def _best_artist(surface: QOffscreenSurface | None) -> Artist:
    if surface is None:
        return FlatArtist("BUYOFU_NO_OPENGL is set")
    try:
        from buyofu_studio.drawing.stage.opengl import OpenGLArtist

        return OpenGLArtist(surface)
    except Exception as error:  # drivers and PyOpenGL's loader fail in too many ways to list
        return FlatArtist(str(error) or type(error).__name__)
