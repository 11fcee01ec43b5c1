"""The main window: it lays out the views and introduces them to the session."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QMainWindow,
    QSizePolicy,
    QStackedWidget,
    QWidget,
)

from buyofu_studio.drawing.fonts import font_warning
from buyofu_studio.gui.codes.name_editor import NameEditor
from buyofu_studio.gui.codes.naming import Naming
from buyofu_studio.gui.files.exporting import Exporting
from buyofu_studio.gui.files.importing import Importing
from buyofu_studio.gui.files.opening import Opening
from buyofu_studio.gui.media.control import MediaControl
from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.review.navigation import Navigation
from buyofu_studio.gui.review.segment_edits import Review
from buyofu_studio.gui.review.segment_list import SegmentPanel
from buyofu_studio.gui.review.segmenting import Segmenting
from buyofu_studio.gui.review.teaching import Teaching
from buyofu_studio.gui.review.tempo import Tempo
from buyofu_studio.gui.review.tiers import Tiers
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.action_table import EXPORT_MENU
from buyofu_studio.gui.session.actions import Actions, add_choices, belongs_to_focus
from buyofu_studio.gui.session.status import JobStatus, saved_label
from buyofu_studio.gui.shell.garbage_collector import Collector
from buyofu_studio.gui.shell.help import show_about, show_keys, show_manual, show_tutorial
from buyofu_studio.gui.shell.language import wished_language
from buyofu_studio.gui.shell.panes import Panes
from buyofu_studio.gui.shell.tool_tabs import ToolTabs
from buyofu_studio.gui.shell.welcome import welcome_panel
from buyofu_studio.gui.shell.work_notice import WorkNotice
from buyofu_studio.gui.stage.panel import StagePanel
from buyofu_studio.gui.takes.correcting import ask_corrections
from buyofu_studio.gui.takes.panel import TakePanel
from buyofu_studio.gui.timeline.panel import TimelinePanel
from buyofu_studio.gui.widgets import appearance
from buyofu_studio.gui.widgets.banner import Banner, Tone
from buyofu_studio.gui.widgets.controls import FRAME, boxed, column, menu_button, scrolling, tool_button
from buyofu_studio.gui.widgets.splitter import Splitter
from buyofu_studio.i18n import LANGUAGES, tr

_HINT_MS = 12_000
_USUAL_SIZE = QSize(1400, 880)


class MainWindow(QMainWindow):
    language_chosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.session = session = Session(self)
        self._collector = Collector(session)
        self.commands = actions = Actions(self, session)
        self.banner = Banner()
        self.stage = StagePanel(session, actions)
        self.timeline = TimelinePanel(session, actions)
        self.takes = TakePanel(session, actions)
        self.segments = SegmentPanel(session, actions)
        self.segmenting = Segmenting(session, actions)
        self.importing = Importing(
            self,
            session,
            actions,
            self.segmenting.run,
            self._correct_take,
            lambda path: self.media.attach(path),
        )
        self.tools = ToolTabs(session, actions, self.timeline, self.importing.add_motion)
        self.tempo = Tempo(self, session, actions)
        self.media = MediaControl(self, session, actions, self.timeline, self.banner)
        self.job_status = JobStatus(session.jobs)
        self._lay_out()
        self._fill_tool_bar()
        self.name_editor = NameEditor(self, self.timeline.lanes.selection_corner, self.timeline.lanes)
        self.opening = Opening(self, session, actions, self.banner, self.importing)
        self._controllers = (
            Navigation(session, actions),
            Review(self, session, actions),
            Naming(self, session, actions, self.name_editor),
            Teaching(session, actions),
            Exporting(self, session, actions, self.stage.view, self.timeline.lanes),
            Tiers(self, session, actions),
        )
        actions.bind(quit=self.close, keys=lambda: show_keys(self, actions), about=lambda: show_about(self))
        actions.bind(tutorial=lambda: show_tutorial(self), manual=lambda: show_manual(self))
        session.said.connect(self._say)
        session.project_changed.connect(self._show_project)
        for signal in (session.take_changed, session.show_changed):
            signal.connect(self._show_take)
        actions.bind(next_panel=self._focus_next_panel, correct_take=self._correct_take)
        self._offer_themes()
        self._offer_languages()
        session.project_changed.connect(self._warn_of_fonts, Qt.ConnectionType.SingleShotConnection)
        self.setAcceptDrops(True)
        self.setWindowTitle("Buyo-fu Studio")
        self._fit_screen()

    @property
    def is_settled(self) -> bool:
        """No job is under way, and the stage shows what it should."""
        return not (self.session.is_busy or self.stage.view.is_behind)

    def event(self, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and belongs_to_focus(event)
        ):
            event.accept()
            return True
        return super().event(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.opening.open([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._panes.suit(event.size())

    def closeEvent(self, event: QCloseEvent) -> None:
        self.stage.view.shut_down()
        self.session.shut_down()
        self._collector.stop()
        Preferences().store("geometry", self.saveGeometry())

    def _fit_screen(self) -> None:
        self.resize(_USUAL_SIZE.boundedTo(self._room))
        geometry = Preferences().value("geometry")
        is_restored = isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)
        wanted = self.size() if is_restored else _USUAL_SIZE
        if wanted.boundedTo(self._room) != wanted:
            self.resize(wanted.boundedTo(self._room))
            self.setWindowState(Qt.WindowState.WindowMaximized)

    @property
    def _room(self) -> QSize:
        return self.screen().availableSize().shrunkBy(FRAME)

    def _lay_out(self) -> None:
        session, welcome = self.session, welcome_panel(self.commands)
        self.notices = (
            WorkNotice(welcome, session, lambda: session.take is None),
            WorkNotice(self.segments.table, session, lambda: not session.tier.segments),
            WorkNotice(self.tools.hands.sequence, session, lambda: self.tools.hands.model is None),
        )
        self._centre = QStackedWidget()
        self._centre.addWidget(welcome)
        self._centre.addWidget(
            Splitter("stage", Qt.Orientation.Horizontal, (self.stage, None), (self.media.video, None))
        )
        tools = scrolling(column(self.tools))  # on a short screen
        tools.setMinimumWidth(360)
        tools.installEventFilter(self.tools)
        self._panes = Panes(self.takes, self.segments, self._centre, tools, self.timeline)
        layout = column(self.banner, self._panes)
        layout.setContentsMargins(8, 0, 8, 0)
        layout.setStretch(1, 1)
        self.setCentralWidget(boxed(layout))
        self.statusBar().addPermanentWidget(self.job_status)

    def _fill_tool_bar(self) -> None:
        actions, bar = self.commands, self.addToolBar(tr("Tools"))
        bar.setMovable(False)
        bar.setIconSize(QSize(18, 18))
        bar.toggleViewAction().setVisible(False)
        exports = actions.menu(self, *EXPORT_MENU)
        self._export_button = export = menu_button(tr("Export"), exports, with_text=True)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        for group in (
            tool_button(actions["open"], with_text=True),
            self.segmenting,
            self.tempo.button,
            export,
        ):
            bar.addWidget(group)
            bar.addSeparator()
        for widget in (
            tool_button(actions["undo"]),
            tool_button(actions["redo"]),
            gap,
            saved_label(self.session),
        ):
            bar.addWidget(widget)

    def _offer_themes(self) -> None:
        def choose(choice: str) -> None:
            Preferences().store("theme", choice)
            self._apply_theme()

        titles = {"system": tr("As the desktop"), "light": tr("Light"), "dark": tr("Dark")}
        self.themes = add_choices(
            self.commands.slots["theme"], titles, Preferences().text("theme", "system"), choose
        )
        QApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)
        self._apply_theme()

    def _offer_languages(self) -> None:
        def choose(choice: str) -> None:
            Preferences().store("language", choice)
            self.language_chosen.emit()

        titles = {"system": tr("As the desktop")} | LANGUAGES
        add_choices(self.commands.slots["language"], titles, Preferences().text("language", "system"), choose)

    def _warn_of_fonts(self) -> None:
        if warning := font_warning([LANGUAGES[wished_language()]]):
            self.banner.say(warning, Tone.WARNING)

    def _correct_take(self) -> None:
        if self.session.take:
            ask_corrections(self, self.session, self.session.take, self.segmenting.run)

    def _focus_next_panel(self) -> None:
        ring = [
            self.timeline.lanes,
            self.takes.table,
            self.segments.table,
            self.tools.tabBar(),
            self.segmenting.slider,
        ]
        focus = QApplication.focusWidget()
        here = 3 if focus and self.tools.isAncestorOf(focus) else ring.index(focus) if focus in ring else -1
        ring[(here + 1) % len(ring)].setFocus(Qt.FocusReason.TabFocusReason)

    def _apply_theme(self) -> None:
        appearance.apply_theme(Preferences().text("theme", "system"))
        self.commands.tint_icons()
        self._export_button.defaultAction().setIcon(appearance.icon("export"))
        self.setWindowIcon(appearance.icon("studio"))
        self.session.restyled.emit()

    def _say(self, message: str, tone: Tone) -> None:
        if tone == Tone.HINT:
            self.statusBar().showMessage(message, _HINT_MS)
        else:
            self.banner.say(message, tone)

    def _show_project(self) -> None:
        if project := self.session.project:
            name = tr("Unnamed project") if project.is_unnamed else project.path.stem
            self.setWindowTitle(f"{name.replace('[*]', '[*][*]')} — Buyo-fu Studio")
        self.timeline.lanes.setFocus()

    def _show_take(self) -> None:
        has_dancer = bool(self.session.take or self.session.show)
        self._centre.setCurrentIndex(int(has_dancer))
        # A stack asks room for all its pages, and the welcome is wider than a narrow window's stage.
        self._centre.setMinimumWidth(self.stage.minimumSizeHint().width() if has_dancer else 0)
