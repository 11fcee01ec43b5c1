"""The whole catalogue in a window of its own, and its way to and from a spreadsheet."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.session.writing import write_in_background
from buyofu_studio.gui.takes.entry import ask_entry
from buyofu_studio.gui.takes.table import TakeTable, review_progress
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.banner import Tone
from buyofu_studio.gui.widgets.controls import STRETCH, button, column, label, row
from buyofu_studio.i18n import tr
from buyofu_studio.notation.catalogue import fields_in
from buyofu_studio.progress import Progress
from buyofu_studio.project.commands.takes import catalogue_takes

_SIZE = QSize(1180, 620)


class CatalogueDialog(QDialog):
    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self.setWindowTitle(tr("Catalogue"))
        self._session, self._fields = session, self._fields_now(session)
        self._summary, self._place = label(role="faint"), QVBoxLayout()
        self.table = self._new_table()
        self.edit_button = button(tr("Edit the selected takes…"), self._edit, "main")
        self.show_button = button(tr("Show"), self._show)
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        close.button(QDialogButtonBox.StandardButton.Close).setAutoDefault(False)
        files = (
            button(tr("Import…"), partial(ask_catalogue, self, session)),
            button(tr("Export…"), partial(ask_catalogue_target, self, session)),
        )
        buttons = row(self.edit_button, self.show_button, *files, STRETCH, self._summary, close, spacing=8)
        self.setLayout(column(self._place, buttons, margin=14, spacing=10))
        self.resize(_SIZE.boundedTo(window.size()))
        self.table.show_takes({session.take.id} if session.take else set())
        session.changed.connect(self._refresh)
        self._refresh()
        self.table.filter.setFocus()

    @staticmethod
    def _fields_now(session: Session) -> list[str]:
        return fields_in(take.catalogue for take in session.document.takes.values())

    def _new_table(self) -> TakeTable:
        table = TakeTable(self._session, self._fields, "0" * 28)
        table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        table.horizontalHeader().setStretchLastSection(True)
        table.activated.connect(self._edit)
        self._place.addWidget(table.filter)
        self._place.addWidget(table)
        table.refresh()
        return table

    def _refresh(self) -> None:
        if (fields := self._fields_now(self._session)) != self._fields:
            old, self._fields = self.table, fields
            self.table = self._new_table()
            self.table.filter.setText(old.filter.text())
            self.table.show_takes({take.id for take in old.selected})
            for widget in (old, old.filter):
                widget.hide()
                widget.deleteLater()
        self.table.refresh()
        document = self._session.document
        done = sum(
            reviewed == total > 0
            for reviewed, total in map(partial(review_progress, document), document.takes)
        )
        self._summary.setText(
            tr("Wholly reviewed: {done} of {count} takes", done=done, count=len(document.takes))
        )

    def _edit(self) -> None:
        if takes := self.table.selected:
            ask_entry(self, self._session, takes)

    def _show(self) -> None:
        for take in self.table.selected[:1]:
            self._session.visit(take.id)
            self.accept()


def ask_catalogue(parent: QWidget, session: Session) -> None:
    def add_file(path: Path) -> None:
        warnings: list[str] = []

        def read(progress: Progress) -> dict[int, dict[str, str]]:
            from buyofu_studio.project.exchange.catalogues import read_catalogue

            return read_catalogue(path, session.document, warnings.append)

        def add(found: dict[int, dict[str, str]]) -> None:
            there = {take: values for take, values in found.items() if take in session.document.takes}
            if session.apply(catalogue_takes(session.document, there)):
                session.hint(tr("Takes found in {name}: {count}.", name=path.name, count=len(there)))
            for warning in warnings:
                session.said.emit(f"{path.name}: {warning}", Tone.WARNING)

        session.jobs.submit(Job(tr("Reading {name}…", name=path.name), read, add))

    kinds = [tr("Tables") + " (*.csv *.tsv *.txt *.xlsx)"]
    dialogs.ask_files(parent, tr("Import a catalogue"), kinds, lambda paths: list(map(add_file, paths)))


def ask_catalogue_target(parent: QWidget, session: Session) -> None:
    def write(target: Path, progress: Progress) -> None:
        from buyofu_studio.project.exchange.catalogues import export_catalogue

        export_catalogue(session.document, target)

    chosen = partial(write_in_background, session, write)
    dialogs.ask_target(parent, tr("Export the catalogue"), tr("Catalogue"), {".csv": tr("Tables")}, chosen)
