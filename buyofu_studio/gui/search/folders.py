"""The library's folders, its indexing, and the files that could not be read."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from buyofu_studio.archive.library.records import LIBRARY_SUFFIX, Contents
from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.session.library_file import first_library, library_path
from buyofu_studio.gui.session.status import JobStatus
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.controls import STRETCH, button, column, label, plain_tip, row
from buyofu_studio.gui.widgets.tables import Column, Table
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress
from buyofu_studio.warm_up import Kernels

Folder = tuple[Path, bool]
Failure = tuple[Path, str]
_EMPTY = Contents((), 0, ())


def _library_name() -> str:
    return tr("library") if library_path() == first_library() else library_path().stem


class FolderPanel(QWidget):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.contents = _EMPTY
        self.summary = label(wraps=True)
        folder_columns = [
            Column[Folder](tr("Folder"), lambda folder: folder[0].name or str(folder[0])),
            Column[Folder]("", lambda folder: "" if folder[1] else tr("missing"), tr("missing")),
        ]
        self.folders = Table(
            tr("Folders"),
            folder_columns,
            lambda folder: str(folder[0]),
            tr("Add a folder of motions or projects."),
        )
        failure_columns = [
            Column[Failure](tr("Not read"), lambda failure: failure[0].name, "a longer name.bvh"),
            Column[Failure](tr("Cause"), lambda failure: failure[1]),
        ]
        self.failures = Table(
            tr("Unreadable files"), failure_columns, lambda failure: f"{failure[0]}\n{failure[1]}"
        )
        self.add_button = button(tr("Add a folder…"), self._ask_folder, "main")
        self.relink_button = button(tr("Relink…"), self._ask_new_place, "small")
        upkeep = (
            button(tr("Update"), self._index, "small"),
            self.relink_button,
            button(tr("Forget"), self._forget, "small"),
        )
        files = (
            button(tr("Open a library…"), self._ask_library, "small"),
            button(tr("New…"), self._ask_new_library, "small"),
        )
        self.setLayout(
            column(
                row(self.summary, self.add_button, spacing=8),
                *(
                    self.folders,
                    row(*upkeep, STRETCH),
                    self.failures,
                    JobStatus(session.library_jobs, title_width=130),
                    row(*files, STRETCH),
                ),
                spacing=6,
            )
        )
        session.library_jobs.busy_changed.connect(lambda is_busy: None if is_busy else self.look())

    def showEvent(self, event: QShowEvent) -> None:
        self.look()

    def use(self, library: Path) -> None:
        Preferences().store("library", str(library.absolute()))
        self.look()

    def look(self) -> None:
        path = library_path()

        def work(progress: Progress) -> Contents:
            from buyofu_studio.archive.library.indexing import contents

            return contents(path) if path.exists() else _EMPTY

        self._session.jobs.submit(Job(tr("Reading the library…"), work, self._show, key="library"))

    def _show(self, contents: Contents) -> None:
        self.contents = contents
        self.summary.setText(tr("Motions in “{name}”: {count}", name=_library_name(), count=contents.motions))
        self.summary.setToolTip(plain_tip(str(library_path())))
        self.folders.show_rows(contents.folders)
        self.failures.show_rows(contents.failures)
        self.failures.setVisible(bool(contents.failures))
        self.changed.emit()

    def _update(self, work: Callable[[Path, Progress], object]) -> None:
        path = library_path()
        job = Job(
            tr("Indexing…"), lambda progress: work(path, progress), lambda _: None, kernels=Kernels.SEARCHING
        )
        self._session.library_jobs.submit(job)

    def _index(self, *folders: Path) -> None:
        def work(path: Path, progress: Progress) -> None:
            from buyofu_studio.archive.library.indexing import index

            index(path, folders, progress=progress)

        self._update(work)

    def _ask_folder(self) -> None:
        dialogs.ask_folder(self, tr("Add a folder to the library"), self._index)

    def _ask_new_place(self) -> None:
        for old, _ in (
            self.folders.selected[:1] or [folder for folder in self.contents.folders if not folder[1]][:1]
        ):
            dialogs.ask_folder(self, tr("Where is “{name}” now?", name=old.name), partial(self._relink, old))

    def _relink(self, old: Path, new: Path) -> None:
        def work(path: Path, progress: Progress) -> None:
            from buyofu_studio.archive.library.indexing import relink

            relink(path, old, new)

        self._update(work)

    def _forget(self) -> None:
        folders = [folder for folder, _ in self.folders.selected]

        def work(path: Path, progress: Progress) -> None:
            from buyofu_studio.archive.library.indexing import forget

            for folder in folders:
                forget(path, folder)

        self._update(work)

    def _ask_library(self) -> None:
        kinds = [tr("Motion library") + f" (*{LIBRARY_SUFFIX})"]
        dialogs.ask_files(self, tr("Open a library"), kinds, lambda paths: self.use(paths[0]))

    def _ask_new_library(self) -> None:
        dialogs.ask_target(
            self, tr("New library"), tr("Archive"), {LIBRARY_SUFFIX: tr("Motion library")}, self.use
        )
