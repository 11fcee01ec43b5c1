"""The window on a screen of 1366×768."""

import threading

import pytest
from PySide6.QtCore import QSize

from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.shell.window import MainWindow
from buyofu_studio.notation import Splice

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
