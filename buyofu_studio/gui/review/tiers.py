"""Adding, naming, removing and moving between a take's tiers."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.controls import part_combo
from buyofu_studio.gui.widgets.tier_kinds import tier_kind_combo
from buyofu_studio.i18n import tr
from buyofu_studio.notation import TierKind
from buyofu_studio.progress import Progress
from buyofu_studio.project.commands import tiers
from buyofu_studio.project.document import Document, TierHead
from buyofu_studio.project.storage.store import PROJECT_SUFFIX


class Tiers:
    def __init__(self, window: QWidget, session: Session, actions: Actions) -> None:
        self._window, self._session = window, session
        self._is_text = actions["text_tier"]
        for signal in (session.tier_changed, session.changed):
            signal.connect(self._show_kind)
        actions.bind(
            add_tier=self._add,
            rename_tier=self._rename,
            remove_tier=lambda: session.apply(tiers.remove_tier(session.document, self._head.id)),
            text_tier=self._change_kind,
            import_tiers=self._ask_project,
            tier_above=lambda: self._move(-1),
            tier_below=lambda: self._move(+1),
        )

    @property
    def _head(self) -> TierHead:
        return self._session.document.heads[self._session.tier_id or 0]

    def _show_kind(self) -> None:
        self._is_text.setChecked(self._session.is_in_text)

    def _change_kind(self) -> None:
        kind = TierKind.STEPS if self._head.is_text else TierKind.TEXT
        self._session.apply(tiers.set_kind(self._session.document, self._head.id, kind))
        self._show_kind()

    def _move(self, step: int) -> None:
        heads = self._session.document.heads_of(self._head.take)
        self._enter(heads[(heads.index(self._head) + step) % len(heads)].id)

    def _enter(self, tier: int) -> None:
        frame = self._session.clock.frame
        self._session.select(self._session.document.tiers[tier].overlapping(frame, frame + 1), tier)

    def _add(self) -> None:
        session, take = self._session, self._head.take
        name, part, form = (
            QLineEdit(placeholderText=tr("For instance, who annotates it")),
            part_combo(),
            QFormLayout(),
        )
        form.addRow(tr("Name"), name)
        form.addRow(tr("About"), part)
        form.addRow(tr("Kind of tier"), kinds := tier_kind_combo(tr("Kind of tier")))

        def accepted() -> None:
            kind = TierKind(kinds.currentData())
            title = name.text().strip() or (tr("Text") if kind == TierKind.TEXT else "")
            change = tiers.add_tier(session.document, take, part.currentData(), title, kind)
            if session.apply(change):
                self._enter(change.heads.added[0].id)

        dialogs.form_dialog(self._window, tr("Add a tier"), form, accepted=lambda: session.attempt(accepted))

    def _rename(self) -> None:
        session, head = self._session, self._head

        def entered(name: str) -> None:
            session.attempt(lambda: session.apply(tiers.rename_tier(session.document, head.id, name)))

        dialogs.ask_name(self._window, tr("Rename this tier"), head.name, entered)

    def _ask_project(self) -> None:
        kinds = [tr("Buyo-fu Studio project") + f" (*{PROJECT_SUFFIX})"]
        dialogs.ask_files(
            self._window,
            tr("Add tiers from another project"),
            kinds,
            self._import,
        )

    def _import(self, paths: list[Path]) -> None:
        session, take = self._session, self._head.take

        def add(author: str, other: Document) -> None:
            if take in session.document.takes:
                session.apply(tiers.import_tiers(session.document, take, other, author))

        def read(path: Path, progress: Progress) -> Document:
            from buyofu_studio.project.project import read_document

            return read_document(path, progress)

        for path in paths:
            title = tr("Reading {name}…", name=path.name)
            session.jobs.submit(Job(title, partial(read, path), partial(add, path.stem)))
