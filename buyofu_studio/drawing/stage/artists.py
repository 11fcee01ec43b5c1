"""Turning a scene into an image: with OpenGL where there is one, and by plain painting where there is not.

The image is drawn off the screen. A GL widget would put the whole window on OpenGL, which costs a
software renderer more than the stage itself, and leaves nothing to see where OpenGL fails.
"""

import os
from contextlib import suppress
from functools import cache
from typing import Protocol

from PySide6.QtGui import QImage

from buyofu_studio.drawing.stage.flat import FlatArtist
from buyofu_studio.drawing.stage.shot import Shot


class Artist(Protocol):
    name: str
    problem: str  # why there is no OpenGL; empty if there is

    def draw(self, shot: Shot) -> QImage: ...


def load_opengl() -> None:
    """Do the slow import ahead of `artist`, on any thread. If it fails, `artist` will say why."""
    with suppress(Exception):
        pass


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
