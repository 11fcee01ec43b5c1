"""The project's takes."""

from PySide6.QtWidgets import QWidget

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.controls import column, label
from buyofu_studio.gui.widgets.tables import Column, Table
from buyofu_studio.i18n import tr
from buyofu_studio.motion.summary import summary_lines
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.project.commands.takes import remove_take, rename_take
from buyofu_studio.project.document import Take


class TakePanel(QWidget):
    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self._session = session
        columns = [
            Column[Take]("", lambda take: take.name),
            Column[Take]("", lambda take: "⚠" * bool(take.motion.warnings), "⚠"),
            Column[Take]("", lambda take: clock_text(take.motion.seconds, 0), "00:00"),
        ]
        self.table = Table(tr("Takes"), columns, _tip, tr("Drop motion files anywhere in the window."))
        self.table.horizontalHeader().hide()
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.table.set_menu(
            actions.menu(self, "take_info", "correct_take", "rename_take", "export_take", None, "remove_take")
        )
        self.table.picked.connect(self._pick)
        self.table.doubleClicked.connect(actions["take_info"].trigger)
        self.setLayout(column(label(tr("Takes"), "heading"), self.table, spacing=0))
        session.changed.connect(lambda change: self._refresh() if change.takes else None)
        session.take_changed.connect(self._refresh)
        actions.bind(take_info=self._describe, rename_take=self._rename, remove_take=self._remove)

    def _refresh(self) -> None:
        takes = list(self._session.document.takes.values())
        self.table.show_rows(takes)
        self.table.show_selection(n for n, take in enumerate(takes) if take is self._session.take)

    def _pick(self) -> None:
        for take in self.table.selected:
            self._session.show_take(take.id)

    def _describe(self) -> None:
        if take := self._session.take:
            dialogs.show_text(self, take.name, "\n".join(summary_lines(take.motion)))

    def _rename(self) -> None:
        session = self._session
        if take := session.take:

            def entered(name: str) -> None:
                session.attempt(lambda: session.apply(rename_take(session.document, take.id, name)))

            dialogs.ask_name(self, tr("Rename this take"), take.name, entered)

    def _remove(self) -> None:
        session = self._session
        if (take := session.take) and session.apply(remove_take(session.document, take.id)):
            session.hint(tr("“{name}” was removed. Undo brings it back.", name=take.name))


def _tip(take: Take) -> str:
    return "\n".join([take.name, *take.motion.warnings])
