"""Collecting Python's cyclic garbage on the GUI thread, at moments that suit it.

Left alone, the collector runs on whichever thread allocates. There it can destroy a Qt object, which
crashes, and a full pass over numba's and SciPy's objects stops the window for a tenth of a second.
"""

import gc
import sys

from PySide6.QtCore import QObject, QTimer

from buyofu_studio.gui.session import Session

_LOOK_MS = 100
_CALM_LOOKS = 30  # with nothing going on, before a full pass
_OLD_ENOUGH = 30  # passes over the young objects, between two full ones


class Collector(QObject):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._calm = self._modules = 0
        self._timer = QTimer(self, interval=_LOOK_MS)
        self._timer.timeout.connect(self._look)
        self._timer.start()
        gc.disable()

    def stop(self) -> None:
        self._timer.stop()
        gc.enable()

    def _look(self) -> None:
        young, _, passes = gc.get_count()
        is_active = young > gc.get_threshold()[0]
        self._calm = (
            0 if is_active or self._session.is_busy or self._session.clock.is_playing else self._calm + 1
        )
        if is_active:
            gc.collect(1)
        elif self._calm >= _CALM_LOOKS and passes >= _OLD_ENOUGH:
            gc.collect()
            if (
                len(sys.modules) > self._modules
            ):  # what imports made lives for good, so no pass need see it again
                self._modules = len(sys.modules)
                gc.freeze()
