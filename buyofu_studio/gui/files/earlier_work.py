"""Noticing that a recording which has just been opened was annotated before."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from buyofu_studio import user_folders
from buyofu_studio.errors import FileError
from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.borrowing import change_in_background
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.session.library_file import library_path
from buyofu_studio.gui.widgets.banner import Banner, Tone
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress
from buyofu_studio.project.commands.borrowing import borrow_take
from buyofu_studio.project.commands.takes import remove_take, replace_recording
from buyofu_studio.project.document import Change, Document, Take
from buyofu_studio.project.project import Copy
from buyofu_studio.project.storage.store import PROJECT_SUFFIX
from buyofu_studio.project.storage.stored_motion import read_now

if TYPE_CHECKING:
    from buyofu_studio.project.exchange.other_projects import EarlierWork

_MOST_REMEMBERED = 500


class EarlierWorkOffer:
    """It looks in every project that has been open here, and in those of the library."""

    def __init__(self, session: Session, banner: Banner, open_project: Callable[[Path, int], None]) -> None:
        self._session, self._banner, self._open_project = session, banner, open_project
        self._unchecked: list[Take] = []
        self._found: list[EarlierWork] = []
        self._message = ""
        session.changed.connect(self._notice)
        session.project_changed.connect(self._begin)
        session.jobs.busy_changed.connect(self._look)

    def _begin(self) -> None:
        self._unchecked, self._found = [], []
        if (project := self._session.project) and not project.is_unnamed:
            paths = dict.fromkeys([project.path, *_remembered()])
            Preferences().store("projects", [str(path) for path in paths][:_MOST_REMEMBERED])

    def _notice(self, change: Change) -> None:
        has_segments = any(splice.added for splice in change.splices.values())
        if not change.takes.removed and not has_segments:
            self._unchecked += [take for take in change.takes.added if not take.is_derived]

    def _look(self, is_busy: bool) -> None:
        """Once for all the files that were opened together."""
        project = self._session.project
        if is_busy or not self._unchecked or not project:
            return
        takes, self._unchecked = self._unchecked, []
        if str(project.path) != Preferences().text("demo_project"):
            known = [project.path, *_remembered()]
            self._session.quiet_jobs.submit(Job("", partial(_search, takes, known), self._offer))

    def _offer(self, found: Sequence["EarlierWork"]) -> None:
        session = self._session
        if not found or not session.project:
            return
        is_still_offered = self._message in self._banner.messages
        self._found = [*self._found, *found] if is_still_offered else list(found)
        self._banner.messages = [message for message in self._banner.messages if message != self._message]
        first, where = self._found[0], self._found[0].path
        if len(self._found) > 1:
            self._message = tr("{count} of these recordings were annotated before.", count=len(self._found))
        else:
            self._message = tr(
                "“{take}” was annotated before, in {project}. Reviewed segments: {count}.",
                take=first.new.name,
                project=tr("an unnamed project") if user_folders.is_unnamed(where) else where.name,
                count=first.reviewed,
            )
        # With nothing else in the window, going on in the old project saves making a second copy of the work.
        if session.project.is_unnamed and list(session.document.takes) == [first.new.id]:
            self._banner.say(
                self._message, Tone.WARNING, (tr("Open that project"), partial(self._go_back, first))
            )
        else:
            self._banner.say(self._message, Tone.WARNING, (tr("Use that work"), self._bring_in))

    def _go_back(self, work: "EarlierWork") -> None:
        session, document = self._session, self._session.document
        is_untouched = not any(s.is_decided for tier in document.tiers.values() for s in tier.segments)
        if is_untouched and _is_there(work.new, document) and not document.takes[work.new.id].catalogue:
            session.apply(remove_take(document, work.new.id))  # so that no empty project is left behind
        self._open_project(work.path, work.take)

    def _bring_in(self) -> None:
        found, session = self._found, self._session
        own = session.project.path if session.project else None
        self._banner.dismiss()

        def make(mine: Copy, progress: Progress) -> Change:
            from buyofu_studio.project.exchange.other_projects import read_to_borrow

            made = mine.document
            for number, work in enumerate(found):
                progress(number / len(found))
                if _is_there(work.new, made) and work.path == own:
                    made = _without_duplicate(made, work)
                elif (
                    _is_there(work.new, made)
                    and work.take in (other := read_to_borrow(work.path, work.take)).takes
                ):
                    made = made.after(borrow_take(made, other, work.take, work.new.id))
            return mine.document.change_to(made, tr("Bring in earlier work"))

        def show(change: Change) -> None:
            take = found[0].take if found[0].path == own else found[0].new.id
            if take in session.document.takes:
                session.show_take(take)

        change_in_background(session, tr("Bringing in earlier work…"), make, show)


def _is_there(take: Take, document: Document) -> bool:
    return take.id in document.takes and document.takes[take.id].uid == take.uid


def _without_duplicate(document: Document, work: "EarlierWork") -> Document:
    """The annotated take stays. If it has lost its frames, it gets those that were just read."""
    if work.take not in document.takes:
        return document
    try:
        read_now(document.takes[work.take].motion)
    except FileError:
        document = document.after(replace_recording(document.takes[work.take], work.new.recording))
    return document.after(remove_take(document, work.new.id))


def _remembered() -> list[Path]:
    stored = Preferences().value("projects", [])
    paths = [
        Path(path) for path in (stored if isinstance(stored, list) else [stored]) if isinstance(path, str)
    ]
    return [*paths, *(path for path in Preferences().recent_files if path.suffix.lower() == PROJECT_SUFFIX)]


def _search(takes: Sequence[Take], known: Sequence[Path], progress: Progress) -> list["EarlierWork"]:
    from buyofu_studio.archive.library.catalogue_search import projects_with_lengths
    from buyofu_studio.project.exchange.other_projects import earlier_work

    indexed = projects_with_lengths(library_path(), {len(take.motion) for take in takes})
    return earlier_work(takes, dict.fromkeys([*known, *user_folders.unnamed_projects(), *indexed]), progress)
