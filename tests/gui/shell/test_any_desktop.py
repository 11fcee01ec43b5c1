"""Without OpenGL, on a small screen, without a mouse, with a screen reader, and when something goes wrong."""

import os
import subprocess
import sys

import numpy as np
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import QApplication, QPlainTextEdit, QToolButton, QWidget

from buyofu_studio.drawing.stage.artists import artist
from buyofu_studio.gui.shell.crash_report import log_path, report_crash
from buyofu_studio.gui.shell.key_dialog import KeyList


def test_the_stage_is_drawn_by_opengl_where_there_is_one(studio):
    studio.stage_pixels()
    assert artist().name.startswith("OpenGL")
    assert not studio.window.stage.notice.text()


def test_without_opengl_the_stage_says_so_and_the_review_works(no_opengl, studio):
    red, _, blue = np.moveaxis(before := studio.stage_pixels(), -1, 0)
    assert "No OpenGL" in studio.window.stage.notice.text()
    assert (blue - red > 50).sum() > 2000 < (red - blue > 70).sum()
    studio.press("Return", "H")
    assert (studio.statuses[0], (studio.stage_pixels() != before).any()) == ("a", True)


def test_a_platform_that_has_no_opengl_falls_back_by_itself():
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    command = [sys.executable, "-m", "buyofu_studio.gui.shell.diagnosis", "-platform", "offscreen"]
    assert (
        '"opengl": "Plain painting"'
        in subprocess.run(command, env=environment, capture_output=True, text=True).stdout
    )


def test_no_button_stays_lit_once_its_menu_has_closed(studio):
    ours = [b for b in studio.window.findChildren(QToolButton) if not b.objectName().startswith("qt_")]
    buttons = [button for button in ours if button.menu()]
    assert {"Export", "Segment"} <= {button.text() for button in buttons}
    for button in buttons:
        button.setAttribute(Qt.WidgetAttribute.WA_UnderMouse)  # as the click that opens the menu leaves it
        button.menu().popup(button.mapToGlobal(button.rect().bottomLeft()))
        button.menu().close()
        assert not button.underMouse(), button.text()


def test_every_page_fits_a_laptop_screen(start):
    studio = start()
    room = QSize(1366, 768 - 70)  # less a title bar and a task bar
    studio.window.resize(room)
    studio.window.commands.slots["methods"].actions()[2].trigger()
    for page in studio.every_page():
        assert studio.window.size() == room, page


def test_the_window_is_whole_at_double_scale(tmp_path):
    script = """
from buyofu_studio.gui.shell.app import QApplication, prepare
from buyofu_studio.gui.shell.window import MainWindow
application = QApplication([])
prepare(application)
window = MainWindow()
print(*window.minimumSizeHint().toTuple(), window.devicePixelRatio())
"""
    output = subprocess.run(
        [sys.executable, "-c", script], env=os.environ | {"QT_SCALE_FACTOR": "2"}, capture_output=True
    )
    width, height, ratio = map(float, output.stdout.split())
    assert ratio == 2
    assert width * ratio <= 1920 and height * ratio <= 1080 - 60


def test_every_control_has_a_name_and_is_reached_by_the_keyboard(start):
    studio = start()
    for page in studio.every_page():
        controls = [
            w
            for w in studio.window.findChildren(QWidget)
            if w.isVisible() and w.focusPolicy() & Qt.FocusPolicy.TabFocus
        ]
        for control in controls:
            if not control.focusProxy():
                face = QAccessible.queryAccessibleInterface(control)
                assert face.text(QAccessible.Text.Name).strip(), (page, control, control.parent())
    reached = set()
    for _ in range(5):
        studio.press("F6")
        reached.add(QApplication.focusWidget())
    assert {studio.lanes, studio.window.takes.table, studio.window.tools.tabBar()} <= reached


def test_the_layout_is_remembered(studio, start):
    splitter = studio.window.takes.parent().parent()
    splitter.moveSplitter(200, 1)
    studio.window.close()
    assert start().window.takes.parent().parent().sizes()[0] == 200


def test_a_key_is_rebound_taken_from_its_old_action_and_remembered(studio, start):
    studio.press("F1")
    dialog = studio.dialog()
    keys = dialog.findChild(KeyList)
    keys.tree.setCurrentItem(keys.items["accept"])
    keys.editor.setFocus()
    studio.press("X")
    studio.qtbot.waitUntil(lambda: keys.items["accept"].text(1) == "X")
    dialog.reject()
    studio.window.close()
    again = start()
    again.press("Return", "X", "Del")
    assert again.statuses == "arpppp"


def test_enter_in_the_key_list_keeps_the_users_keys(studio):
    studio.press("F1")
    keys = studio.dialog().findChild(KeyList)
    keys.tree.setCurrentItem(keys.items["accept"])
    keys.editor.setFocus()
    studio.press("X")
    studio.qtbot.waitUntil(lambda: keys.items["accept"].text(1) == "X")
    keys.tree.setFocus()
    studio.press("Return")
    assert keys.items["accept"].text(1) == "X"


def test_an_unexpected_error_is_shown_once_and_logged_and_loses_nothing(studio):
    studio.press("Return")
    for _ in range(3):
        report_crash(studio.window, ValueError, ValueError("<b>踊り"), None)
    dialog = studio.dialog()
    assert "<b>踊り" in dialog.findChild(QPlainTextEdit).toPlainText()
    assert log_path().read_text("utf-8").count("ValueError: <b>踊り") == 3
    dialog.reject()
    studio.activate(studio.window)
    studio.press("Return")
    assert studio.statuses == "aapppp"
