"""The curves of the current take, worked out in the background."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from PySide6.QtCore import QObject, Signal

from buyofu_studio.gui import heavy
from buyofu_studio.gui.jobs import Job
from buyofu_studio.gui.session import Session
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress

MOST_COMPONENTS = 3


@dataclass(frozen=True)
class Curve:
    name: str
    heights: Floats  # from 0 to 1
    frames_per_sample: float


class CurveSource(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._count = 1
        self._known: WeakKeyDictionary[Motion, list[Curve]] = WeakKeyDictionary()
        session.take_changed.connect(self._fetch)
        session.changed.connect(
            lambda change: self._fetch() if change.heads else None
        )  # in case it was cancelled

    @property
    def curves(self) -> list[Curve]:
        take = self._session.take
        return self._known.get(take.motion, [])[: self._count] if take else []

    def show_components(self, count: int) -> None:
        self._count = count
        self.changed.emit()

    def _fetch(self) -> None:
        take = self._session.take
        if take is None or take.motion in self._known:
            return

        def keep(curves: list[Curve]) -> None:
            self._known[take.motion] = curves
            self.changed.emit()

        job = Job(
            tr("Drawing the curve…"), lambda progress: _components(take.motion, progress), keep, key="curves"
        )
        self._session.jobs.submit(job, urgent=True)


def _components(motion: Motion, progress: Progress) -> list[Curve]:
    found = heavy.curves.principal_curves(motion, MOST_COMPONENTS, progress)
    lowest, extent = found.values.min(), np.ptp(found.values)
    heights = (found.values - lowest) / extent if extent else found.values + 0.5
    return [Curve(f"PC{n}", column.copy(), motion.fps / found.rate) for n, column in enumerate(heights.T, 1)]
