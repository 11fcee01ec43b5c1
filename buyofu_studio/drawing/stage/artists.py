"""Turning a scene into an image: with OpenGL where there is one, and by plain painting where there is not.

The image is drawn off the screen. A GL widget would put the whole window on OpenGL, which costs a
software renderer more than the stage itself, and leaves nothing to see where OpenGL fails.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import cache
from typing import Protocol

from PySide6.QtGui import QImage, QOffscreenSurface
from PySide6.QtWidgets import QApplication

from buyofu_studio.drawing.fonts import windowless_application
from buyofu_studio.drawing.stage.flat import FlatArtist
from buyofu_studio.drawing.stage.shot import Shot


class Artist(Protocol):
    name: str
    problem: str  # why there is no OpenGL; empty if there is

    def draw(self, shot: Shot) -> QImage: ...


def load_opengl() -> None:
    """Do the slow import ahead of `artist`, on any thread. If it fails, `artist` will say why."""
    with suppress(Exception):
        import buyofu_studio.drawing.stage.opengl  # noqa: F401


def start_drawing(has_opengl: Callable[[], bool]) -> None:
    """For a command: on the display if it `has_opengl`, which asks a child since Qt may abort."""
    if not QApplication.instance():
        _ = QApplication(["buyofu"]) if has_opengl() else windowless_application()


@cache
def artist() -> Artist:
    """For the GUI thread only."""
    if os.environ.get("BUYOFU_NO_OPENGL"):
        return FlatArtist("BUYOFU_NO_OPENGL is set")
    try:
        from buyofu_studio.drawing.stage.opengl import OpenGLArtist

        return OpenGLArtist()
    except Exception as error:  # drivers and PyOpenGL's loader fail in too many ways to list
        return FlatArtist(str(error) or type(error).__name__)


@cache
def spare_surface() -> QOffscreenSurface | None:
    """What one job at a time needs for `own_artist`; None without OpenGL. Only the GUI thread can make it."""
    if artist().problem:
        return None
    from buyofu_studio.drawing.stage.opengl import new_surface

    return new_surface()


@contextmanager
def own_artist(surface: QOffscreenSurface | None) -> Iterator[Artist]:
    """An artist for the calling thread, which leaves the window's free to go on drawing."""
    own: Artist = FlatArtist("this thread has no OpenGL")
    with ExitStack() as held:
        if surface:
            from buyofu_studio.drawing.stage.opengl import OpenGLArtist

            with suppress(RuntimeError):  # a driver may refuse a second context
                own = held.enter_context(closing(OpenGLArtist(surface)))
        yield own
