"""A panel that does no work while it is out of sight."""

from PySide6.QtCore import QTimer, SignalInstance
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

SETTLE_MS = 80  # while keys follow each other faster than this, only the timeline keeps up


class LazyPanel(QWidget):
    def __init__(self, *outdated_by: SignalInstance) -> None:
        super().__init__()
        self._is_stale = True
        self._soon = QTimer(self, singleShot=True, interval=SETTLE_MS)
        self._soon.timeout.connect(self._catch_up)
        for signal in outdated_by:
            signal.connect(self.outdate)

    def refresh(self) -> None:
        raise NotImplementedError

    def outdate(self) -> None:
        self._is_stale = True
        if self.isVisible():
            self._soon.start()

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()

    def _catch_up(self) -> None:
        if self._is_stale:
            self._is_stale = False
            self.refresh()
