"""Making a take in the background and adding it to the project."""

from collections.abc import Callable, Sequence

from buyofu_studio.drawing.stage.scene import prepared
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.progress import Progress, within
from buyofu_studio.project.commands.derived_takes import Annotations, add_annotated_take
from buyofu_studio.project.document import Recording
from buyofu_studio.warm_up import Kernels

Made = tuple[Motion, Sequence[Annotations]]


def make_take(
    session: Session, name: str, make: Callable[[Progress], Made], kernels: Kernels | None = None
) -> None:
    def work(progress: Progress) -> tuple[Recording, Sequence[Annotations]]:
        motion, tiers = make(within(progress, 0, 0.7))
        return stored_recording(session, motion, within(progress, 0.7, 1)), tiers

    def add(made: tuple[Recording, Sequence[Annotations]]) -> None:
        change = add_annotated_take(session.document, name, *made)
        if session.apply(change):
            session.review_wanted.emit()
            session.show_take(change.takes.added[0].id)
            session.hint(tr("“{name}” is now a take of this project.", name=change.takes.added[0].name))

    session.jobs.submit(Job(tr("Making {name}…", name=name), work, add, kernels=kernels))


def stored_recording(session: Session, motion: Motion, progress: Progress) -> Recording:
    """For a job: the slow part of adding a take, so that the change itself is quick."""
    recording = Recording(motion)
    if session.project:
        recording = session.project.store.keep(recording, progress)
    prepared(recording.motion)
    return recording
