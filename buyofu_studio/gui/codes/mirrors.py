"""Which codes are each other's mirror image, worked out in the background whenever the codes change."""

from PySide6.QtCore import QObject, QTimer, Signal

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.progress import Progress
from buyofu_studio.project import examples
from buyofu_studio.warm_up import Kernels

_SETTLE_MS = 60
_SIDED = ("whole_body", "upper_body", "lower_body")  # the parts that hold both sides


class MirrorPairs(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._pairs: dict[int, int] = {}
        self._known_for = 0  # a hash of the occurrences, so that accepting one costs nothing
        self._soon = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._soon.timeout.connect(self._look)
        session.changed.connect(lambda change: self._soon.start())
        session.tier_changed.connect(self._soon.start)
        session.project_changed.connect(lambda: self._show((0, {})))

    def partner(self, code: int) -> int | None:
        partner = self._pairs.get(code)
        return partner if partner in self._session.document.codes else None

    def _look(self) -> None:
        session, document, part, known = (
            self._session,
            self._session.document,
            self._session.part,
            self._pairs,
        )
        known_for, take = self._known_for, session.take

        def work(progress: Progress) -> tuple[int, dict[int, int]]:
            from buyofu_studio.teaching.suggesting import mirror_pairs

            # Only this take's, so that a large archive is not read for it.
            own = [at for at in examples.coded(document, part) if document.take_of(at[0]) is take]
            subject = hash(tuple((tier, step.start, step.end, step.code) for tier, step in own))
            if subject == known_for:
                return subject, known
            return subject, mirror_pairs(examples.as_examples(document, own), part, progress)

        if len(session.tier.segments) > 1 and part in _SIDED:
            session.quiet_jobs.submit(Job("", work, self._show, key="mirrors", kernels=Kernels.TEACHING))
        else:
            self._show((0, {}))

    def _show(self, found: tuple[int, dict[int, int]]) -> None:
        old, (self._known_for, self._pairs) = self._pairs, found
        if old != self._pairs:
            self.changed.emit()


def mirrors_in(session: Session) -> MirrorPairs:
    """The one that the code list and the gallery share."""
    return session.findChild(MirrorPairs) or MirrorPairs(session)
