"""The window on a screen of 1366×768."""

import threading

import pytest
from PySide6.QtCore import QSize
from PySide6.QtWidgets import QToolButton

from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.shell.window import MainWindow
from buyofu_studio.gui.widgets.dialogs import form_dialog
from buyofu_studio.notation import Splice
from buyofu_studio.project.storage.store import Store
from tests.support import dancers, demo_document, document_with

ROOM = QSize(1350, 680)  # less a task bar and the window's frame


@pytest.fixture
def laptop(monkeypatch, request):
    monkeypatch.setattr(MainWindow, "_room", ROOM)
    return request.getfixturevalue("studio")


def test_the_first_window_fits_and_lists_ten_codes_beside_their_gallery(laptop):
    window, table = laptop.window, laptop.window.tools.codebook.table
    assert window.size() == ROOM
    assert table.viewport().height() // table.rowHeight(0) >= 10
    assert window.tools.gallery.x() > window.tools.codebook.x()
    window.resize(1400, 900)
    laptop.qtbot.waitUntil(lambda: window.tools.gallery.y() > window.tools.codebook.y())


def test_a_size_remembered_from_a_larger_screen_is_cut_down(studio, start, monkeypatch):
    studio.window.close()
    assert Preferences().value("geometry")
    monkeypatch.setattr(MainWindow, "_room", ROOM)
    assert start().window.size() == ROOM


def test_progress_stands_where_the_segments_will_appear(laptop):
    notice, session, finished = laptop.window.notices[1], laptop.session, threading.Event()
    session.jobs.submit(Job("Cutting…", lambda _: finished.wait(10), lambda _: None))
    laptop.qtbot.waitUntil(lambda: notice.title.text() == "Cutting…")
    assert not notice.isVisible()
    session.edit("Clear", Splice(laptop.segments, ()))
    assert notice.isVisible() and notice.size() == laptop.window.segments.table.size()
    finished.set()
    laptop.qtbot.waitUntil(notice.isHidden)


def test_progress_stands_where_the_first_gesture_will_appear(laptop):
    notice, tools = laptop.window.notices[2], laptop.window.tools
    tools.setCurrentWidget(tools.hands)
    assert notice.isVisible() and notice.size() == tools.hands.sequence.size()
    laptop.wait()
    assert notice.isHidden()


def test_a_dialog_that_is_enlarged_after_opening_stays_on_the_screen(studio):
    dialog = form_dialog(studio.window, "Tall")
    dialog.resize(600, 5000)
    studio.qtbot.waitUntil(lambda: dialog.screen().availableGeometry().contains(dialog.frameGeometry()))


def test_a_narrow_window_shows_fewer_suggestions_and_each_whole(start, tmp_path):
    path = tmp_path / "nine.buyofu"
    Store.create(path, document_with("ABCDEFGHIA", dancers()[0].motion.cut(0, 1200))).close()
    studio = start(path)
    studio.window.resize(1024, 700)
    studio.wait()
    buttons = studio.window.timeline.suggestions.findChildren(QToolButton)
    shown = [button for button in buttons if button.isVisible() and "%" in button.text()]
    assert 2 < len(shown) < 9
    assert all(button.width() >= button.sizeHint().width() for button in shown)


def test_japanese_suggestions_come_and_go_without_changing_their_row(start, tmp_path):
    Store.create(tmp_path / "demo.buyofu", demo_document(24)).close()
    studio = start(tmp_path / "demo.buyofu")
    suggestions = studio.window.timeline.suggestions
    studio.session.clock.seek(255)
    studio.wait()
    assert suggestions.ranking
    with_names = suggestions.height()
    studio.press("Ctrl+N")
    studio.wait()
    assert not suggestions.ranking and suggestions.height() == with_names


def test_another_project_begins_on_the_codes(studio):
    tools = studio.window.tools
    tools.views.setCurrentWidget(tools.order)
    studio.open_tab(tools.compose)
    studio.session.project_changed.emit()
    assert tools.currentWidget() is tools.compose
    studio.press("Ctrl+N")
    studio.wait()
    assert tools.codebook.isVisible()


@pytest.mark.parametrize("width", [1366, 1024])
def test_a_window_made_low_on_a_large_screen_lists_ten_codes_too(studio, width):
    window, table = studio.window, studio.window.tools.codebook.table
    usual_size, usual_tools = window.size(), window.tools.size()
    window.resize(width, 698)
    studio.wait()
    assert table.viewport().height() // table.rowHeight(0) >= 10
    assert window.segments.table.columnWidth(1) > 60  # the codes' names can still be read
    window.resize(usual_size)
    studio.wait()
    assert window.tools.size() == usual_tools
