"""The application object, which is where macOS delivers a double-clicked file."""

from pathlib import Path

from PySide6.QtCore import QEvent
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication


class Application(QApplication):
    def event(self, event: QEvent) -> bool:
        if not (isinstance(event, QFileOpenEvent) and event.file()):
            return super().event(event)
        from buyofu_studio.gui.shell.window import MainWindow

        for window in self.topLevelWidgets():
            if isinstance(window, MainWindow) and window.isVisible():
                if window.session.project is None:  # still opening the last project, which would win
                    window.session.jobs.cancel_all()
                window.opening.open([Path(event.file())])
        return True
