"""The window in Japanese: its words, the input method, and Japanese paths."""

import os
import re
import subprocess
import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QInputMethodEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QGroupBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QTabBar,
    QTreeWidget,
    QTreeWidgetItemIterator,
    QWidget,
)

from buyofu_studio import read_motion, write_motion
from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.session.action_table import SPECS
from buyofu_studio.gui.shell.language import apply_language
from buyofu_studio.gui.widgets.controls import named
from tests.support import dancers

NAMES = "Buyo-fu Studio BVH ELAN SOM JSON NumPy Blender Unity MP4 OpenGL HTML OK English Language Li"
KEYS = "Ctrl Shift Alt Enter Return Space Esc Del Backspace Home End PgUp PgDown Left Right Up Down"
NOT_ENGLISH = {
    *NAMES.split(),
    "A3",
    "A4",
    "B4",
    "B5",
    *KEYS.split(),
    *(f"F{number}" for number in range(1, 13)),
}
WORD = re.compile(r"[A-Za-z][A-Za-z0-9-]*[A-Za-z0-9]")
MARKUP_OR_PATH = re.compile(r"<[^>]*>|&\w+;|\*\.\S+|(?<!\w)/[^<\n]+")


@pytest.fixture
def in_japanese(start, qapp):
    Preferences().store("language", "ja")
    yield start
    Preferences().store("language", "en")
    apply_language(qapp)


def texts_of(widget):
    yield from (
        widget.toolTip(),
        widget.accessibleName(),
        widget.windowTitle(),
        getattr(widget, "when_empty", ""),
    )
    match widget:
        case QLabel() | QAbstractButton() | QAbstractSpinBox():
            yield widget.text()
        case QLineEdit():
            yield widget.placeholderText()
        case QGroupBox():
            yield widget.title()
        case QTabBar():
            yield from map(widget.tabText, range(widget.count()))
        case QComboBox():
            yield from map(widget.itemText, range(widget.count()))
        case QHeaderView():
            yield from (
                str(widget.model().headerData(n, widget.orientation()) or "") for n in range(widget.count())
            )
        case QTreeWidget():
            yield from (place.value().text(0) for place in QTreeWidgetItemIterator(widget))


def english_in(root, users_text=()):
    texts = [text for widget in (root, *root.findChildren(QWidget)) for text in texts_of(widget)]
    texts += [text for action in root.findChildren(QAction) for text in (action.text(), action.toolTip())]
    allowed = {*NOT_ENGLISH, *users_text}
    return {text for text in texts if set(WORD.findall(MARKUP_OR_PATH.sub("", text))) - allowed}


def convert(studio, field):
    """Type 送り足, with the Enter and Esc that some input methods pass on during a conversion."""
    studio.activate(field.window())
    field.setFocus()
    field.selectAll()
    before = studio.session.document
    QApplication.sendEvent(field, QInputMethodEvent("おくりあし", []))
    studio.press("Esc", "Return")
    assert field.isVisible() and field.hasFocus()
    studio.type("送り足")
    assert (field.toPlainText() if isinstance(field, QPlainTextEdit) else field.text()) == "送り足"
    assert studio.session.document is before


def try_input_method(studio, page):
    """Convert in each field on show, giving its name. Any other control must leave the keys to the review."""
    for widget in filter(QWidget.isVisible, studio.window.findChildren(QWidget)):
        takes_focus = widget.isEnabled() and widget.focusPolicy() & Qt.FocusPolicy.ClickFocus
        if not takes_focus or widget.focusProxy() or isinstance(widget, QAbstractSpinBox):
            continue
        if isinstance(widget, QLineEdit):
            statuses = studio.statuses
            convert(studio, widget)
            studio.press("Return")
            assert (widget.text(), studio.statuses) == ("送り足", statuses), page
            yield widget.accessibleName()
        else:
            widget.setFocus()
            assert not widget.testAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled), (page, widget)


def test_every_page_menu_and_dialog_speaks_and_takes_japanese(in_japanese):
    studio = in_japanese()
    window = studio.window
    assert window.menuBar().actions()[0].text() == "ファイル(&F)"
    fields = set()
    for page in studio.every_page():
        assert english_in(window) == set(), page
        fields |= set(try_input_method(studio, page))
    assert fields >= {"検索する舞踊符", "踊り手の名前", "舞踊譜", "手形の並び"}
    joints = WORD.findall(" ".join(studio.session.take.motion.skeleton.point_names))
    opened = set()
    for spec in SPECS.values():
        if spec.text.endswith("…") or spec.id == "about":
            window.commands[spec.id].trigger()
            for dialog in filter(QDialog.isVisible, window.findChildren(QDialog)):
                folders = WORD.findall(dialog.directory().path()) if isinstance(dialog, QFileDialog) else []
                assert english_in(dialog, joints + folders) == set(), spec.id
                opened.add(type(dialog).__name__)
                dialog.reject()
            window.name_editor.dismiss()
    assert {"QDialog", "QFileDialog", "QColorDialog"} <= opened


def test_english_that_is_left_over_is_noticed(in_japanese, qtbot):
    qtbot.addWidget(label := named(QLabel("BVH を開く"), "Open"))
    assert english_in(label) == {"Open"}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux takes its language from the environment")
def test_the_system_language_is_followed_until_another_is_chosen_from_the_menu(studio):
    script = """
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QDialogButtonBox
from buyofu_studio.gui.shell import app
from buyofu_studio.gui.shell.window import MainWindow

def look():
    [window] = [w for w in QApplication.topLevelWidgets() if isinstance(w, MainWindow) and w.isVisible()]
    if window.session.take and not window.session.is_busy:
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        menu, cancel = window.menuBar().actions()[0], buttons.buttons()[0]
        print(menu.text(), cancel.text(), window.session.project.path.stem)
        if not choices:
            return window.close()
        window.commands.slots["language"].actions()[choices.pop(0)].trigger()
    QTimer.singleShot(50, look)

choices, open_window = [1, 2], app._open_window
def open_and_look(*arguments):
    app._open_window = open_window
    open_window(*arguments)
    look()
app._open_window = open_and_look
app.main()
"""
    studio.window.close()
    Preferences().store("language", "system")
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(("LC_", "BUYOFU_LANG"))
    }
    environment |= {"LANG": "ja_JP.UTF-8", "LANGUAGE": "ja", "PYTHONUTF8": "1"}
    ran = subprocess.run(
        [sys.executable, "-c", script], env=environment, capture_output=True, encoding="utf-8", timeout=120
    )
    japanese = "ファイル(&F) キャンセル 盆 踊り"
    assert ran.stdout.splitlines() == [japanese, "&File Cancel 盆 踊り", japanese], ran.stderr


def test_a_conversion_in_a_dialog_neither_closes_it_nor_loses_text(studio):
    session = studio.session
    for action_id, key, result in (
        ("rename_take", "Return", lambda: session.take.name),
        ("segment_note", "Ctrl+Return", lambda: studio.segments[0].note),
        ("add_tier", "Return", lambda: session.document.heads[session.tier_id].name),
    ):
        studio.choose(action_id)
        dialog = studio.dialog()
        convert(studio, dialog.findChild(QPlainTextEdit) or dialog.findChild(QLineEdit))
        studio.press(key)
        studio.activate(studio.window)
        assert result() == "送り足", action_id


def test_a_change_in_the_background_leaves_a_half_typed_score_alone(studio):
    field = studio.open_tab(studio.window.tools.compose).text
    field.setFocus()
    studio.type("送り")
    QApplication.sendEvent(field, QInputMethodEvent("あし", []))
    studio.choose("accept")
    studio.wait()
    studio.type("足")
    assert (field.text(), studio.statuses) == ("送り足", "appppp")


def test_japanese_paths_with_spaces_open_save_and_export(in_japanese, tmp_path):
    folder = tmp_path / "民俗 芸能　資料"
    folder.mkdir()
    write_motion(dancers()[0].motion.cut(0, 480), folder / "盆 踊り.bvh")
    studio = in_japanese(folder / "盆 踊り.bvh")
    studio.name("F2", "送り足")
    for action_id, name in (
        ("save_as", "調査 一.buyofu"),
        ("export_table", "区間 表.csv"),
        ("export_take", "動作 一.bvh"),
    ):
        studio.choose(action_id)
        studio.answer_file(folder / name)
    assert "送り足" in (folder / "区間 表.csv").read_text("utf-8-sig")
    assert len(read_motion(folder / "動作 一.bvh")) == 480
    studio.window.close()
    assert in_japanese(folder / "調査 一.buyofu").names[0] == "送り足"
