"""Turning a scene into an image: with OpenGL where there is one, and by plain painting where there is not.

The image is drawn off the screen. A GL widget would put the whole window on OpenGL, which costs a
software renderer more than the stage itself, and leaves nothing to see where OpenGL fails.
"""

import os
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Protocol

from PySide6.QtCore import QRect, QSize
from PySide6.QtGui import QImage

from buyofu_studio.gui.stage.camera import Lens, lens_at
from buyofu_studio.gui.stage.scene import CloseUp, Scene
from buyofu_studio.gui.theme import Theme
from buyofu_studio.numerics.arrays import Floats

FLOOR_LEVEL = -0.014  # the lowest joint is inside the foot
_CLOSE_UP_RADIUS = 0.085


@dataclass(frozen=True)
class Shot:
    scene: Scene
    lens: Lens
    floor_centre: Floats
    floor_radius: float
    size: QSize
    colours: Theme
    is_moving: bool = False

    @property
    def inset(self) -> QRect:
        """Where a close-up goes."""
        side, margin = (round(share * min(self.size.width(), self.size.height())) for share in (0.4, 0.02))
        return QRect(self.size.width() - side - margin, self.size.height() - side - margin, side, side)


class Artist(Protocol):
    name: str
    problem: str  # why there is no OpenGL; empty if there is

    def draw(self, shot: Shot) -> QImage: ...


def close_up_lens(close_up: CloseUp) -> Lens:
    return lens_at(close_up.target, close_up.towards_eye, close_up.up, _CLOSE_UP_RADIUS, 1)


def load_opengl() -> None:
    """Do the slow import ahead of `artist`, on any thread. If it fails, `artist` will say why."""
    with suppress(Exception):
        import_module("buyofu_studio.gui.stage.opengl")


@cache
def artist() -> Artist:
    """For the GUI thread only."""
    from buyofu_studio.gui.stage.flat import FlatArtist

    if os.environ.get("BUYOFU_NO_OPENGL"):
        return FlatArtist("BUYOFU_NO_OPENGL is set")
    try:
        from buyofu_studio.gui.stage.opengl import OpenGLArtist

        return OpenGLArtist()
    except Exception as error:  # drivers and PyOpenGL's loader fail in too many ways to list
        return FlatArtist(str(error) or type(error).__name__)
