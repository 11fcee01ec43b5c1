"""Whether the work is saved, and what is going on in the background."""

from PySide6.QtWidgets import QLabel, QProgressBar, QSizePolicy, QWidget

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Jobs
from buyofu_studio.gui.widgets.controls import button, label, named, plain_tip, row
from buyofu_studio.i18n import tr


class JobStatus(QWidget):
    def __init__(self, jobs: Jobs, title_width: int = 420) -> None:
        super().__init__()
        self._title = label(role="faint")
        self._title.setMaximumWidth(title_width)
        self._bar = named(QProgressBar(textVisible=False), tr("Progress"))
        self._bar.setFixedWidth(140)
        self.cancel_button = button(tr("Cancel"), jobs.cancel_all, "small")
        self.setLayout(row(self._title, self._bar, self.cancel_button, spacing=8))
        policy = QSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Preferred)
        policy.setRetainSizeWhenHidden(True)  # or the whole window would jump at every job
        self.setSizePolicy(policy)
        self.hide()
        jobs.progressed.connect(self._show_progress)
        jobs.busy_changed.connect(self._show_busy)

    def _show_busy(self, is_busy: bool) -> None:
        self._title.clear()
        self.setVisible(is_busy)

    def _show_progress(self, title: str, share: float) -> None:
        self._title.setText(title)
        self._bar.setValue(round(100 * share))


def saved_label(session: Session) -> QLabel:
    widget = label(role="faint")

    def refresh() -> None:
        if project := session.project:
            saved = (
                tr("All changes saved (unnamed project)") if project.is_unnamed else tr("All changes saved")
            )
            widget.setText(tr("Read only") if project.store.refusal else saved)
            widget.setToolTip(plain_tip(str(project.path)))

    session.project_changed.connect(refresh)
    return widget
