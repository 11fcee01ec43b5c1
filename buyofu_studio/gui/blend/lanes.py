"""On the timeline: the two speed curves with their matched stops, and each stop's own ratio."""

import numpy as np
from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QContextMenuEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QMenu

from buyofu_studio.drawing import theme
from buyofu_studio.gui.blend.names import told_apart
from buyofu_studio.gui.blend.state import A_COLOUR, B_COLOUR, BlendState
from buyofu_studio.gui.timeline import painting
from buyofu_studio.gui.timeline.canvas import Canvas
from buyofu_studio.gui.timeline.viewport import GUTTER, Scale, Viewport
from buyofu_studio.i18n import tr
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.synthesis.style.mix import BLEND_PARTS, Alignment

FIRST, SECOND, RATIO = range(3)
_TOPS, _HEIGHTS = (0, 37, 67), (28, 28, 48)
_GRIP = 6
_LOWEST, _HIGHEST = -0.5, 1.5


class BlendLanes(Canvas):
    """The second dancer is stretched evenly to the first one's length, so a slant means early or late."""

    def __init__(self, state: BlendState, viewport: Viewport) -> None:
        super().__init__(state.session)
        self._state, self._viewport = state, viewport
        self._held: tuple[int, int] | None = None  # a lane and a stop
        self._draft: Alignment | None = None
        self._leader = FIRST  # whose steps the blend has
        self.setFixedHeight(_TOPS[RATIO] + _HEIGHTS[RATIO])
        self.setAccessibleName(tr("Matched stops"))
        self.setToolTip(
            tr("Drag a stop, or its ratio. Double-click adds a pair of stops; right-click removes one.")
        )
        viewport.changed.connect(self.redraw)
        state.changed.connect(self._settle)
        state.mixed.connect(self._follow_mix)

    @property
    def scale(self) -> Scale:
        return self._viewport.scale(self.width())

    @property
    def alignment(self) -> Alignment | None:
        return self._draft or (self._state.study.pair.alignment if self._state.study else None)

    def xs(self, lane: int) -> Floats:
        """Where each stop is drawn."""
        stops = np.array(self.alignment.stops if self.alignment else (), float).reshape(-1, 2)
        scale = self._scale_of(lane)
        places: Floats = scale.x(0) + stops[:, int(lane == SECOND)] * scale.pixels_per_frame
        return places

    def y_of(self, ratio: float) -> float:
        return _TOPS[RATIO] + 4 + (ratio - _LOWEST) / (_HIGHEST - _LOWEST) * (_HEIGHTS[RATIO] - 8)

    def paint_still(self, painter: QPainter, area: QRect) -> None:
        setup, alignment, colours = self._state.setup, self.alignment, theme.current()
        if not (setup and alignment):
            return
        part = self._state.part
        names = (
            *told_apart(self._state.names, self.fontMetrics(), GUTTER - 10),
            tr(BLEND_PARTS[part]) if part else tr("Ratio by stop"),
        )
        for lane, (name, colour) in enumerate(zip(names, (A_COLOUR, B_COLOUR, colours.faint), strict=True)):
            painter.setPen(QColor(colour))
            text = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, GUTTER - 10)
            painter.drawText(
                QRectF(4, _TOPS[lane], GUTTER, _HEIGHTS[lane]), Qt.AlignmentFlag.AlignVCenter, text
            )
        painter.setClipRect(area.intersected(self.rect().adjusted(GUTTER, 0, 0, 0)))
        for lane, (speed, colour) in enumerate(zip(alignment.speeds, (A_COLOUR, B_COLOUR), strict=True)):
            box = QRectF(GUTTER, _TOPS[lane], self.width() - GUTTER, _HEIGHTS[lane])
            painting.paint_curve(
                painter, box, self._scale_of(lane), speed / max(speed.max(), 1e-9), 1, QColor(colour)
            )
            painter.fillRect(
                QRectF(GUTTER, round(self.y_of(lane)), self.width(), 1), theme.faded(colour, 0.6)
            )
        self._paint_spares(painter)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(theme.faded(colours.faint, 0.7))
        ys = (2, _HEIGHTS[FIRST], _TOPS[SECOND], _TOPS[RATIO] - 2)
        for a, b in np.column_stack([self.xs(FIRST), self.xs(SECOND)])[self._in_view()].tolist():
            painter.drawPolyline([QPointF(x, y) for x, y in zip((a, a, b, b), ys, strict=True)])

    def spare_boxes(self) -> list[tuple[int, QRectF]]:
        """Each spare step's lane and place. The second dancer's has no length on the first one's time."""
        study, boxes = self._state.study, []
        for spare in study.pair.spares if study else ():
            left, right = (self._scale_of(FIRST).x(frame) for frame in (spare.frame_a, spare.end))
            if spare.side == SECOND:
                left = min(
                    max(left - _GRIP, self._scale_of(FIRST).x(0)),
                    self.width() - 2 * _GRIP if left <= self.width() else left,
                )
                right = left + 2 * _GRIP
            boxes.append((spare.side, QRectF(left, _TOPS[spare.side], right - left, _HEIGHTS[spare.side])))
        return boxes

    def _paint_spares(self, painter: QPainter) -> None:
        """Solid while the blend keeps them, and hatched while it leaves them out."""
        for lane, box in self.spare_boxes():
            is_kept, colour = lane == self._leader, (A_COLOUR, B_COLOUR)[lane]
            hatching = QBrush(QColor(colour), Qt.BrushStyle.BDiagPattern)
            painter.fillRect(box, QBrush(theme.faded(colour, 0.45)) if is_kept else hatching)
            text = tr("kept") if is_kept else tr("left out")
            if self.fontMetrics().horizontalAdvance(text) < box.width():
                painter.setPen(QColor(theme.current().text))
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def _follow_mix(self) -> None:
        before, self._leader = self._leader, int(self._state.mix.has_steps_of_b)
        if self._leader != before and self._state.study and self._state.study.pair.spares:
            self.redraw()
        self.update()

    def paint_over(self, painter: QPainter) -> None:
        mix, colours, stops, xs = (
            self._state.mix,
            theme.current(),
            self.alignment.stops if self.alignment else (),
            self.xs(RATIO),
        )
        part = self._state.part
        ratios = mix.at_stops(part)
        own = [stop for stop, (frame, _) in enumerate(stops) if frame in ratios] if ratios else []
        points = {
            stop: QPointF(xs[stop], self.y_of(mix.ratio_at(stops[stop][0], part)))
            for stop in sorted({*self._in_view(), *own})
        }
        painter.setPen(QPen(QColor(colours.accent), 1))
        painter.drawPolyline(list(points.values()))
        for stop, point in points.items():
            half = 3.5 if stop in own else 2
            painter.fillRect(
                QRectF(point.x() - half, point.y() - half, 2 * half, 2 * half), QColor(colours.accent)
            )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._held = self._stop_at(event.position())
            self.session.clock.seek(self.scale.frame(event.position().x()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is None or (alignment := self.alignment) is None:
            return
        (lane, stop), point, state = self._held, event.position(), self._state
        frames = list(alignment.stops[stop])
        if lane == RATIO:
            ratio = float(
                np.interp(point.y(), [self.y_of(_LOWEST), self.y_of(_HIGHEST)], [_LOWEST, _HIGHEST])
            )
            state.try_mix(state.mix.with_ratio_at(frames[0], state.part, round(ratio * 20) / 20))
        else:
            frames[lane] = round(self._scale_of(lane).frame(point.x()))
            self._draft = alignment.moved(stop, frames[0], frames[1])
            self.redraw()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, study, self._held = self._held, self._state.study, None
        if held and study and self._draft and held[0] != RATIO:
            self._state.keep_stops(
                self._draft, (study.pair.alignment.stops[held[1]][0], self._draft.stops[held[1]][0])
            )
        elif held and self._state.setup and self._state.mix != self._state.setup.mix:
            self._state.keep_mix()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.add_stop(round(self.scale.frame(event.position().x())))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu, frame = QMenu(self), round(self.scale.frame(event.x()))
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(tr("Add a pair of stops here"), lambda: self.add_stop(frame))
        if under := self._stop_at(QPointF(event.pos())):
            menu.addAction(tr("Remove this pair"), lambda: self._remove(under[1]))
        menu.addAction(tr("Go back to the stops as found"), lambda: self._state.keep_stops(None))
        menu.popup(event.globalPos())

    def add_stop(self, frame: int) -> None:
        if self.alignment and self._state.study:
            self._state.keep_stops(self.alignment.with_stop(frame - self._state.study.sides[0].start))

    def remove_stop_near(self, frame: int) -> None:
        if len(xs := self.xs(FIRST)):
            self._remove(int(np.abs(xs - self.scale.x(frame)).argmin()))

    def _remove(self, stop: int) -> None:
        if self.alignment:
            self._state.keep_stops(self.alignment.without_stop(stop))

    def _settle(self) -> None:
        """Saved stops are drawn at once, while the blend that uses them is still being worked out."""
        setup, study = self._state.setup, self._state.study
        is_ahead = setup and study and setup.stops != study.stops
        self._held, self._draft = None, None
        if is_ahead and setup and study:
            self._draft = study.found.alignment if setup.stops is None else study.found.located(setup.stops)
        self.redraw()

    def _scale_of(self, lane: int) -> Scale:
        scale, study = self.scale, self._state.study
        if study is None:
            return scale
        stretch = len(study.pair.b) / len(study.pair.a) if lane == SECOND else 1
        start, end = ((frame - study.sides[0].start) * stretch for frame in (scale.start, scale.end))
        return Scale(start, end, scale.width)

    def _in_view(self) -> list[int]:
        """The stops on the screen, but no more than can be told apart."""
        xs = self.xs(FIRST)
        shown = np.flatnonzero((xs > GUTTER - 200) & (xs < self.width() + 200))
        return [int(stop) for stop in shown[np.unique(xs[shown] // 4, return_index=True)[1]]]

    def _stop_at(self, point: QPointF) -> tuple[int, int] | None:
        lane = max(lane for lane, top in enumerate(_TOPS) if lane == FIRST or point.y() >= top - 4)
        apart = np.abs(self.xs(lane) - point.x())
        return (lane, int(apart.argmin())) if len(apart) and apart.min() <= _GRIP else None
