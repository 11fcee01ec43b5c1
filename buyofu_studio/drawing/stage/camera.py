"""A camera that orbits a point of the stage."""

import math
from dataclasses import dataclass, field

import numpy as np

from buyofu_studio.numerics.arrays import Floats, unit

# Degrees round from the dancer's front, and up from the floor.
VIEWS = {"corner": (28, 12), "front": (0, 5), "side": (90, 5), "back": (180, 5), "top": (180, 88)}
_FOCAL = 1 / math.tan(math.radians(15))
_UP = np.array([0.0, 1, 0])


@dataclass(frozen=True)
class Lens:
    """One view, ready to draw with."""

    matrix: Floats  # from the stage to clip space
    eye: Floats
    axes: Floats  # rows: right, up, and towards the eye
    radius: float


def lens_at(target: Floats, towards_eye: Floats, up: Floats, radius: float, aspect: float) -> Lens:
    """A view in which a ball of `radius` around `target` just fits."""
    distance = radius * _FOCAL / min(aspect, 1)
    right = unit(np.cross(up, towards_eye))
    axes, eye = np.array([right, np.cross(towards_eye, right), towards_eye]), target + distance * towards_eye
    view = np.eye(4)
    view[:3, :3], view[:3, 3] = axes, -axes @ eye
    near, far = 0.05 * distance, 4 * distance + 30
    projection = np.diag([_FOCAL / aspect, _FOCAL, (far + near) / (near - far), 0])
    projection[2, 3], projection[3, 2] = 2 * far * near / (near - far), -1
    return Lens(projection @ view, eye, axes, radius)


@dataclass
class Camera:
    azimuth: float = 0.0
    elevation: float = 0.0
    zoom: float = 1.0
    pan: Floats = field(default_factory=lambda: np.zeros(3))

    @property
    def rightward(self) -> Floats:
        return np.array([math.cos(self.azimuth), 0, -math.sin(self.azimuth)])

    def look_from(self, view: str, heading: float) -> None:
        round_from_front, self.elevation = map(math.radians, VIEWS[view])
        self.azimuth, self.zoom, self.pan = heading + round_from_front, 1.0, np.zeros(3)

    def orbit(self, sideways: float, upward: float) -> None:
        self.azimuth += sideways
        self.elevation = min(max(self.elevation + upward, -0.1), math.radians(88))

    def magnify(self, factor: float) -> None:
        self.zoom = min(max(self.zoom * factor, 0.05), 30)

    def lens(self, target: Floats, radius: float, aspect: float) -> Lens:
        level = math.cos(self.elevation)
        towards_eye = np.array(
            [level * math.sin(self.azimuth), math.sin(self.elevation), level * math.cos(self.azimuth)]
        )
        return lens_at(target + self.pan, towards_eye, _UP, radius / self.zoom, aspect)
