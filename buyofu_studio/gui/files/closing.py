"""Asking before the window closes on a file that is still being written."""

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QDialog, QWidget

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.widgets.controls import STRETCH, button, column, label, row, show_dialog
from buyofu_studio.i18n import tr


class CloseGuard(QObject):
    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self._waiting = QTimer(self, interval=100)
        self._waiting.timeout.connect(self._close_if_written)
        session.jobs.failed.connect(self._waiting.stop)  # the person should see why
        window.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.Close or not self._session.unwritten:
            return False
        event.ignore()
        self._ask()
        return True

    def _ask(self) -> None:
        dialog = QDialog(self._window)
        dialog.setWindowTitle(tr("Close the window?"))
        names = ", ".join(path.name for path in self._session.unwritten)
        wait = button(tr("Close when it is finished"), self._waiting.start, "main")
        stop, stay = button(tr("Stop it and close"), self._stop), button(tr("Cancel"), self._waiting.stop)
        for choice in (wait, stop, stay):
            choice.clicked.connect(dialog.accept)
        wait.setDefault(True)
        text = label(
            tr("{names} is still being written. If you stop now, it will not be made.", names=names),
            wraps=True,
        )
        dialog.setLayout(column(text, row(STRETCH, wait, stop, stay, spacing=8), margin=14, spacing=14))
        show_dialog(dialog)

    def _stop(self) -> None:
        self._session.jobs.cancel_all()
        self._session.unwritten.clear()
        self._waiting.start()

    def _close_if_written(self) -> None:
        if not self._session.jobs.is_busy:
            self._waiting.stop()
            self._window.close()
