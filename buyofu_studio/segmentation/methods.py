"""The table of segmentation methods. It is light to import: a method's code loads when it first runs."""

from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from buyofu_studio.i18n import translatable
from buyofu_studio.numerics.arrays import Ints
from buyofu_studio.progress import Progress

if TYPE_CHECKING:
    from buyofu_studio.segmentation.study import Study

Cutter = Callable[["Study", Progress], Ints]
"""Gives the edges of the segments in samples of the study's track: 0, the cuts, and the end."""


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
