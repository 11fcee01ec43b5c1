"""Making a change that draws on another project, whose frames may have to be copied."""

from collections.abc import Callable

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.progress import Progress, nth_of, within
from buyofu_studio.project.document import Change, Document
from buyofu_studio.project.project import Copy

Making = Callable[[Copy, Progress], Change]


def change_in_background(
    session: Session, title: str, make: Making, then: Callable[[Change], object]
) -> None:
    """If the person edits meanwhile, the change is worked out again."""
    if (project := session.project) is None:
        return

    def work(progress: Progress) -> tuple[Document, Change]:
        mine = project.copy()
        change = make(mine, within(progress, 0, 0.3))
        for number, take in enumerate(change.takes.added):
            project.store.keep(
                take.recording, nth_of(within(progress, 0.3, 1), number, len(change.takes.added))
            )
        return mine.document, change

    def apply(made: tuple[Document, Change]) -> None:
        if made[0] is not session.document:
            change_in_background(session, title, make, then)
        elif session.apply(made[1]):
            then(made[1])

    session.jobs.submit(Job(title, work, apply))
