"""What Windows and macOS need, as far as any system can show it."""

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.session.keys import key_of
from buyofu_studio.gui.shell.setup import switch_interval
from buyofu_studio.i18n import LANGUAGES
from buyofu_studio.project.storage.store import Store
from tests.support import document_with


def test_macos_is_left_to_guess_no_menu_item_s_role(studio):
    window, Role = studio.window, QAction.MenuRole  # noqa: N806
    window.commands.slots["recent"].aboutToShow.emit()
    items = [item for menu in window.findChildren(QMenu) if menu.title() for item in menu.actions()]
    items = [item for item in items if not item.isSeparator()]
    assert len(items) > 130
    special = {item.objectName(): item.menuRole() for item in items if item.menuRole() != Role.NoRole}
    assert special == {"quit": Role.QuitRole, "about": Role.AboutRole}


def test_a_hint_names_the_key_as_it_is_bound(studio):
    assert (key_of("accept"), key_of("split")) == ("Enter", "S")
    studio.window.commands.rebind("accept", QKeySequence("S"))
    assert (key_of("accept"), key_of("split")) == ("S", "“Split at the playhead”")


def test_threads_wait_a_whole_millisecond_on_windows():
    assert int(switch_interval("win32") * 1e6) // 1000 == 1  # as CPython rounds it there


def test_a_language_that_no_font_can_show_gives_way_to_english_and_a_warning(start, tmp_path, monkeypatch):
    monkeypatch.setitem(LANGUAGES, "ja", "\U00018b00")  # Khitan small script
    Preferences().store("language", "ja")
    Store.create(tmp_path / "a.buyofu", document_with()).close()
    assert "No font on this computer has the letters" in start(tmp_path / "a.buyofu").messages
