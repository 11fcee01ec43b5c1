"""Writing a file in the background, and saying when it is there."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from buyofu_studio.formats.output import check_target
from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.widgets.banner import Tone
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress

Writer = Callable[[Path, Progress], Sequence[str] | None]  # it may return warnings


def write_in_background(session: Session, write: Writer, target: Path) -> None:
    recordings = Preferences().recent_files

    def work(progress: Progress) -> Sequence[str]:
        with awaited(session, target):
            check_target(target, recordings)
            return write(target, progress) or ()

    def report(warnings: Sequence[str]) -> None:
        session.hint(tr("Exported to {path}", path=target))
        for warning in warnings:
            session.said.emit(warning, Tone.WARNING)

    session.unwritten.append(target)
    session.jobs.submit(Job(tr("Exporting {name}…", name=target.name), work, report))


@contextmanager
def awaited(session: Session, target: Path) -> Iterator[None]:
    """For a job whose `target` is among the session's unwritten files until it ends, well or badly."""
    try:
        yield
    finally:
        with suppress(ValueError):
            session.unwritten.remove(target)
