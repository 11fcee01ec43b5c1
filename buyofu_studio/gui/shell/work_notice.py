"""Progress, shown in the place where its result will appear."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QFrame, QProgressBar, QWidget

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.widgets.controls import STRETCH, column, label, named, row
from buyofu_studio.i18n import tr


class WorkNotice(QFrame):
    """Covers a view that `is_empty` while a job runs, so that the view's advice on what to do must wait."""

    def __init__(self, view: QWidget, session: Session, is_empty: Callable[[], bool]) -> None:
        super().__init__(view)
        self._view, self._jobs, self._is_empty = view, session.jobs, is_empty
        self.title = label(wraps=True)
        self.title.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._bar = named(QProgressBar(textVisible=False), tr("Progress"))
        self._bar.setFixedWidth(160)
        self.setProperty("role", "floating")
        self.setLayout(
            column(STRETCH, self.title, row(STRETCH, self._bar, STRETCH), STRETCH, margin=10, spacing=10)
        )
        self.hide()
        view.installEventFilter(self)
        session.jobs.progressed.connect(self._show_progress)
        for signal in (session.jobs.busy_changed, session.changed, session.tier_changed):
            signal.connect(self._cover)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.setGeometry(self._view.rect())
        return False

    def _cover(self) -> None:
        self.setGeometry(self._view.rect())
        self.setVisible(self._jobs.is_busy and self._is_empty())

    def _show_progress(self, title: str, share: float) -> None:
        self.title.setText(title)
        self._bar.setValue(round(100 * share))
