"""The actions by which the expert teaches once: label the rest, index limbs, carry a correction or a turn."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from buyofu_studio.gui.review.cycles import CycleActions
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.session.keys import key_of
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Splice
from buyofu_studio.progress import Progress, nth_of
from buyofu_studio.project.examples import coded, reviewed
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.warm_up import Kernels

if TYPE_CHECKING:
    from buyofu_studio.project.commands.corrections import BoundaryMoves
    from buyofu_studio.project.commands.teaching import Labelling


class Teaching(QObject):
    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session)
        self._session, self._offer = session, actions["echo"]
        self._correction, self._cycles = Splice(), CycleActions(session, actions)
        self._elsewhere: BoundaryMoves | None = None
        session.boundary_moved.connect(self._look_elsewhere)
        for signal in (session.changed, session.project_changed):
            signal.connect(self._withdraw_offer)
        actions.bind(
            label_rest=lambda: self._label(None),
            label_take=lambda: self._label([session.take.id] if session.take else []),
            index_limbs=self._index,
            echo=self._repeat_correction,
        )
        self._withdraw_offer()

    def _label(self, only: list[int] | None) -> None:
        """In the takes that have a tier like the current one, or `only` in these."""
        session, part, tier = self._session, self._session.part, self._session.tier_id

        def work(progress: Progress) -> "list[Labelling]":
            from buyofu_studio.project.commands.teaching import label_take, teachable_takes

            document = session.document
            takes = teachable_takes(document, part) if only is None else only
            return [
                label_take(document, take, part, nth_of(progress, number, len(takes)), tier=tier)
                for number, take in enumerate(takes)
                if take in document.takes
            ]

        def apply(labellings: "list[Labelling]") -> None:
            from buyofu_studio.project.commands.teaching import adopt

            if session.apply(adopt(session.document, tr("Label the rest"), labellings)):
                segments = [segment for labelling in labellings for segment in labelling.segments[part]]
                taught = {step.code for _, step in reviewed(coded(session.document, part))}
                unknown = sum(segment.code not in taught for segment in segments)
                session.go_to_first_proposed()
                session.hint(
                    tr(
                        "Segments recognised: {known}. Like nothing known: {unknown}.",
                        known=len(segments) - unknown,
                        unknown=unknown,
                    )
                )

        session.jobs.submit(
            Job(tr("Labelling the rest…"), work, apply, key="label", kernels=Kernels.TEACHING)
        )

    def _index(self) -> None:
        session = self._session
        if (take := session.take) is None:
            return

        def work(progress: Progress) -> "tuple[Labelling, str]":
            from buyofu_studio.project.commands.teaching import index_limbs

            return index_limbs(document, take.id, Settings(method="limbs"), progress)

        def apply(found: "tuple[Labelling, str]") -> None:
            from buyofu_studio.project.commands.teaching import adopt

            if session.apply(adopt(session.document, tr("Index the limbs"), found[:1])):
                session.hint(found[1])

        document = session.document
        session.jobs.submit(
            Job(tr("Indexing the limbs…"), work, apply, key="label", kernels=Kernels.SEGMENTING)
        )

    def _look_elsewhere(self, step: Splice) -> None:
        session, document, tier = self._session, self._session.document, self._session.tier_id or 0
        # A run of nudges is one correction, from where the boundary first stood.
        is_continued = step.removed == self._correction.added and _moved_edge(step) == _moved_edge(
            self._correction
        )
        self._correction = correction = Splice(
            self._correction.removed if is_continued else step.removed, step.added
        )

        def offer(elsewhere: "BoundaryMoves") -> None:
            if elsewhere.moves and session.document is document:
                self._elsewhere = elsewhere
                self._offer.setIconText(
                    tr(
                        "Same correction at {count} more ({key})",
                        count=len(elsewhere.moves),
                        key=key_of("echo"),
                    )
                )
                self._offer.setVisible(True)

        def work(progress: Progress) -> "BoundaryMoves":
            from buyofu_studio.project.commands.corrections import same_correction_elsewhere

            return same_correction_elsewhere(document, tier, correction, progress)

        session.quiet_jobs.submit(
            Job("", work, offer, key="elsewhere", kernels=Kernels.TEACHING), urgent=True
        )

    def _withdraw_offer(self) -> None:
        self._elsewhere = None
        self._offer.setVisible(False)

    def _repeat_correction(self) -> None:
        from buyofu_studio.project.commands.corrections import move_boundaries

        if self._elsewhere:
            self._session.apply(move_boundaries(self._session.document, self._elsewhere))


def _moved_edge(splice: Splice) -> list[bool]:
    """For each segment, whether it was its start that moved."""
    return [old.start != new.start for old, new in zip(splice.removed, splice.added, strict=True)]
