"""The table of segmentation methods. It is light to import: a method's code loads when it first runs."""

from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name

from buyofu_studio.i18n import translatable
from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.progress import Progress
from buyofu_studio.segmentation.settings import Settings


@dataclass(frozen=True)
class Cuts:
    """Where a method cuts a take."""

    frames: Ints  # ascending, without 0 and the take's end
    clarity: Floats  # of each cut, from 0 to 1


Cutter = Callable[[Motion, Settings, Progress], Cuts]


@dataclass(frozen=True)
class Method:
    title: str
    summary: str
    implementation: str  # "module:function" of its `Cutter`

    def load(self) -> Cutter:
        cutter: Cutter = resolve_name(self.implementation)
        return cutter


METHODS = {
    "auto": Method(
        translatable("Automatic"),
        translatable("Cuts where the movement changes, and finds the number of segments itself. Start here."),
        "buyofu_studio.segmentation.auto:cut",
    ),
    "som": Method(
        translatable("Time-ordered SOM"),
        translatable("The published Buyo-fu method, which cuts by posture. Use it to compare with research."),
        "buyofu_studio.segmentation.time_ordered_som:cut",
    ),
}
