"""The row of playback and review buttons above the timeline."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QWidget

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.clock import SPEEDS
from buyofu_studio.gui.widgets import appearance
from buyofu_studio.gui.widgets.controls import STRETCH, label, named, row, tool_button
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Status
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.project.document import Tally

_NARROWEST, _ROOM_FOR_WORDS = 760, 1100
_REVIEW_ACTIONS = ("accept", "reject", "split", "merge_next", "give_code", "segment_note")


class Transport(QWidget):
    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self._session, self._play = session, actions["play"]
        self.speed = named(QComboBox(), tr("Speed"))
        self.speed.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.speed.addItems([f"{speed:g}×" for speed in SPEEDS])
        self.speed.activated.connect(lambda place: session.clock.set_speed(SPEEDS[place]))
        self.time, self.reviewed = label(), label(role="faint")
        # A fixed size spares the window a new layout in every frame of playback.
        self.time.setFixedSize(self.fontMetrics().horizontalAdvance(self._time_text(888888, 120)) + 24, 24)
        self.time.setIndent(8)
        self._review_buttons = [tool_button(actions[name]) for name in _REVIEW_ACTIONS]
        self.setMinimumWidth(_NARROWEST)
        self.setLayout(
            row(
                *(
                    tool_button(actions[name])
                    for name in ("previous_segment", "play", "next_segment", "loop")
                ),
                *(self.speed, self.time, STRETCH),
                *self._review_buttons,
                *(STRETCH, self.reviewed, tool_button(actions["zoom_out"]), tool_button(actions["zoom_in"])),
                spacing=2,
            )
        )
        for signal in (session.clock.moved, session.take_changed):
            signal.connect(self._show_time)
        for signal in (session.clock.state_changed, session.restyled):
            signal.connect(self._show_state)
        for signal in (session.changed, session.selection_changed):
            signal.connect(self._show_reviewed)

    def resizeEvent(self, event: QResizeEvent) -> None:
        style = Qt.ToolButtonStyle
        for widget in self._review_buttons:
            widget.setToolButtonStyle(
                style.ToolButtonTextBesideIcon if self.width() > _ROOM_FOR_WORDS else style.ToolButtonIconOnly
            )

    @staticmethod
    def _time_text(frame: int, fps: float) -> str:
        return tr("{time}   frame {frame}", time=clock_text(frame / fps), frame=frame)

    def _show_time(self) -> None:
        clock = self._session.clock
        self.time.setText(self._time_text(clock.frame, clock.fps) if self._session.take else "")

    def _show_state(self) -> None:
        self._play.setIcon(appearance.icon("pause" if self._session.clock.is_playing else "play"))
        self.speed.setCurrentIndex(SPEEDS.index(self._session.clock.speed))

    def _show_reviewed(self) -> None:
        tally = self._session.document.tallies.get(self._session.tier_id or 0, Tally())
        done = sum(count for (_, status), count in tally.items() if status != Status.PROPOSED)
        total = len(self._session.tier.segments)
        self.reviewed.setText(tr("{done} of {total} reviewed", done=done, total=total) if total else "")
