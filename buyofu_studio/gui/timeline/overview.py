"""The whole take in a thin strip, with the part that the lanes show."""

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPen

from buyofu_studio.drawing import theme
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.timeline import painting
from buyofu_studio.gui.timeline.canvas import Canvas
from buyofu_studio.gui.timeline.viewport import GUTTER, Scale, Viewport
from buyofu_studio.i18n import tr

_NARROWEST = 4  # pixels


class Overview(Canvas):
    def __init__(self, session: Session, viewport: Viewport) -> None:
        super().__init__(session)
        self._viewport = viewport
        self._grabbed_at = 0.0  # frames from the start of the visible range
        self.setFixedHeight(20)
        self.setAccessibleName(tr("Overview"))
        viewport.changed.connect(self.update)

    @property
    def scale(self) -> Scale:
        return Scale(0, self.session.clock.frame_count, self.width())

    def paint_still(self, painter: QPainter, area: QRect) -> None:
        painter.setPen(QColor(theme.current().faint))
        painter.drawText(QRectF(4, 0, GUTTER, self.height()), Qt.AlignmentFlag.AlignVCenter, tr("Overview"))
        lane, scale = QRectF(0, 5, self.width(), self.height() - 10), self.scale
        tier = self.session.tier
        for segment in painting.visible_segments(tier, scale, area.left(), area.right(), _NARROWEST):
            box = painting.box_of(segment, lane, scale)
            if box.width() < _NARROWEST:  # it also stands for its neighbours, which are not drawn
                box.setRight((box.left() // _NARROWEST + 1) * _NARROWEST)
            painting.paint_plain_segment(painter, box, segment, self.session.document.codes)

    def paint_over(self, painter: QPainter) -> None:
        left, right = (self.scale.x(self._viewport.start + offset) for offset in (0, self._viewport.span))
        painter.setPen(QPen(QColor(theme.current().accent), 2))
        painter.drawRoundedRect(QRectF(left + 1, 1, max(right - left - 2, 3), self.height() - 2), 3, 3)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        offset = self.scale.frame(event.position().x()) - self._viewport.start
        self._grabbed_at = offset if 0 <= offset <= self._viewport.span else self._viewport.span / 2
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._viewport.show(self.scale.frame(event.position().x()) - self._grabbed_at, self._viewport.span)
