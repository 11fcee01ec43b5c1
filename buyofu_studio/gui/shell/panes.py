"""How the window's room is shared between its views."""

from dataclasses import dataclass

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QWidget

from buyofu_studio.gui.widgets.splitter import Splitter


@dataclass(frozen=True)
class _Shares:
    """Pixels. The stage, and the list of segments, get what is left."""

    name: str
    takes_height: int
    timeline_height: int
    lists_width: int
    tools_width: int


_USUAL = _Shares("", 220, 230, 300, 390)
# A laptop is short of height, so its tools are wide enough for the codes to stand beside their gallery.
_LOW = _Shares("low", 160, 200, 280, 580)
_LOW_AND_NARROW = _Shares("small", 160, 200, 264, 476)
_LOW_BELOW, _NARROW_BELOW = 800, 1200


class Panes(Splitter):
    def __init__(
        self, takes: QWidget, segments: QWidget, stage: QWidget, tools: QWidget, timeline: QWidget
    ) -> None:
        across, down = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
        lists = Splitter("lists", down, (takes, _USUAL.takes_height), (segments, None))
        top = Splitter("top", across, (lists, _USUAL.lists_width), (stage, None), (tools, _USUAL.tools_width))
        super().__init__("whole", down, (top, None), (timeline, _USUAL.timeline_height))
        self._lists, self._top = lists, top

    def suit(self, window: QSize) -> None:
        low = _LOW_AND_NARROW if window.width() < _NARROW_BELOW else _LOW
        shares = low if window.height() < _LOW_BELOW else _USUAL
        self.arrange(shares.name, None, shares.timeline_height)
        self._top.arrange(shares.name, shares.lists_width, None, shares.tools_width)
        self._lists.arrange(shares.name, shares.takes_height, None)
