"""The tabs to the right of the stage."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from buyofu_studio.gui.actions import Actions
from buyofu_studio.gui.panels.codebook import CodebookPanel
from buyofu_studio.gui.panels.compare import ComparePanel
from buyofu_studio.gui.panels.gallery import GalleryPanel
from buyofu_studio.gui.panels.merges import MergePanel
from buyofu_studio.gui.panels.order import OrderPanel
from buyofu_studio.gui.panels.similar import SimilarPanel
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.splitter import Splitter
from buyofu_studio.i18n import tr


class Tools(QTabWidget):
    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self.codebook, self.gallery = CodebookPanel(session, actions), GalleryPanel(session, actions)
        self.merges, self.order = MergePanel(session), OrderPanel(session)
        self.compare, self.similar = ComparePanel(session, actions), SimilarPanel(session, actions)
        self.views = QTabWidget()
        self.views.tabBar().setProperty("role", "minor")
        self.views.addTab(
            Splitter("codes", Qt.Orientation.Vertical, (self.codebook, None), (self.gallery, None)),
            tr("Gallery"),
        )
        self.views.addTab(self.merges, tr("Merges"))
        self.views.addTab(self.order, tr("Order"))
        self.views.addTab(self.compare, tr("Compare"))
        self.addTab(self.views, tr("Codes"))
        self.addTab(self.similar, tr("Search"))
        actions.bind(find=self._find)

    def _find(self) -> None:
        self.setCurrentWidget(self.similar)
        self.similar.find_similar()
