"""The mouse on the timeline."""

from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from buyofu_studio.gui.session.action_table import SEGMENT_MENU, TIER_MENU
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.timeline.drags import Drag, MarkRange, MoveBoundary, Scrub
from buyofu_studio.gui.timeline.lanes import RULER_HEIGHT, Lanes
from buyofu_studio.gui.timeline.viewport import GUTTER
from buyofu_studio.gui.widgets.controls import plain_tip
from buyofu_studio.gui.widgets.segment_text import describe
from buyofu_studio.notation import Segment
from buyofu_studio.notation.cycles import steps_in

_GRIP = 5  # pixels either side of a boundary
_Modifier = Qt.KeyboardModifier


class Pointer(QObject):
    def __init__(self, lanes: Lanes, actions: Actions) -> None:
        super().__init__(lanes)
        self._lanes, self._session, self._actions = lanes, lanes.session, actions
        self._menu, self._tier_menu = actions.menu(lanes, *SEGMENT_MENU), actions.menu(lanes, *TIER_MENU)
        self._drag: Drag | None = None
        self._pressed_x: float | None = None  # until the pointer has gone far enough to be dragging
        lanes.installEventFilter(self)
        # A finishing run or an undo would pull the segments out from under a drag.
        self._session.changed.connect(self._let_go)
        self._session.take_changed.connect(self._let_go)
        self._session.clock.moved.connect(self._keep_playhead_in_view)

    def _keep_playhead_in_view(self, frame: int) -> None:
        """Not while a button is down: the lanes must hold still under the pointer."""
        if QApplication.mouseButtons() == Qt.MouseButton.NoButton or not self._lanes.underMouse():
            selection = self._session.selection
            is_at_segment = bool(selection) and selection[0].start == frame
            self._lanes.viewport.reveal(frame, selection[0].end if is_at_segment else frame)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent) and self._session.take:
            self._on_mouse(event)
        elif isinstance(event, QWheelEvent):
            self._on_wheel(event)
        elif isinstance(event, QContextMenuEvent):
            (self._tier_menu if event.x() < GUTTER else self._menu).popup(event.globalPos())
        elif isinstance(event, QHelpEvent):
            segment = self._segment_at(QPointF(event.pos()))
            text = describe(segment, self._session.document.codes, self._session.clock.fps) if segment else ""
            QToolTip.showText(event.globalPos(), plain_tip(text), self._lanes)
        else:
            return False
        return True

    def _on_mouse(self, event: QMouseEvent) -> None:
        point, is_left = event.position(), event.button() == Qt.MouseButton.LeftButton
        match event.type():
            case QEvent.Type.MouseButtonPress if is_left:
                self._lanes.setFocus()
                self._drag, self._pressed_x = self._press(point, event.modifiers()), point.x()
            case QEvent.Type.MouseButtonPress if self._segment_at(point) not in self._session.selection:
                self._press(point, _Modifier.NoModifier)
            case QEvent.Type.MouseButtonDblClick if is_left and self._segment_at(point):
                self._actions["rename_code"].trigger()
            case QEvent.Type.MouseMove:
                self._move(point)
            case QEvent.Type.MouseButtonRelease if is_left and self._drag:
                drag = self._drag
                self._let_go()
                drag.drop()

    def _press(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> Drag | None:
        session, lanes, frame = self._session, self._lanes, self._frame_at(point)
        tier_id, segment = self._tier_at(point), self._segment_at(point)
        if tier_id is not None and tier_id != session.tier_id:
            session.select([], tier_id)
        if point.x() < GUTTER:
            return None
        if lanes.turn_lane().contains(point) and (turn := lanes.turns.at(frame)):
            session.go_to(steps_in(session.tier, turn))
            return None
        if (boundary := self._boundary_at(point)) is not None:
            session.clock.pause()
            session.preview(boundary)
            return MoveBoundary(lanes, boundary)
        if segment and modifiers & _Modifier.ControlModifier:
            session.select({*session.selection} ^ {segment})
        elif segment and modifiers & _Modifier.ShiftModifier and session.selection:
            start, end = (
                min(segment.start, session.selection[0].start),
                max(segment.end, session.selection[-1].end),
            )
            session.select(session.tier.overlapping(start, end))
        elif segment:
            session.go_to([segment])
        else:
            session.clock.passage = None
            session.clock.seek(frame)
            if point.y() < RULER_HEIGHT:
                return Scrub(lanes)
            session.mark(None)
            return MarkRange(lanes, frame, None if tier_id is None else self._actions["draw"].trigger)
        return MarkRange(lanes, frame)

    def _move(self, point: QPointF) -> None:
        if self._drag is None:
            on_boundary = self._boundary_at(point) is not None
            self._lanes.setCursor(Qt.CursorShape.SplitHCursor if on_boundary else Qt.CursorShape.ArrowCursor)
        elif (
            self._pressed_x is None
            or abs(point.x() - self._pressed_x) >= QApplication.startDragDistance() / 3
        ):
            self._pressed_x = None
            self._drag.move(self._frame_at(point))

    def _let_go(self) -> None:
        if self._drag:
            self._drag = None
            self._lanes.show_draft(None)

    def _on_wheel(self, event: QWheelEvent) -> None:
        viewport, turn = self._lanes.viewport, event.angleDelta()
        if abs(turn.x()) > abs(turn.y()) or event.modifiers() & _Modifier.ShiftModifier:
            viewport.show(viewport.start - (turn.x() or turn.y()) / 1200 * viewport.span, viewport.span)
        else:
            viewport.zoom(1.25 ** (turn.y() / 120), self._lanes.scale.frame(event.position().x()))

    def _frame_at(self, point: QPointF) -> int:
        return min(max(round(self._lanes.scale.frame(point.x())), 0), self._session.clock.frame_count)

    def _tier_at(self, point: QPointF) -> int | None:
        lanes = self._lanes.tier_lanes().items()
        return next(
            (tier_id for tier_id, lane in lanes if lane.top() - 2 <= point.y() < lane.bottom() + 2), None
        )

    def _segment_at(self, point: QPointF) -> Segment | None:
        tier_id = self._tier_at(point)
        if tier_id is None or point.x() < GUTTER:
            return None
        return self._session.document.tiers[tier_id].at(int(self._lanes.scale.frame(point.x())))

    def _boundary_at(self, point: QPointF) -> int | None:
        """The nearest edge within reach. A narrow segment keeps its middle for selecting."""
        tier_id, scale = self._tier_at(point), self._lanes.scale
        if tier_id is None:
            return None
        under = self._segment_at(point)
        grip = min(_GRIP / scale.pixels_per_frame, under.length / 4 if under else float("inf"))
        frame = scale.frame(point.x())
        near = self._session.document.tiers[tier_id].overlapping(frame - grip, frame + grip)
        edges = [
            edge for segment in near for edge in (segment.start, segment.end) if abs(edge - frame) <= grip
        ]
        return min(edges, key=lambda edge: abs(edge - frame), default=None)
