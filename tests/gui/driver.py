"""Uses the real window as a person does: with keys and the mouse."""

import os

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage, QInputMethodEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QLineEdit, QTabWidget

from buyofu_studio.gui.shell.window import MainWindow
from buyofu_studio.gui.widgets.lazy_panel import SETTLE_MS
from tests.support import spelled

LEFT = Qt.MouseButton.LeftButton
NO_KEYS = Qt.KeyboardModifier.NoModifier


def pixels(image):
    """(height, width, 3) red, green and blue."""
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    return (
        np.frombuffer(image.constBits(), np.uint8)
        .reshape(image.height(), image.width(), 4)[..., :3]
        .astype(int)
    )


class Driver:
    def __init__(self, qtbot, files):
        self.qtbot, self.window = qtbot, MainWindow()
        self.session, self.lanes = self.window.session, self.window.timeline.lanes
        with qtbot.waitExposed(self.window):
            self.window.show()
        self.activate(self.window)
        self.window.opening.start(list(files))
        self.wait()

    @property
    def names(self):
        return spelled(self.session.document, self.session.tier_id)

    @property
    def segments(self):
        return self.session.tier.segments

    @property
    def statuses(self):
        """One letter for each segment: proposed, accepted, edited or rejected."""
        return "".join(segment.status[0] for segment in self.segments)

    @property
    def selected(self):
        return [self.segments.index(segment) for segment in self.session.selection]

    @property
    def messages(self):
        return "\n".join([*self.window.banner.messages, self.window.statusBar().currentMessage()])

    def activate(self, window):
        """Xvfb has no window manager to hand the focus about."""
        window.activateWindow()
        self.qtbot.waitUntil(window.isActiveWindow)

    def wait(self):
        """Until all background work is done, that which panels start a moment later included."""
        for _ in range(2):
            QTest.qWait(SETTLE_MS + 20)
            self.qtbot.waitUntil(lambda: not self.session.is_busy, timeout=180_000)

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            target = QApplication.activePopupWidget() or QApplication.focusWidget() or self.window
            QTest.keyClick(target, combination.key(), combination.keyboardModifiers())

    def type(self, text):
        """As an input method delivers text, so that Japanese can be typed."""
        event = QInputMethodEvent()
        event.setCommitString(text)
        QApplication.sendEvent(QApplication.focusWidget(), event)

    def name(self, key, text):
        self.press(key)
        self.type(text)
        self.press("Return")

    def choose(self, action_id):
        """Pick a menu item that has no key."""
        assert self.window.commands[action_id].isEnabled()
        self.window.commands[action_id].trigger()

    def open_tab(self, panel):
        tabs = self.window.tools
        self.click(tabs.tabBar().tabRect(tabs.indexOf(panel)).center(), widget=tabs.tabBar())
        self.wait()
        return panel

    def every_page(self):
        """Show each page of the tools in turn, giving its title."""
        tools = self.window.tools
        for tab in range(tools.count()):
            tools.setCurrentIndex(tab)
            inner = (
                tools.widget(tab)
                if isinstance(tools.widget(tab), QTabWidget)
                else tools.widget(tab).findChild(QTabWidget)
            )
            for page in range(inner.count() if inner else 1):
                if inner:
                    inner.setCurrentIndex(page)
                self.wait()
                yield inner.tabText(page) if inner else tools.tabText(tab)

    def dialog(self, kind=QDialog):
        [dialog] = [dialog for dialog in self.window.findChildren(kind) if dialog.isVisible()]
        self.activate(dialog)
        return dialog

    def answer_file(self, path):
        dialog = self.dialog(QFileDialog)
        field = dialog.findChild(QLineEdit, "fileNameEdit")
        field.setFocus()
        field.setText(str(path))
        QTest.keyClick(field, Qt.Key.Key_Return)
        self.activate(self.window)
        self.wait()

    def on_tier(self, frame, tier_id=None):
        lane = self.lanes.tier_lanes()[tier_id or self.session.tier_id]
        return QPoint(round(self.lanes.scale.x(frame)), round(lane.center().y()))

    def on_curve(self, frame):
        return QPoint(round(self.lanes.scale.x(frame)), 40)

    def click(self, point, modifiers=NO_KEYS, widget=None):
        QTest.mouseClick(widget or self.lanes, LEFT, modifiers, point)

    def click_row(self, table, row, modifiers=NO_KEYS):
        self.click(table.visualRect(table.model().index(row, 0)).center(), modifiers, table.viewport())

    def drag(self, start, end, widget=None, button=LEFT, midway=lambda: None):
        widget = widget or self.lanes
        QTest.mousePress(widget, button, NO_KEYS, start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(widget, point)
        midway()
        QTest.mouseRelease(widget, button, NO_KEYS, end)

    def look(self, name):
        """Let the window come to rest and, if BUYOFU_SHOTS names a folder, save a picture of it there."""
        self.wait()
        if folder := os.environ.get("BUYOFU_SHOTS"):
            QTest.qWait(200)
            self.window.grab().save(f"{folder}/{name}.png")

    def stage_pixels(self):
        view = self.window.stage.view
        self.qtbot.waitUntil(lambda: not view.is_behind, timeout=60_000)
        shown, still = pixels(view.grab().toImage()), pixels(view.picture(view.size()))
        # What is on the screen may have the rough edges of a moving picture, and the caption over it.
        assert (abs(shown - still).sum(axis=2) > 150).mean() < 0.01
        return still
