"""The turns of the take's cycles, in a thin lane above its tiers, and its short score."""

from PySide6.QtCore import QObject, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPen

from buyofu_studio.drawing import theme
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.timeline.painting import box_of
from buyofu_studio.gui.timeline.viewport import GUTTER, Scale
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Segment
from buyofu_studio.notation.cycles import Cycle, Turn, short_score
from buyofu_studio.project.items.cycles import cycles_of

_HEIGHT = 17


class Turns(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.cycles: tuple[Cycle, ...] = ()
        self.score = ""
        for signal in (session.changed, session.tier_changed):
            signal.connect(self._refresh)

    @property
    def height(self) -> int:
        return _HEIGHT if self.cycles else 0

    def at(self, frame: int) -> Turn | None:
        return next(filter(None, (cycle.turn_at(frame) for cycle in self.cycles)), None)

    def paint(self, painter: QPainter, lane: QRectF, scale: Scale) -> None:
        colours = theme.current()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for number, cycle in enumerate(self.cycles):
            colour = colours.faint if number % 2 else colours.accent
            for place, turn in enumerate(cycle.turns, 1):
                if turn[1] < scale.start or turn[0] > scale.end:
                    continue
                box = box_of(Segment(*turn, None), lane, scale).adjusted(1.5, 1.5, -1.5, -1.5)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(theme.faded(colour, 0.22))
                painter.drawRoundedRect(box, 6, 6)
                box.setLeft(max(box.left(), GUTTER))
                words = tr("turn {place} of {count}", place=place, count=len(cycle.turns))
                for text in (words, str(place)):
                    if painter.fontMetrics().horizontalAdvance(text) < box.width() - 4:
                        painter.setPen(QPen(QColor(colours.text)))
                        painter.drawText(box.adjusted(0, -3, 0, 3), Qt.AlignmentFlag.AlignCenter, text)
                        break
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def paint_score(self, painter: QPainter, area: QRectF) -> None:
        """In the upper left corner of `area`, over whatever is there."""
        colours, metrics = theme.current(), painter.fontMetrics()
        text = metrics.elidedText(self.score, Qt.TextElideMode.ElideRight, int(area.width()) - 16)
        box = QRectF(area.left() + 2, area.top() + 1, metrics.horizontalAdvance(text) + 12, metrics.height())
        painter.fillRect(box, theme.faded(colours.panel, 0.88))
        painter.setPen(QColor(colours.text))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def _refresh(self) -> None:
        session, document = self._session, self._session.document
        head = document.heads.get(session.tier_id or 0)
        cycles = cycles_of(document, head.take) if head else ()
        score = (
            short_score(session.tier, cycles, document.codes) if cycles and head and not head.is_text else ""
        )
        if (cycles, score) != (self.cycles, self.score):
            self.cycles, self.score = cycles, score
            self.changed.emit()
