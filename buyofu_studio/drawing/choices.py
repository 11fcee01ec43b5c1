"""What a person can choose of a lesson, a sheet or a video. This loads nothing that draws."""

from dataclasses import dataclass
from enum import StrEnum

from buyofu_studio.drawing.stage.camera import Camera
from buyofu_studio.project.items.blends import BlendSetup

Stretch = tuple[int, int]  # frames, end exclusive


class Paper(StrEnum):
    A4 = "a4"
    A3 = "a3"
    B4 = "b4"  # the B sizes are Japan's
    B5 = "b5"
    LETTER = "letter"


class View(StrEnum):
    """The values are keys of the camera's `VIEWS`."""

    FRONT = "front"
    BACK = "back"
    SIDE = "side"


class Extent(StrEnum):
    TURN = "turn"  # one turn (on a sheet, of each cycle); the whole take where no cycle is known
    CODES = "codes"  # one example of each code
    WHOLE = "whole"


@dataclass(frozen=True)
class PageChoices:
    tier: int | None = None
    music: bool = False  # it is seldom the teacher's to give away
    notes: bool = True
    blend: BlendSetup | None = None  # left out if the take has no part in it


@dataclass(frozen=True)
class SheetChoices:
    tier: int | None = None
    extent: Extent | Stretch = Extent.TURN
    view: View = View.FRONT
    mirrored: bool = False
    paper: Paper = Paper.A4
    notes: bool = True


@dataclass(frozen=True)
class VideoChoices:
    tier: int | None = None
    extent: Extent | Stretch = Extent.WHOLE  # with CODES, the target is a folder for the clips
    view: View | Camera | None = None  # a view is of the dancer as each clip begins; None is from a corner
    mirrored: bool = False
    speed: float = 1.0
    music: bool = True
    is_dark: bool = False
    size: tuple[int, int] = (1280, 720)
