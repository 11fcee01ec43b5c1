"""A grid of moving thumbnails, all at the same point of their movements."""

import time
from collections.abc import Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QAbstractItemView,
    QListWidget,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolTip,
)

from buyofu_studio.drawing import theme
from buyofu_studio.drawing.sketch import Sketch, sketch_of
from buyofu_studio.errors import FileError
from buyofu_studio.gui.widgets.controls import plain_tip
from buyofu_studio.gui.widgets.tables import Index, paint_when_empty
from buyofu_studio.motion import Motion
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.project.storage.stored_motion import is_in_memory

Subject = TypeVar("Subject")
_CELL = QSize(90, 124)
_TICK_MS = 50
_MOMENTS = 32
_SKETCHING_SECONDS = 0.008
_SOON_MS, _AFTER_READING_MS = 5, 100
_reader = ThreadPoolExecutor(1, "sketches")


@dataclass(eq=False)
class Clip(Generic[Subject]):
    subject: Subject
    motion: Motion
    frames: Floats  # from the movement's start to its end; they need not be evenly spaced
    caption: str
    tip: str = ""
    colour: str | None = None
    part: str = WHOLE_BODY
    badge: str = ""
    sketch: Future[Sketch | None] | None = field(default=None, init=False)  # once it has come into view

    def begin_sketch(self) -> Future[Sketch | None]:
        """It is done at once, unless its take must first be read from the project."""
        if not is_in_memory(self.motion):
            return _reader.submit(self._sketched)
        done: Future[Sketch | None] = Future()
        done.set_result(self._sketched())
        return done

    def _sketched(self) -> Sketch | None:
        places = np.linspace(0, len(self.frames) - 1, _MOMENTS)
        frames = np.interp(places, np.arange(len(self.frames)), self.frames)
        try:
            return sketch_of(self.motion, frames, self.part)
        except FileError:  # showing its take says why
            return None


def evenly(start: int, end: int) -> Floats:
    return np.array([start, end - 1], float)


class ClipGrid(QListWidget, Generic[Subject]):
    picked = Signal()  # the person clicked a clip, or moved to it with the keys

    def __init__(self, name: str, when_empty: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.when_empty = when_empty
        self.clips: Sequence[Clip[Subject]] = ()
        self.phase = 0.0
        self.setViewMode(QListWidget.ViewMode.IconMode)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setMovement(QListWidget.Movement.Static)
        self.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.setUniformItemSizes(True)
        self.setMinimumHeight(_CELL.height() + 4)
        self.setItemDelegate(_Painter(self))
        self.currentRowChanged.connect(lambda row: self.picked.emit() if row >= 0 else None)
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._tick)
        self._sketching_seconds = 0.0  # spent in this paint
        self._paint_again = QTimer(self, singleShot=True)
        self._paint_again.timeout.connect(self.viewport().update)

    @property
    def moment(self) -> int:
        return min(int(self.phase * _MOMENTS), _MOMENTS - 1)

    @property
    def current(self) -> Subject:
        return self.clips[self.currentRow()].subject

    @property
    def selected(self) -> list[Subject]:
        return [self.clips[row].subject for row in sorted(index.row() for index in self.selectedIndexes())]

    def show_clips(self, clips: Sequence[Clip[Subject]]) -> None:
        self.blockSignals(True)
        scrolled = self.verticalScrollBar().value() if len(clips) == len(self.clips) else 0
        for clip in self.clips:
            if clip.sketch and clip.sketch.cancel():
                clip.sketch = None
        self.clear()
        self.clips = clips
        self.addItems([clip.caption for clip in clips])
        if scrolled:
            self.doItemsLayout()
            self.verticalScrollBar().setValue(scrolled)
        self.blockSignals(False)

    def show_selection(self, rows: Iterable[int]) -> None:
        self.clearSelection()
        for row in rows:
            self.item(row).setSelected(True)

    def set_playing(self, plays: bool) -> None:
        if plays:
            self._timer.start()
        else:
            self._timer.stop()

    def show_phase(self, phase: float) -> None:
        before, self.phase = self.moment, phase
        if self.moment != before:
            self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        self._sketching_seconds = 0.0
        super().paintEvent(event)
        if not self.clips:
            paint_when_empty(self.viewport(), self.when_empty)

    def sketch_in_time(self, clip: Clip[Subject]) -> Sketch | None:
        """A screenful of new sketches would stall the window, so those left over wait for the next paint."""
        if clip.sketch is None and self._sketching_seconds <= _SKETCHING_SECONDS:
            began, clip.sketch = time.perf_counter(), clip.begin_sketch()
            self._sketching_seconds += time.perf_counter() - began
        if clip.sketch and clip.sketch.done():
            return clip.sketch.result()
        self._paint_again.start(_AFTER_READING_MS if clip.sketch else _SOON_MS)
        return None

    def _tick(self) -> None:
        if self.clips and self.isVisible():
            first = self.clips[0]
            seconds = max((first.frames[-1] - first.frames[0]) / first.motion.fps, 0.3)
            self.show_phase((self.phase + _TICK_MS / 1000 / seconds) % 1)


class _Painter(QStyledItemDelegate, Generic[Subject]):
    def __init__(self, grid: ClipGrid[Subject]) -> None:
        super().__init__(grid)
        self._grid = grid

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return _CELL

    def helpEvent(
        self, event: QHelpEvent, view: QAbstractItemView, option: QStyleOptionViewItem, index: Index
    ) -> bool:
        QToolTip.showText(
            event.globalPos(), plain_tip(self._grid.clips[index.row()].tip if index.isValid() else ""), view
        )
        return True

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        clip, colours = self._grid.clips[index.row()], theme.current()
        cell, line = QRectF(option.rect).adjusted(2, 2, -2, -2), option.fontMetrics.height()
        is_selected = bool(option.state & QStyle.StateFlag.State_Selected)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setBrush(QColor(colours.selected if is_selected else colours.window))
        painter.setPen(QPen(QColor(colours.accent), 1.5) if is_selected else Qt.PenStyle.NoPen)
        painter.drawRoundedRect(cell, 5, 5)
        if clip.colour:
            painter.fillRect(QRectF(cell.left() + 4, cell.top() + 4, 8, 8), QColor(clip.colour))
        if sketch := self._grid.sketch_in_time(clip):
            sketch.paint(painter, cell.adjusted(0, 0, 0, -line - 2), self._grid.moment)
        painter.setPen(QColor(colours.text))
        painter.drawText(cell.adjusted(0, 2, -4, 0), Qt.AlignmentFlag.AlignRight, clip.badge)
        caption = option.fontMetrics.elidedText(
            clip.caption, Qt.TextElideMode.ElideLeft, int(cell.width()) - 2
        )
        painter.drawText(
            cell.adjusted(0, 0, 0, -2), Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignHCenter, caption
        )
        painter.restore()
