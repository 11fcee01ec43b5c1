"""Opening projects and motions, and giving a project its name."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial
from itertools import islice
from pathlib import Path

from PySide6.QtWidgets import QWidget

from buyofu_studio import user_folders
from buyofu_studio.drawing.stage.scene import prepared
from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.options import READABLE_SUFFIXES
from buyofu_studio.formats.output import name_part
from buyofu_studio.gui.files.closing import CloseGuard
from buyofu_studio.gui.files.colleagues import Colleagues
from buyofu_studio.gui.files.earlier_work import EarlierWorkOffer
from buyofu_studio.gui.files.importing import Importing
from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.session.writing import awaited
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.banner import Banner, Tone
from buyofu_studio.gui.widgets.controls import menu_text
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress
from buyofu_studio.project.document import Document, Take
from buyofu_studio.project.project import Project
from buyofu_studio.project.storage.store import PROJECT_SUFFIX, Store

_TAKES_LISTED, _LONGEST_LISTED = 3, 30


class Opening:
    def __init__(
        self,
        window: QWidget,
        session: Session,
        actions: Actions,
        banner: Banner,
        importing: Importing,
    ) -> None:
        self._window, self._session, self._banner, self._importing = window, session, banner, importing
        self._recent_menu = actions.slots["recent"]
        self._recent_menu.aboutToShow.connect(self._list_recent)
        self._helpers = (
            Colleagues(window, session, actions),
            CloseGuard(window, session),
            EarlierWorkOffer(session, banner, self._open_at),
        )
        session.project_changed.connect(self._remember_project)
        session.not_saved.connect(self._offer_another_place)
        actions.bind(
            new=lambda: self._start_unnamed(lambda: None),
            open=self._ask_files,
            demo=self.open_demo,
            save=self._save,
            save_as=self._save_as,
        )

    def start(self, paths: Sequence[Path]) -> None:
        """Open what the command line names; else the last project; else, on a first start, the demo."""
        last = Preferences().text("last_project")
        has_last = bool(last) and Path(last).is_file()
        if paths:
            self.open(paths)
            if has_last and user_folders.is_unnamed(Path(last)):
                self._session.hint(tr("Your last unnamed project is kept under File ▸ Open recent."))
        elif has_last:
            self.open([Path(last)])
        elif not last:
            self.open_demo()
        else:
            self._start_unnamed(lambda: None)

    def open(self, paths: Sequence[Path]) -> None:
        """A project takes the place of the open one. Motions join the open one as takes."""
        projects = [path for path in paths if path.suffix.lower() == PROJECT_SUFFIX]
        motions = [path for path in paths if path not in projects]
        if paths and not user_folders.is_unnamed(paths[0]):
            Preferences().store("folder", str(paths[0].absolute().parent))

        def add_motions() -> None:
            self._importing.add_files(motions)
            if len(projects) > 1:
                self._session.said.emit(tr("A window holds one project; the first was opened."), Tone.WARNING)

        current = self._session.project
        if projects and not (
            current and current.path == projects[0].absolute() and not current.store.refusal
        ):
            title = tr("Opening {name}…", name=projects[0].name)
            self._switch(title, lambda progress: _loaded(projects[0], progress), add_motions)
        elif current is None:
            self._start_unnamed(add_motions)
        elif str(current.path) == Preferences().text("demo_project"):
            # The person's own takes do not belong among the demo's, but labels and music may be tried on it.
            self._importing.add_files(motions, make_room=self._start_unnamed)
        else:
            add_motions()

    def _open_at(self, path: Path, take: int) -> None:
        def show() -> None:
            if take in self._session.document.takes:
                self._session.visit(take)

        self._switch(tr("Opening {name}…", name=path.name), partial(_loaded, path), show)

    def open_demo(self) -> None:
        def make_dancers() -> None:
            if project := self._session.project:
                Preferences().store("demo_project", str(project.path))
            self._importing.add_demo()

        self._start_unnamed(make_dancers)

    def _start_unnamed(self, then: Callable[[], None]) -> None:
        self._switch(tr("Starting a project…"), lambda _: Project.unnamed(), then)

    def _switch(self, title: str, load: Callable[[Progress], Project], then: Callable[[], None]) -> None:
        def switch(project: Project) -> None:
            self._banner.dismiss()
            self._session.switch_to(project)
            if project.store.refusal:
                self._offer_another_place(
                    tr(
                        "“{name}” can be looked at but not changed: {cause}.",
                        name=project.path.name,
                        cause=project.store.refusal,
                    )
                )
            then()

        self._session.jobs.submit(Job(title, load, switch, discard=Project.close))

    def _ask_files(self) -> None:
        patterns = (
            f"*{form}" for suffix in READABLE_SUFFIXES for form in (suffix, suffix.upper(), f"{suffix}.gz")
        )
        kinds = [tr("Motions and projects") + f" (*{PROJECT_SUFFIX} {' '.join(patterns)})"]
        dialogs.ask_files(self._window, tr("Open"), kinds, self.open)

    def _save(self) -> None:
        project = self._session.project
        if project and not project.is_unnamed and not project.store.refusal:
            self._session.hint(tr("Every change is saved as you make it."))
        else:
            self._save_as()

    def _save_as(self) -> None:
        kinds = {PROJECT_SUFFIX: tr("Buyo-fu Studio project")}
        dialogs.ask_target(self._window, tr("Save as"), suggested_stem(self._session), kinds, self._move_to)

    def _move_to(self, path: Path) -> None:
        session, lost = self._session, list[Take]()

        def copy(progress: Progress) -> tuple[Store, Document]:
            with awaited(session, path):
                document = session.document
                return Store.create(path, document, progress, lost.append), document

        def move(copied: tuple[Store, Document]) -> None:
            if session.project:
                session.project.move_to(*copied)
                self._banner.dismiss()
                session.project_changed.emit()
            for take in lost:
                message = tr(
                    "The annotations of “{name}” were saved, but its frames could not be read. "
                    "Open its recording to get them back.",
                    name=take.name,
                )
                session.said.emit(message, Tone.WARNING)

        session.unwritten.append(path)
        session.jobs.submit(
            Job(tr("Saving {name}…", name=path.name), copy, move, discard=lambda copied: copied[0].close())
        )

    def _offer_another_place(self, message: str) -> None:
        self._banner.say(message, Tone.ERROR, (tr("Save as…"), self._save_as))

    def _remember_project(self) -> None:
        if project := self._session.project:
            Preferences().store("last_project", str(project.path))
            if not project.is_unnamed:
                Preferences().note_recent(project.path)

    def _list_recent(self) -> None:
        menu, current = self._recent_menu, self._session.project
        menu.clear()
        titles = {path: f"{path.name}  —  {path.parent}" for path in Preferences().recent_files}
        for path in user_folders.unnamed_projects():
            if not current or path != current.path:
                with suppress(OSError):  # another window has just given it a name
                    titles[path] = _unnamed_title(path)
        for path, title in titles.items():
            menu.addAction(menu_text(title), partial(self.open, [path]))
        if not titles:
            menu.addAction(tr("Nothing yet")).setEnabled(False)


def _unnamed_title(path: Path) -> str:
    from buyofu_studio.project.exchange.other_projects import takes_in

    changed, names = datetime.fromtimestamp(path.stat().st_mtime), []
    with suppress(FileError):  # opening it will say what is wrong
        names = [take.stem[:_LONGEST_LISTED] for take in takes_in(path)]
    takes = ", ".join(names[:_TAKES_LISTED]) or tr("Unnamed project")
    if len(names) > _TAKES_LISTED:
        takes = tr("{names} and {count} more", names=takes, count=len(names) - _TAKES_LISTED)
    return tr("{takes}  —  not named, {time:%Y-%m-%d %H:%M}", takes=takes, time=changed)


def suggested_stem(session: Session) -> str:
    if session.project and not session.project.is_unnamed:
        return session.project.path.stem
    return name_part(session.take.stem) if session.take else "dance"


def _loaded(path: Path, progress: Progress) -> Project:
    project = Project.open(path, progress=progress)
    with suppress(FileError):  # the window says so when it shows the take
        for take in islice(project.document.takes.values(), 1):
            prepared(take.motion)
    return project
