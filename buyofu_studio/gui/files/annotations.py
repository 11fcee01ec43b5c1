"""Importing annotations and codebooks into the open project."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.annotations import CodeEntry
from buyofu_studio.formats.annotations.label_columns import LabelColumns, UnclearColumnsError
from buyofu_studio.gui.files.column_dialog import ask_label_columns
from buyofu_studio.gui.files.tier_kinds import ask_text_tiers
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.banner import Tone
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress
from buyofu_studio.project.document import Take

if TYPE_CHECKING:
    from buyofu_studio.project.exchange.annotation_import import Imported


class Annotations:
    def __init__(self, window: QWidget, session: Session, actions: Actions) -> None:
        self._window, self._session = window, session
        labels, tables = (
            tr("Annotations") + " (*.eaf *.txt *.csv *.tsv *.xlsx *.TextGrid)",
            tr("Tables") + " (*.csv *.tsv *.txt *.xlsx *.eaf *.ecv)",
        )
        actions.bind(
            import_labels=lambda: dialogs.ask_files(
                window, tr("Import annotations"), [labels], self.add_files
            ),
            import_codebook=lambda: dialogs.ask_files(
                window, tr("Import a codebook"), [tables], self._add_codebook
            ),
        )

    def add_files(self, paths: Sequence[Path], take: Take | None = None) -> None:
        for path in paths:
            self._add_file(path, LabelColumns(asks=True), take)

    def _add_file(
        self,
        path: Path,
        columns: LabelColumns,
        chosen: Take | None = None,
        text_tiers: Sequence[str] | None = None,
    ) -> None:
        """To the take that is shown when its turn comes: one that was dropped with it, for instance.

        If the file leaves its columns or its tiers of text unclear, it is read again after asking.
        """
        session = self._session

        def read(progress: Progress) -> "tuple[Take, Imported | UnclearColumnsError]":
            from buyofu_studio.project.exchange.annotation_import import read_annotations

            if (take := chosen or session.take) is None:
                raise BuyofuError(tr("Open the motion first, and then its annotations."))
            try:
                return take, read_annotations(
                    path,
                    take.motion,
                    progress,
                    take_name=take.name,
                    text_tiers=text_tiers or (),
                    columns=columns,
                )
            except UnclearColumnsError as unclear:
                return take, unclear

        def add(found: "tuple[Take, Imported | UnclearColumnsError]") -> None:
            from buyofu_studio.project.exchange.annotation_import import add_annotations

            take, imported = found
            if session.document.takes.get(take.id) != take:
                return
            if isinstance(imported, UnclearColumnsError):
                ask_label_columns(self._window, imported, lambda said: self._add_file(path, said, take))
                return
            unsure = [tier for tier in imported.tiers if tier.kind is None and tier.annotations]
            if unsure and text_tiers is None:
                ask_text_tiers(self._window, path.name, unsure, partial(self._add_file, path, columns, take))
                return
            if session.apply(add_annotations(session.document, take.id, imported)):
                session.hint(tr("The annotations of {name} were added.", name=path.name))
            for warning in imported.warnings:
                session.said.emit(f"{path.name}: {warning}", Tone.WARNING)

        session.jobs.submit(Job(tr("Reading {name}…", name=path.name), read, add))

    def _add_codebook(self, paths: Sequence[Path]) -> None:
        session = self._session

        warnings: list[str] = []

        def read(progress: Progress) -> list[CodeEntry]:
            from buyofu_studio.project.exchange.annotation_import import read_codebook

            return [code for path in paths for code in read_codebook(path, warnings.append)]

        def add(codes: list[CodeEntry]) -> None:
            from buyofu_studio.project.exchange.annotation_import import add_codebook

            if session.apply(add_codebook(session.document, codes)):
                session.hint(tr("Codes read: {count}.", count=len(codes)))
            for warning in warnings:
                session.said.emit(warning, Tone.WARNING)

        session.jobs.submit(Job(tr("Reading {name}…", name=paths[0].name), read, add))
