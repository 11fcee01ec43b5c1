"""Where the two dancers differ most: a map by part and by stop, and the worst places in words."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from buyofu_studio.drawing import theme
from buyofu_studio.gui.blend.state import BlendState
from buyofu_studio.gui.widgets.controls import column
from buyofu_studio.gui.widgets.tables import Column, Table
from buyofu_studio.i18n import tr
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.synthesis.style.mix import BLEND_PARTS

Place = tuple[int, int]  # a part's number and a stop's
_LISTED = 30
_NAMES_WIDTH, _MEANS_WIDTH, _ROW_HEIGHT = 72, 36, 20


class DifferencePanel(QWidget):
    def __init__(self, state: BlendState) -> None:
        super().__init__()
        self._state = state
        titles = [tr(title) for title in BLEND_PARTS.values()]
        columns = [
            Column[Place](
                tr("Stop"),
                lambda place: clock_text(_frame_of(state, place[1]) / state.session.clock.fps, 1),
                "00:00.0",
            ),
            Column[Place](tr("Part"), lambda place: titles[place[0]]),
            Column[Place](tr("Apart"), self._degrees, "000°"),
            Column[Place](tr("Later by"), self._lateness, tr("{seconds:+.2f} s", seconds=0)),
        ]
        self.table = Table(
            tr("Largest differences"),
            columns,
            lambda _: tr("“Later by” is the second dancer against the first, with tempo taken out."),
        )
        self.table.picked.connect(self._go)
        self._map = _DifferenceMap(state)
        self.setLayout(column(self._map, self.table, spacing=8))
        state.changed.connect(self._refresh)

    def _degrees(self, place: Place) -> str:
        return f"{self._state.study.differences.by_part_and_stop[place]:.0f}°" if self._state.study else ""

    def _lateness(self, place: Place) -> str:
        return (
            tr("{seconds:+.2f} s", seconds=self._state.study.differences.timing[place[1]])
            if self._state.study
            else ""
        )

    def _refresh(self) -> None:
        apart = self._state.study.differences.by_part_and_stop if self._state.study else np.zeros((0, 0))
        self.table.show_rows(
            [divmod(int(cell), apart.shape[1]) for cell in np.argsort(-apart, axis=None)[:_LISTED]]
        )
        self._map.update()

    def _go(self) -> None:
        for _, stop in self.table.selected[:1]:
            self._state.session.clock.seek(_frame_of(self._state, stop))


class _DifferenceMap(QWidget):
    def __init__(self, state: BlendState) -> None:
        super().__init__()
        self._state = state
        self.setFixedHeight(_ROW_HEIGHT * len(BLEND_PARTS))
        self.setAccessibleName(tr("Differences by part and by stop"))

    @property
    def _cells_width(self) -> int:
        return self.width() - _NAMES_WIDTH - _MEANS_WIDTH

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._state.study is None or not (apart := self._state.study.differences.by_part_and_stop).size:
            return
        firsts = np.unique(np.linspace(0, apart.shape[1], self._cells_width // 2, endpoint=False).astype(int))
        cells, colours = np.maximum.reduceat(apart, firsts, axis=1) / max(apart.max(), 1), theme.current()
        width, middle = self._cells_width / len(firsts), Qt.AlignmentFlag.AlignVCenter
        with QPainter(self) as painter:
            painter.setPen(QColor(colours.text))
            for part, title in enumerate(BLEND_PARTS.values()):
                line = QRectF(0, part * _ROW_HEIGHT, self.width(), _ROW_HEIGHT - 1)
                painter.drawText(line, middle, tr(title))
                painter.drawText(line, middle | Qt.AlignmentFlag.AlignRight, f"{apart[part].mean():.0f}°")
                for place, share in enumerate(cells[part].tolist()):
                    cell = QRectF(_NAMES_WIDTH + place * width, line.top(), width, line.height())
                    painter.fillRect(cell, theme.faded(colours.playhead, share**2))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        share = (event.position().x() - _NAMES_WIDTH) / self._cells_width
        if self._state.study and (stops := self._state.study.pair.alignment.stops) and 0 <= share < 1:
            self._state.session.clock.seek(_frame_of(self._state, int(share * len(stops))))


def _frame_of(state: BlendState, stop: int) -> int:
    return state.study.sides[0].start + state.study.pair.alignment.stops[stop][0] if state.study else 0
