"""A strip of the timeline that keeps its picture, so that a moving playhead repaints almost nothing."""

from PySide6.QtCore import QLineF, QRect, Qt
from PySide6.QtGui import QColor, QImage, QPaintDevice, QPainter, QPaintEvent, QPen, QPixmap
from PySide6.QtWidgets import QWidget

from buyofu_studio.drawing import theme
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.timeline.viewport import GUTTER, Scale
from buyofu_studio.project.document import Change

COLUMN = 4  # pixels: the overview's grain, and so how far past its ends a segment may be painted


class Canvas(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._picture = QPixmap()
        self._stale = QRect()
        self._playhead_x = 0
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        session.clock.moved.connect(self._move_playhead)
        session.changed.connect(self._redraw_change)
        session.tier_changed.connect(self.redraw)
        session.restyled.connect(self.redraw)

    @property
    def scale(self) -> Scale:
        raise NotImplementedError

    def paint_still(self, painter: QPainter, area: QRect) -> None:
        """What changes only with the document or the zoom. Only `area` need be painted."""
        raise NotImplementedError

    def paint_over(self, painter: QPainter) -> None:
        """What is cheap and changes often."""
        raise NotImplementedError

    def redraw(self) -> None:
        self._redraw_area(self.rect())

    def paintEvent(self, event: QPaintEvent) -> None:
        self._freshen_picture()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            if self.session.take:
                painter.setClipRect(self.rect().adjusted(GUTTER, 0, 0, 0))
                self.paint_over(painter)
                self._playhead_x = round(self.scale.x(self.session.clock.frame))
                painter.setPen(QPen(QColor(theme.current().playhead), 2))
                painter.drawLine(QLineF(self._playhead_x, 0, self._playhead_x, self.height()))

    def picture(self, sharpness: int) -> QImage:
        """Without the playhead or the selection."""
        image = QImage(self.size() * sharpness, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(sharpness)
        self._paint_onto(image, self.rect())
        return image

    def _freshen_picture(self) -> None:
        ratio = self.devicePixelRatioF()
        if self._picture.size() != self.size() * ratio:
            self._picture, self._stale = QPixmap(self.size() * ratio), self.rect()
            self._picture.setDevicePixelRatio(ratio)
        if not self._stale.isEmpty():
            area, self._stale = self._stale, QRect()
            self._paint_onto(self._picture, area)

    def _paint_onto(self, surface: QPaintDevice, area: QRect) -> None:
        with QPainter(surface) as painter:
            painter.setFont(self.font())
            painter.setClipRect(area)
            painter.fillRect(area, QColor(theme.current().window))
            painter.fillRect(self.rect().adjusted(GUTTER, 0, 0, 0), QColor(theme.current().panel))
            if self.session.take:
                self.paint_still(painter, area)

    def _redraw_area(self, area: QRect) -> None:
        self._stale = self._stale.united(area)
        self.update(area)

    def _redraw_change(self, change: Change) -> None:
        touched = [s for splice in change.splices.values() for s in splice.removed + splice.added]
        looks_differ = {code.id for code in change.codes.removed} & {code.id for code in change.codes.added}
        if change.heads or change.takes or change.items or looks_differ or not touched:
            self.redraw()
        else:
            edges = min(segment.start for segment in touched), max(segment.end for segment in touched)
            left, right = (int(min(max(self.scale.x(frame), 0), self.width())) for frame in edges)
            self._redraw_area(QRect(left - COLUMN, 0, right - left + 2 * COLUMN + 1, self.height()))

    def _move_playhead(self, frame: int) -> None:
        x = round(min(max(self.scale.x(frame), -9), self.width() + 9))
        if x != self._playhead_x:
            for place in (self._playhead_x, x):
                self.update(min(max(place, -9), self.width()) - 2, 0, 5, self.height())
