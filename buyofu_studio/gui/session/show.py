"""What the stage can be asked to show in place of the current take."""

from dataclasses import dataclass
from typing import Protocol

from buyofu_studio.drawing.stage.framing import Framing
from buyofu_studio.drawing.stage.scene import Scene
from buyofu_studio.gui.session.clock import Clock
from buyofu_studio.numerics.arrays import Floats


@dataclass(frozen=True)
class Viewing:
    """How the person has chosen to look."""

    trails: bool
    hand: str | None
    rightward: Floats  # along the floor, as the camera sees it


class Show(Protocol):
    @property
    def clock(self) -> Clock: ...

    @property
    def framing(self) -> Framing: ...

    @property
    def caption(self) -> str: ...

    def scene(self, viewing: Viewing) -> Scene: ...
