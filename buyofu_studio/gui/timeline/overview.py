"""The whole take in a thin strip, with the part that the lanes show."""

from collections.abc import Iterator

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPen

from buyofu_studio.drawing import theme
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.timeline import painting
from buyofu_studio.gui.timeline.canvas import COLUMN, Canvas
from buyofu_studio.gui.timeline.viewport import GUTTER, Scale, Viewport
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Segment, Tier

_GOLDEN_SECTION = 0.618034  # its multiples spread evenly between 0 and 1, and have no period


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
        codes, height = self.session.document.codes, self.height() - 10
        for left, segment in columns(self.session.tier, self.scale, area.left(), area.right()):
            painting.paint_plain_segment(painter, QRectF(left, 5, COLUMN, height), segment, codes)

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


def columns(tier: Tier, scale: Scale, left: int, right: int) -> Iterator[tuple[int, Segment]]:
    """The left edge of each column that has segments, and the one that stands for them.

    Always taking the first would beat against a dance's cycle, and show minutes of one code.
    """
    for x in range(max(left // COLUMN * COLUMN, GUTTER), right + 1, COLUMN):
        if inside := tier.overlapping(scale.frame(x), scale.frame(x + COLUMN)):
            yield x, inside[int(x // COLUMN * _GOLDEN_SECTION % 1 * len(inside))]
