"""A pupil against a master, step by step and in words."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QWidget

from buyofu_studio.gui.blend.state import BlendState
from buyofu_studio.gui.widgets.controls import STRETCH, button, column, named, row
from buyofu_studio.i18n import tr
from buyofu_studio.notation.clock_text import clock_text

_AROUND = 0.5  # seconds played on each side of a step that the first dancer lacks


class RemarkPanel(QWidget):
    def __init__(self, state: BlendState, overlay: Callable[[], object]) -> None:
        super().__init__()
        self._state, self._overlay = state, overlay
        self.list = named(QListWidget(), tr("Step by step"))
        self.list.setWordWrap(True)
        self.list.setSpacing(2)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(self._go)
        self.list.itemDoubleClicked.connect(self._play)
        self.play_button = button(tr("Play the two overlaid"), self._play, "small")
        self.setLayout(column(self.list, row(self.play_button, STRETCH)))
        state.changed.connect(self._refresh)

    def _refresh(self) -> None:
        study, lines = self._state.study, []
        for remark in study.remarks if study else ():
            when = clock_text((study.sides[0].start + remark.start) / study.pair.a.fps, 1) if study else ""
            lines.append(f"{when}  {remark.name}\n{remark.in_words(self._state.names)}")
        if lines != [self.list.item(line).text() for line in range(self.list.count())]:
            self.list.clear()
            self.list.addItems(lines)
        self.play_button.setEnabled(bool(lines))

    def _passage(self) -> tuple[int, int] | None:
        """The timeline's frames of the chosen step."""
        study, line = self._state.study, self.list.currentRow()
        if study is None or not 0 <= line < len(study.remarks):
            return None
        remark, side = study.remarks[line], study.sides[0]
        around = round(_AROUND * study.pair.a.fps) if remark.start == remark.end else 0
        return max(side.start + remark.start - around, side.start), min(
            side.start + remark.end + around, side.end
        )

    def _go(self) -> None:
        if passage := self._passage():
            self._state.session.clock.seek(passage[0])

    def _play(self) -> None:
        self._overlay()
        self._go()
        self._state.session.clock.play(self._passage())
