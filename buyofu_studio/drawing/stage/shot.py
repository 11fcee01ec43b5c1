"""A scene as one camera sees it: all that an artist needs to draw it."""

from dataclasses import dataclass

from PySide6.QtCore import QRect, QSize

from buyofu_studio.drawing.stage.camera import Camera, Lens, lens_at
from buyofu_studio.drawing.stage.framing import Framing
from buyofu_studio.drawing.stage.scene import CloseUp, Scene
from buyofu_studio.drawing.theme import Theme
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


def shot_of(
    scene: Scene, camera: Camera, framing: Framing, size: QSize, colours: Theme, *, follows: bool = True
) -> Shot:
    """A camera that `follows` stays on the dancer; otherwise it takes in the whole floor."""
    aspect = size.width() / size.height()
    target, radius = framing.around(scene.centre) if follows else framing.whole
    radius = max(radius, framing.half_width / max(aspect, 1))
    return Shot(scene, camera.lens(target, radius, aspect), target, 2.2 + 1.5 * radius, size, colours)


def close_up_lens(close_up: CloseUp) -> Lens:
    return lens_at(close_up.target, close_up.towards_eye, close_up.up, _CLOSE_UP_RADIUS, 1)
