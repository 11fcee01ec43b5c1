"""The current tier as a table."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QWidget

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.action_table import SEGMENT_MENU
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.widgets.controls import column, label, row
from buyofu_studio.gui.widgets.segment_text import STATUS_SIGNS, describe
from buyofu_studio.gui.widgets.tables import Column, Table
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Segment, Status
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.notation.codes import joined


class SegmentPanel(QWidget):
    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self._session = session
        clock = session.clock
        columns = [
            Column[Segment](tr("Start"), lambda s: clock_text(s.start / clock.fps, 1), "00:00.0"),
            Column[Segment](tr("Code"), self._name, colour=self._colour),
            Column[Segment](
                tr("Length"),
                lambda s: tr("{seconds:.1f} s", seconds=s.length / clock.fps),
                tr("{seconds:.1f} s", seconds=10),
            ),
            Column[Segment](
                tr("Sure"), lambda s: STATUS_SIGNS[s.status] or f"{s.confidence:.0%}" * bool(s.code), "100%"
            ),
        ]
        self.table = Table(
            tr("Segments"),
            columns,
            self._tip,
            tr("Press Segment to have cuts proposed, or drag along the tier to draw your own."),
        )
        self.table.set_menu(actions.menu(self, *SEGMENT_MENU))
        self.table.picked.connect(lambda: session.go_to(self.table.selected))
        self.table.doubleClicked.connect(actions["play_segment"].trigger)
        self.decided_by = label(role="faint")
        self.decided_by.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.decided_by.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        heading = row(label(tr("Segments"), "heading"), self.decided_by)
        heading.setStretch(1, 1)
        self.setLayout(column(heading, self.table, spacing=0))
        for signal in (session.changed, session.take_changed, session.selection_changed):
            signal.connect(self._refresh)

    def _tip(self, segment: Segment) -> str:
        session = self._session
        about = (
            segment.note
            if session.is_in_text
            else describe(segment, session.document.codes, session.clock.fps)
        )
        return joined([about, str(segment.signature)])

    def _name(self, segment: Segment) -> str:
        if self._session.is_in_text:
            return segment.note.replace("\n", " ")
        unknown = "?" * (segment.status != Status.REJECTED)
        return (self._session.document.codes.name_of(segment.shown_code) or unknown) + " ✱" * bool(
            segment.note
        )

    def _colour(self, segment: Segment) -> str | None:
        return None if segment.shown_code is None else self._session.document.codes[segment.shown_code].colour

    def _refresh(self) -> None:
        tier = self._session.tier
        self.table.show_rows(tier.segments)
        # The selection may hold a segment as it was before it was signed.
        selection = self._session.selection
        shown = tier.at(selection[0].start) if len(selection) == 1 else None
        self.decided_by.setText(str(shown.signature) if shown else "")
        places = (tier.index_at(segment.start) for segment in self._session.selection)
        self.table.show_selection(place for place in places if place is not None)
