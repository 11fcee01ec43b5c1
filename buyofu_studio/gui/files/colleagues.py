"""Working with other people's projects, under a name of one's own."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from buyofu_studio.gui.files.disagreements import Choices, DisagreementDialog
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.author import author_name, remember_author
from buyofu_studio.gui.session.borrowing import change_in_background
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.banner import Tone
from buyofu_studio.gui.widgets.controls import show_dialog
from buyofu_studio.i18n import tr
from buyofu_studio.notation.codes import storable
from buyofu_studio.progress import Progress
from buyofu_studio.project.commands.borrowing import borrow_codebook
from buyofu_studio.project.document import Change
from buyofu_studio.project.project import Copy, read_copy, read_document
from buyofu_studio.project.storage.store import PROJECT_SUFFIX

if TYPE_CHECKING:
    from buyofu_studio.project.exchange.merging.projects import Merge


class Colleagues:
    def __init__(self, window: QWidget, session: Session, actions: Actions) -> None:
        self._window, self._session = window, session
        actions.bind(
            author=lambda: dialogs.ask_name(
                window, tr("Your name, for your decisions"), author_name(), self._sign_as
            ),
            merge_project=lambda: self._ask(tr("Bring in a colleague's copy"), self.merge),
            borrow_codebook=lambda: self._ask(tr("Take a codebook with its examples"), self._borrow_codebook),
        )

    def _sign_as(self, name: str) -> None:
        remember_author(name)
        if project := self._session.project:
            project.author = author_name()

    def _ask(self, title: str, chosen: Callable[[Path], None]) -> None:
        kinds = [tr("Buyo-fu Studio project") + f" (*{PROJECT_SUFFIX})"]
        dialogs.ask_files(self._window, title, kinds, lambda paths: self._take_first(paths, chosen))

    def _take_first(self, paths: list[Path], chosen: Callable[[Path], None]) -> None:
        chosen(paths[0])
        if len(paths) > 1:
            self._session.said.emit(
                tr("Only {name} is brought in; choose the others afterwards.", name=paths[0].name),
                Tone.WARNING,
            )

    def merge(self, path: Path) -> None:
        session, project = self._session, self._session.project
        title = tr("Bringing in {name}…", name=path.name)
        if project is None:
            return

        def compare(progress: Progress) -> tuple[Copy, "Merge"]:
            theirs = read_copy(path)
            return theirs, _merged(project.copy(), theirs, path, {}, progress)

        def settle(compared: tuple[Copy, "Merge"]) -> None:
            theirs, found = compared
            if found.disagreements:
                settled = partial(finish, theirs)
                show_dialog(
                    DisagreementDialog(self._window, session, path.name, found.disagreements, settled)
                )
            else:
                finish(theirs, {})

        def finish(theirs: Copy, choices: Choices) -> None:
            change_in_background(
                session,
                title,
                lambda mine, progress: _merged(mine, theirs, path, choices, progress).change,
                partial(self._report, path),
            )

        session.jobs.submit(Job(title, compare, settle))

    def _borrow_codebook(self, path: Path) -> None:
        change_in_background(
            self._session,
            tr("Bringing in {name}…", name=path.name),
            lambda mine, progress: borrow_codebook(mine.document, read_document(path)),
            partial(self._report, path),
        )

    def _report(self, path: Path, change: Change) -> None:
        if not replace(change, learnt={}):
            self._session.hint(tr("{name} has nothing new.", name=path.name))
            return
        self._session.hint(
            tr(
                "From {name}, new or changed: reviewed segments {segments}, codes {codes}, takes {takes}.",
                name=path.name,
                segments=sum(s.is_decided for splice in change.splices.values() for s in splice.added),
                codes=len(change.codes.added),
                takes=len(change.takes.added),
            )
        )


def _merged(mine: Copy, theirs: Copy, path: Path, choices: Choices, progress: Progress) -> "Merge":
    from buyofu_studio.project.exchange.merging.projects import merge

    return merge(mine, theirs, storable(path.stem), choices, progress)
