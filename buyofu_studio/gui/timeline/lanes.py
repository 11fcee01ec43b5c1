"""The ruler, the curves and the take's tiers, one above another."""

from PySide6.QtCore import QLineF, QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from buyofu_studio.drawing import theme
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.timeline import painting
from buyofu_studio.gui.timeline.canvas import Canvas
from buyofu_studio.gui.timeline.curves import CurveSource
from buyofu_studio.gui.timeline.turns import Turns
from buyofu_studio.gui.timeline.viewport import GUTTER, Scale, Viewport
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Segment, Tier

RULER_HEIGHT = 22
_LEAST_CURVE_HEIGHT = 36
_LEAST_TIER_HEIGHT, _TIER_HEIGHT = 17, 40
_OTHER_CURVE_COLOURS = ("#e69f00", "#009e73")


class Lanes(Canvas):
    def __init__(self, session: Session, viewport: Viewport) -> None:
        super().__init__(session)
        self.viewport, self.curve_source = viewport, CurveSource(session)
        self.turns = Turns(session)
        self._draft: tuple[int, Tier] | None = None
        self._shows_beats = True
        self.setAccessibleName(tr("Timeline"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        viewport.changed.connect(self.redraw)
        self.curve_source.changed.connect(self.redraw)
        self.turns.changed.connect(self.redraw)
        session.selection_changed.connect(self.update)
        session.changed.connect(self._make_room)
        session.take_changed.connect(self._make_room)
        self._make_room()

    @property
    def scale(self) -> Scale:
        return self.viewport.scale(self.width())

    def tier_lanes(self) -> dict[int, QRectF]:
        """Each tier's place, by id."""
        heads = self.session.document.heads_of(self.session.take.id) if self.session.take else []
        room = (self.height() - RULER_HEIGHT - _LEAST_CURVE_HEIGHT - self.turns.height) // max(len(heads), 1)
        height = min(max(room, _LEAST_TIER_HEIGHT), _TIER_HEIGHT)
        top = self.height() - height * len(heads)
        return {
            head.id: QRectF(GUTTER, top + n * height + 2, self.width() - GUTTER, height - 3)
            for n, head in enumerate(heads)
        }

    def turn_lane(self) -> QRectF:
        """Just above the tiers. It has no height in a take without a cycle."""
        bottom = min((lane.top() - 2 for lane in self.tier_lanes().values()), default=self.height())
        return QRectF(GUTTER, bottom - self.turns.height, self.width() - GUTTER, self.turns.height)

    def show_draft(self, draft: tuple[int, Tier] | None) -> None:
        """Draw one tier as a drag would leave it, or with None as it is."""
        self._draft = draft
        self.redraw()

    def show_beats(self, shows: bool) -> None:
        self._shows_beats = shows
        self.redraw()

    def selection_corner(self) -> QPoint:
        """The window point at the upper left of the selection."""
        lane = self.tier_lanes().get(self.session.tier_id or 0, QRectF(self.rect()))
        x = self.scale.x(self.session.selection[0].start) if self.session.selection else GUTTER
        return self.mapTo(self.window(), QPoint(int(min(max(x, GUTTER), self.width())), int(lane.top())))

    def paint_still(self, painter: QPainter, area: QRect) -> None:
        lanes, scale, colours = self.tier_lanes(), self.scale, theme.current()
        shown = QRectF(area.intersected(self.rect().adjusted(GUTTER, 0, 0, 0)))
        curve_lane = QRectF(
            shown.left(),
            RULER_HEIGHT,
            shown.width(),
            self.turn_lane().top() + 2 - RULER_HEIGHT,
        )
        curves = list(zip(self.curve_source.curves, (colours.accent, *_OTHER_CURVE_COLOURS), strict=False))
        self._paint_names(painter, lanes, [(curve.name, colour) for curve, colour in curves], curve_lane)
        painter.setClipRect(shown)
        painting.paint_ruler(
            painter, QRectF(GUTTER, 0, self.width(), RULER_HEIGHT), scale, self.session.clock.fps
        )
        if self._shows_beats and (pulse := self.session.pulse):
            painting.paint_beats(painter, curve_lane, scale, pulse, self.session.clock.fps)
        for tier_id, lane in lanes.items():
            painter.fillRect(QRectF(GUTTER, lane.top() - 2, lane.width(), 1), QColor(colours.line))
            for segment in painting.visible_segments(self._tier(tier_id), scale, shown.left(), shown.right()):
                box = painting.box_of(segment, lane, scale)
                if self.session.document.heads[tier_id].is_text:
                    painting.paint_words(painter, box, segment, GUTTER)
                else:
                    painting.paint_segment(painter, box, segment, self.session.document.codes, GUTTER)
                if tier_id == self.session.tier_id and box.width() > 3:
                    painter.setPen(QColor(colours.line))
                    painter.drawLines(
                        [QLineF(x, RULER_HEIGHT, x, curve_lane.bottom()) for x in (box.left(), box.right())]
                    )
        for curve, colour in reversed(curves):
            painting.paint_curve(
                painter, curve_lane, scale, curve.heights, curve.frames_per_sample, QColor(colour)
            )
        self.turns.paint(painter, self.turn_lane(), scale)
        if self.turns.score:
            self.turns.paint_score(painter, QRectF(GUTTER, RULER_HEIGHT, self.width() - GUTTER, 0))

    def paint_over(self, painter: QPainter) -> None:
        session, scale, colours = self.session, self.scale, theme.current()
        if session.marked:
            box = painting.box_of(Segment(*session.marked, None), QRectF(self.rect()), scale)
            painter.fillRect(box, theme.faded(colours.accent, 0.2))
        lane = self.tier_lanes().get(session.tier_id or 0)
        if lane and not self._draft:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(colours.text), 2))
            selected = Tier(session.tier.frame_count, session.selection)
            for segment in painting.visible_segments(selected, scale, GUTTER, self.width()):
                painter.drawRoundedRect(painting.box_of(segment, lane, scale).adjusted(1, 0, -1, 0), 4, 4)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def _tier(self, tier_id: int) -> Tier:
        return (
            self._draft[1]
            if self._draft and self._draft[0] == tier_id
            else self.session.document.tiers[tier_id]
        )

    def _paint_names(
        self, painter: QPainter, lanes: dict[int, QRectF], curves: list[tuple[str, str]], curve_lane: QRectF
    ) -> None:
        colours, heads = theme.current(), self.session.document.heads
        line = min(self.fontMetrics().height(), curve_lane.height() / max(len(curves), 1))
        top = curve_lane.center().y() - line * len(curves) / 2
        names = [(name, colour, top + n * line, line) for n, (name, colour) in enumerate(curves)]
        if self.turns.cycles:
            names.append((tr("Turns"), colours.faint, self.turn_lane().top(), self.turns.height))
        for tier_id, lane in lanes.items():
            colour = colours.text if tier_id == self.session.tier_id else colours.faint
            names.append((heads[tier_id].title, colour, lane.top(), lane.height()))
        for name, colour, y, height in names:
            painter.setPen(QColor(colour))
            text = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, GUTTER - 10)
            painter.drawText(QRectF(4, y, GUTTER - 8, height), Qt.AlignmentFlag.AlignVCenter, text)

    def _make_room(self) -> None:
        tiers = max(len(self.tier_lanes()) * _LEAST_TIER_HEIGHT, 28)
        self.setMinimumHeight(RULER_HEIGHT + _LEAST_CURVE_HEIGHT + tiers)  # turns take from the curve
