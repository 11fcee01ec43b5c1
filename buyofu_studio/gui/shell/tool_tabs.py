"""The tabs to the right of the stage."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QResizeEvent

from buyofu_studio.gui.blend.panel import BlendPanel
from buyofu_studio.gui.blend.style_transfer import ask_style_donor
from buyofu_studio.gui.codes.codebook import CodebookPanel
from buyofu_studio.gui.codes.gallery import GalleryPanel
from buyofu_studio.gui.codes.merges import MergePanel
from buyofu_studio.gui.codes.order import OrderPanel
from buyofu_studio.gui.codes.similarity_map import MapPanel
from buyofu_studio.gui.compose.panel import ComposePanel
from buyofu_studio.gui.hands.panel import HandsPanel
from buyofu_studio.gui.review.compare import ComparePanel
from buyofu_studio.gui.search.folders import FolderPanel
from buyofu_studio.gui.search.library import AddMotion, LibraryPanel
from buyofu_studio.gui.search.similar import SimilarPanel
from buyofu_studio.gui.search.words import WordPanel
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.timeline.panel import TimelinePanel
from buyofu_studio.gui.widgets.controls import Tabs, minor_tabs
from buyofu_studio.gui.widgets.splitter import Splitter
from buyofu_studio.i18n import tr
from buyofu_studio.project.project import Project

_HIGH_ENOUGH, _WIDE_ENOUGH = 520, 460


class ToolTabs(Tabs):
    def __init__(
        self, session: Session, actions: Actions, timeline: TimelinePanel, add_motion: AddMotion
    ) -> None:
        super().__init__()
        self.codebook, self.gallery = CodebookPanel(session, actions), GalleryPanel(session, actions)
        self.merges, self.order = MergePanel(session), OrderPanel(session)
        self.compare, self.similar = ComparePanel(session, actions), SimilarPanel(session, actions)
        self.blend, self.compose = BlendPanel(session, actions, timeline), ComposePanel(session)
        self.hands, self.map = HandsPanel(session), MapPanel(session)
        self._codes = Splitter("codes", Qt.Orientation.Vertical, (self.codebook, None), (self.gallery, None))
        self.views = minor_tabs(
            (self._codes, tr("Gallery")),
            (self.merges, tr("Merges")),
            (self.order, tr("Order")),
            (self.map, tr("Map")),
            (self.compare, tr("Compare")),
        )
        self.addTab(self.views, tr("Codes"))
        self.library, self.folders = LibraryPanel(session, add_motion), FolderPanel(session)
        self.words = WordPanel(session)
        self.searches = minor_tabs(
            (self.similar, tr("This project")),
            (self.words, tr("Words")),
            (self.library, tr("Library")),
            (self.folders, tr("Folders")),
        )
        self.addTab(self.searches, tr("Search"))
        self.addTab(self.blend, tr("Blend"))
        self.addTab(self.compose, tr("Compose"))
        self.addTab(self.hands, tr("Hands"))
        for pages in self.findChildren(Tabs):
            pages.currentChanged.connect(self.updateGeometry)
        self.tabBar().setAcceptDrops(True)
        self.tabBar().setChangeCurrentOnDrag(True)  # a code can be carried from the codebook to the score
        self._project = session.project
        session.project_changed.connect(lambda: self._begin_with_codes(session.project))
        session.review_wanted.connect(lambda: self.setCurrentWidget(self.views))
        actions.bind(
            find=self._find,
            find_words=self._find_words,
            search_library=self._search_library,
            lay_style=lambda: ask_style_donor(self, session),
        )

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Watches the room that the tabs are given. Where it is low, the gallery goes beside the codes."""
        if isinstance(event, QResizeEvent):
            is_low = event.size().height() < _HIGH_ENOUGH and event.size().width() >= self._width_for_two
            way = Qt.Orientation.Horizontal if is_low else Qt.Orientation.Vertical
            self._codes.arrange("turned" if is_low else "", None, None, orientation=way)
        return False

    @property
    def _width_for_two(self) -> int:
        widths = (panel.minimumSizeHint().width() for panel in (self.codebook, self.gallery))
        return max(sum(widths) + self._codes.handleWidth(), _WIDE_ENOUGH)

    def _begin_with_codes(self, project: Project | None) -> None:
        if self._project not in (None, project):  # and not the same one, saved under a new name
            self.views.setCurrentWidget(self._codes)
            self.setCurrentWidget(self.views)
        self._project = project

    def _find(self) -> None:
        self.setCurrentWidget(self.searches)
        self.searches.setCurrentWidget(self.similar)
        self.similar.find_similar()

    def _find_words(self) -> None:
        self.setCurrentWidget(self.searches)
        self.searches.setCurrentWidget(self.words)
        self.words.ask()

    def _search_library(self) -> None:
        self.setCurrentWidget(self.searches)
        self.searches.setCurrentWidget(self.library)
        self.library.search()
