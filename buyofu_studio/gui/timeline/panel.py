"""The timeline's parts, put together."""

from PySide6.QtWidgets import QWidget

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.timeline.curves import MOST_COMPONENTS
from buyofu_studio.gui.timeline.lanes import Lanes
from buyofu_studio.gui.timeline.overview import Overview
from buyofu_studio.gui.timeline.pointer import Pointer
from buyofu_studio.gui.timeline.suggestions import Suggestions
from buyofu_studio.gui.timeline.transport import Transport
from buyofu_studio.gui.timeline.viewport import Viewport
from buyofu_studio.gui.widgets.controls import column

_FIRST_VIEW_SECONDS = 60  # any more and the names of steps no longer fit


class TimelinePanel(QWidget):
    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self._session, self._actions = session, actions
        self.viewport = viewport = Viewport(self)
        self.transport = Transport(session, actions)
        self.lanes, self.overview = Lanes(session, viewport), Overview(session, viewport)
        self._pointer = Pointer(self.lanes, actions)
        self.suggestions = Suggestions(session, actions)
        self.lanes.turns.changed.connect(
            lambda: self.suggestions.carry.setVisible(bool(self.lanes.turns.cycles))
        )
        layout = column(self.transport, self.lanes, self.overview, self.suggestions)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._layout = layout
        session.take_changed.connect(self._show_start)
        actions.bind(
            zoom_in=lambda: viewport.zoom(1.6, session.clock.frame),
            zoom_out=lambda: viewport.zoom(1 / 1.6, session.clock.frame),
            zoom_fit=lambda: viewport.show(0, viewport.frame_count),
            more_curves=self._choose_curves,
            grid=lambda: self.lanes.show_beats(actions["grid"].isChecked()),
        )
        actions["speed_curve"].toggled.connect(self._choose_curves)

    def add_lanes(self, lanes: QWidget) -> None:
        """Make room for a tool's own lanes, which it shows when it needs them."""
        lanes.hide()
        self._layout.insertWidget(self._layout.indexOf(self.overview), lanes)

    def _choose_curves(self) -> None:
        components = MOST_COMPONENTS if self._actions["more_curves"].isChecked() else 1
        self.lanes.curve_source.show(components=components, speed=self._actions["speed_curve"].isChecked())

    def _show_start(self) -> None:
        self.viewport.frame_count = self._session.clock.frame_count
        self.viewport.show(0, _FIRST_VIEW_SECONDS * self._session.clock.fps)
