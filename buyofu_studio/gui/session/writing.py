"""Writing a file in the background, and saying when it is there."""

from collections.abc import Callable
from pathlib import Path

from buyofu_studio.formats.output import check_target
from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress

Writer = Callable[[Path, Progress], None]


def write_in_background(session: Session, write: Writer, target: Path) -> None:
    recordings = Preferences().recent_files

    def work(progress: Progress) -> None:
        check_target(target, recordings)
        write(target, progress)

    done = tr("Exported to {path}", path=target)
    session.jobs.submit(Job(tr("Exporting {name}…", name=target.name), work, lambda _: session.hint(done)))
