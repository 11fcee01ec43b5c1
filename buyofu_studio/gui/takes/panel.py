"""The project's takes."""

from PySide6.QtWidgets import QWidget

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.takes.catalogue import CatalogueDialog, ask_catalogue, ask_catalogue_target
from buyofu_studio.gui.takes.entry import ask_entry
from buyofu_studio.gui.takes.table import TakeTable
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.controls import column, label, row, show_dialog, tool_button
from buyofu_studio.i18n import tr
from buyofu_studio.motion.summary import summary_lines
from buyofu_studio.project.commands.takes import remove_take, rename_take
from buyofu_studio.project.document import Change


class TakePanel(QWidget):
    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self._session, self._is_picking = session, False
        self.table = TakeTable(session)
        entries = "take_info", "describe_take", "correct_take", "rename_take", "export_take"
        self.table.set_menu(actions.menu(self, *entries, None, "catalogue", None, "remove_take"))
        self.table.picked.connect(self._pick)
        self.table.doubleClicked.connect(actions["take_info"].trigger)
        heading = row(label(tr("Takes"), "heading"), self.table.filter, tool_button(actions["catalogue"]))
        self.setLayout(column(heading, self.table, spacing=2))
        session.changed.connect(self._follow_change)
        session.take_changed.connect(self._follow_take)
        self.table.filter.textChanged.connect(self._follow_take)
        actions.bind(
            take_info=self._describe,
            rename_take=self._rename,
            remove_take=self._remove,
            describe_take=self._edit_entry,
            catalogue=lambda: show_dialog(CatalogueDialog(self.window(), session)),
            import_catalogue=lambda: ask_catalogue(self, session),
            export_catalogue=lambda: ask_catalogue_target(self, session),
        )

    def _follow_change(self, change: Change) -> None:
        if change.takes:
            self.table.refresh()
        else:  # a row is not moved from under the person who is reviewing it
            self.table.viewport().update()

    def _follow_take(self) -> None:
        if not self._is_picking:
            self.table.refresh()
            self.table.show_takes({self._session.take.id} if self._session.take else set())

    def _pick(self) -> None:
        """Picking several leaves the stage as it is."""
        if len(takes := self.table.selected) == 1:
            self._is_picking = True
            self._session.visit(takes[0].id)
            self._is_picking = False

    def _edit_entry(self) -> None:
        takes = self.table.selected
        if take := self._session.take:
            ask_entry(self, self._session, takes if len(takes) > 1 else [take])

    def _describe(self) -> None:
        if take := self._session.take:
            dialogs.show_text(
                self, take.name, "\n".join([*take.catalogue.lines(), *summary_lines(take.motion)])
            )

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
