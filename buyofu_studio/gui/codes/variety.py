"""The fewer–more control."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QSlider, QWidget

from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.widgets.controls import label, named, row
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress
from buyofu_studio.segmentation.settings import MOST_VARIETY
from buyofu_studio.warm_up import Kernels

if TYPE_CHECKING:
    from buyofu_studio.project.commands.regrouping import Regrouping


class VarietyControl(QWidget):
    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self._session = session
        self.slider = slider = named(QSlider(Qt.Orientation.Horizontal), tr("Fewer or more codes"))
        slider.setRange(-MOST_VARIETY, MOST_VARIETY)
        slider.setPageStep(1)
        slider.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        slider.setToolTip(tr("Regroups this take's unreviewed codes. The cuts stay where they are."))
        slider.valueChanged.connect(self._regroup)
        self.setLayout(row(label(tr("fewer codes"), "faint"), slider, label(tr("more"), "faint"), spacing=6))
        session.tier_changed.connect(self._recall)
        session.changed.connect(lambda change: self._recall() if change.heads else None)
        actions.bind(
            fewer_codes=lambda: slider.setValue(slider.value() - 1),
            more_codes=lambda: slider.setValue(slider.value() + 1),
        )
        self._recall()

    def _recall(self) -> None:
        head = self._session.document.heads.get(self._session.tier_id or 0)
        self.setEnabled(head is not None and not head.is_text)
        with QSignalBlocker(self.slider):
            self.slider.setValue(head.settings.variety if head and head.settings else 0)

    def _regroup(self, variety: int) -> None:
        session, tier = self._session, self._session.tier_id
        if tier is None or not self.isEnabled():
            return

        def work(progress: Progress) -> "Regrouping | BuyofuError":
            from buyofu_studio.project.commands.regrouping import regroup

            try:
                return regroup(document, tier, variety, progress)
            except BuyofuError as error:
                return error

        def apply(regrouping: "Regrouping | BuyofuError") -> None:
            from buyofu_studio.project.commands.regrouping import adopt

            if isinstance(regrouping, BuyofuError):
                session.hint(str(regrouping))
            elif tier in session.document.tiers and session.apply(adopt(session.document, regrouping)):
                codes = {code for code, _ in session.document.tallies[tier]} - {None}
                session.hint(tr("This tier now has {count} codes.", count=len(codes)))
            self._recall()

        document = session.document
        session.jobs.submit(Job(tr("Regrouping…"), work, apply, key="regroup", kernels=Kernels.TEACHING))
