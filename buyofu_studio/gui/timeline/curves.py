"""The curves of the current take, worked out in the background."""

from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np
from PySide6.QtCore import QObject, Signal

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.hands.conversions import hand_motion, has_hand
from buyofu_studio.motion.parts import HAND_SIDES
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.warm_up import Kernels

MOST_COMPONENTS = 3


@dataclass(frozen=True)
class Curve:
    name: str
    heights: Floats  # from 0 to 1
    frames_per_sample: float


class CurveSource(QObject):
    """The principal components, or else the speed of the current tier's part with its Gaussian fit."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._count, self._shows_speed = 1, False
        self._known: WeakKeyDictionary[Motion, dict[Settings | str | None, list[Curve]]] = WeakKeyDictionary()
        session.tier_changed.connect(self._fetch)
        session.changed.connect(lambda change: self._fetch() if change.heads else None)

    @property
    def curves(self) -> list[Curve]:
        take = self._session.take
        known = self._known.get(take.motion, {}).get(self._subject, []) if take else []
        return known if self._shows_speed else known[: self._count]

    def show(self, *, components: int, speed: bool) -> None:
        self._count, self._shows_speed = components, speed
        self._fetch()
        self.changed.emit()

    @property
    def _subject(self) -> Settings | str | None:
        """The settings of a speed fit; else the side of a hand whose components are wanted."""
        session = self._session
        if not self._shows_speed or session.tier_id is None:
            return HAND_SIDES.get(session.part)
        return replace(
            session.document.heads[session.tier_id].settings or Settings(), method="stops", part=session.part
        )

    def _fetch(self) -> None:
        take, subject = self._session.take, self._subject
        if take is None or subject in self._known.get(take.motion, {}):
            return

        def work(progress: Progress) -> list[Curve]:
            if isinstance(subject, Settings):
                return _speeds(take.motion, subject, progress)
            is_hand = subject and has_hand(take.motion, subject)
            return _components(
                hand_motion(take.motion, subject) if subject and is_hand else take.motion, progress
            )

        def keep(curves: list[Curve]) -> None:
            self._known.setdefault(take.motion, {})[subject] = curves
            self.changed.emit()

        job = Job(
            tr("Drawing the curve…"),
            work,
            keep,
            key="curves",
            kernels=Kernels.SEGMENTING if self._shows_speed else None,
        )
        self._session.jobs.submit(job, urgent=True)


def _speeds(motion: Motion, settings: Settings, progress: Progress) -> list[Curve]:
    from buyofu_studio.segmentation.stops import speed_fit

    found = speed_fit(motion, settings, progress)
    top = max(found.speed.max(), found.fit.max(), 1e-9)
    named = ((tr("Speed"), found.speed), (tr("Fit"), found.fit))
    return [Curve(name, values / top, motion.fps / found.rate) for name, values in named]


def _components(motion: Motion, progress: Progress) -> list[Curve]:
    from buyofu_studio.segmentation.curves import principal_curves

    found = principal_curves(motion, MOST_COMPONENTS, progress)
    lowest, extent = found.values.min(), np.ptp(found.values)
    heights = (found.values - lowest) / extent if extent else found.values + 0.5
    return [
        Curve(tr("PC{number}", number=n), column.copy(), motion.fps / found.rate)
        for n, column in enumerate(heights.T, 1)
    ]
