import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QInputMethodEvent
from PySide6.QtWidgets import QApplication, QColorDialog, QLabel

from buyofu_studio.project.project import read_document
from tests.gui.driver import pixels
from tests.support import contents

CONTROL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def edges(studio):
    return [(segment.start, segment.end) for segment in studio.segments]


def test_enter_accepts_and_moves_on_to_what_is_still_waiting(studio):
    studio.press("Alt+Right", "X", "Alt+Left", "Alt+Left", "Return")
    assert (studio.statuses, studio.selected, studio.session.clock.frame) == ("arpppp", [2], 240)
    assert studio.window.timeline.transport.reviewed.text() == "2 of 6 reviewed"


def test_accepting_a_selection_and_all_of_a_code(studio):
    studio.click(studio.on_tier(180))
    studio.click(studio.on_tier(420), CONTROL)
    studio.press("Return")
    assert studio.statuses == "papapp"
    studio.click(studio.on_tier(60))
    studio.press("Shift+Return")
    assert studio.statuses == "aaaapa"


def test_split_and_merge_both_ways(studio):
    studio.press("Shift+Right", "Right", "S")
    assert (edges(studio)[:2], studio.selected) == ([(0, 61), (61, 120)], [1])
    studio.press("M")
    assert (edges(studio)[1], studio.names[1]) == ((61, 240), "B")
    studio.click(studio.on_tier(420))
    studio.press("Shift+M")
    assert (edges(studio)[2], studio.names[2]) == ((240, 480), "C")


def test_only_neighbours_merge(studio):
    studio.click(studio.on_tier(300), CONTROL)
    studio.press("M")
    assert "neighbouring" in studio.messages
    studio.click(studio.on_tier(300), SHIFT)
    studio.press("M")
    assert edges(studio)[0] == (0, 360)


def test_dragging_a_boundary_shows_that_frame_and_is_one_edit(studio):
    before, shown = studio.stage_pixels(), []
    studio.drag(
        studio.on_tier(120),
        studio.on_tier(170),
        midway=lambda: shown.extend([studio.session.clock.frame, studio.stage_pixels()]),
    )
    assert shown[0] == pytest.approx(170, abs=1)
    assert (shown[1] != before).any()
    assert edges(studio)[:2] == [(0, shown[0]), (shown[0], 240)]
    studio.press("Ctrl+Z")
    assert (edges(studio)[0], studio.statuses) == ((0, 120), "pppppp")


def test_clicking_a_boundary_changes_nothing(studio):
    studio.click(studio.on_tier(120) + QPoint(3, 0))
    assert not studio.session.project.done


def test_nudging_shows_the_boundary_and_keeps_the_selection(studio):
    studio.press("Alt+Right", "Ctrl+Left", "Ctrl+Left", "Ctrl+Shift+Right")
    assert (edges(studio)[1], studio.selected, studio.session.clock.frame) == ((118, 241), [1], 241)


def test_drawing_with_the_mouse_and_with_keys(studio):
    studio.drag(studio.on_curve(100), studio.on_curve(200))
    studio.press("D")
    assert edges(studio)[1] == pytest.approx((100, 200), abs=1)
    studio.press("Home", "I", "Shift+Right", "O", "D")
    assert (edges(studio)[0], studio.names[:3]) == ((0, 61), ["E", "A", "D"])


def test_renaming_reaches_every_use_and_another_code_only_the_selection(studio):
    studio.name("F2", "送り足")
    studio.name("C", "手拍子")
    assert studio.names == ["手拍子", "B", "送り足", "C", "B", "送り足"]
    assert studio.lanes.hasFocus()


def test_a_name_is_completed(studio):
    studio.name("F2", "送り足")
    studio.press("Alt+Right", "C")
    studio.type("り")
    studio.press("Down", "Return")
    assert studio.names[:2] == ["送り足", "送り足"]
    assert studio.statuses == "pepppp"


def test_keys_typed_into_a_name_are_not_commands(studio):
    studio.press("F2", "S", "M", "Space", "X", "Return")
    assert (studio.names[0], studio.statuses) == ("sm x", "pppppp")
    studio.press("F2", "Q", "Esc")
    assert studio.names[0] == "sm x"


def test_enter_that_confirms_a_kana_conversion_does_nothing_else(studio):
    studio.press("F2")
    QApplication.sendEvent(QApplication.focusWidget(), QInputMethodEvent("おくりあし", []))
    studio.press("Return")
    assert (studio.window.name_editor.isVisible(), studio.statuses) == (True, "pppppp")
    studio.type("送り足")
    studio.press("Return")
    assert (studio.names[0], studio.statuses) == ("送り足", "pppppp")
    assert not studio.lanes.testAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)


def test_codes_merge_by_name_and_from_the_codebook(studio):
    studio.name("F2", "C")
    assert studio.names == list("CBCCBC")
    studio.click_row(studio.window.tools.codebook.table, 0)
    studio.click_row(studio.window.tools.codebook.table, 1, CONTROL)
    studio.press("Ctrl+M")
    assert studio.names == list("CCCCCC")


def test_notes_and_colours(studio):
    for key, note in (("N", "腰を低く"), ("Shift+N", "右足から")):
        studio.press(key)
        studio.dialog()
        studio.type(note)
        studio.press("Ctrl+Return")
        studio.activate(studio.window)
    studio.choose("recolour_code")
    dialog = studio.dialog(QColorDialog)
    dialog.setCurrentColor(QColor("#102030"))
    dialog.accept()
    saved = read_document(studio.session.project.path)
    assert (saved.tiers[1].segments[0].note, saved.codes[1].note) == ("腰を低く", "右足から")
    point = studio.on_tier(100)
    assert pixels(studio.lanes.grab().toImage())[point.y(), point.x()].tolist() == [16, 32, 48]


def test_the_least_confident_come_in_turn(studio):
    studio.press("J")
    assert studio.selected == [4]
    studio.press("J")
    assert studio.selected == [3]


def test_the_tables_and_the_timeline_stay_in_step(studio):
    segments, codes = studio.window.segments.table, studio.window.tools.codebook.table
    studio.click(studio.on_tier(420))
    assert (segments.selected, [code.name for code in codes.selected]) == ([studio.segments[3]], ["C"])
    studio.click_row(codes, 1)
    assert (studio.selected, segments.selected) == ([1], [studio.segments[1]])
    studio.click_row(segments, 5)
    studio.press("Return")
    assert studio.statuses == "pppppa"
    assert [codes.model().index(0, column).data() for column in range(3)] == ["A", "×3", "1"]


def test_everything_undoes_and_redoes_a_new_run_included(studio):
    states = [contents(studio.session.document)]
    for keys in (["Return"], ["M"], ["F2", "Z", "Return"], ["Ctrl+R"], ["Alt+Right", "X"]):
        studio.press(*keys)
        studio.wait()
        states.append(contents(studio.session.document))
    for key, expected in (("Ctrl+Z", states[-2::-1]), ("Ctrl+Shift+Z", states[1:])):
        for state in expected:
            studio.press(key)
            assert contents(read_document(studio.session.project.path)) == state


def test_a_name_that_looks_like_html_stays_text(studio):
    studio.name("F2", "<b>x")
    showing = [label for label in studio.window.findChildren(QLabel) if "<b>" in label.text()]
    assert showing
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in showing)
    assert "&lt;b&gt;x" in studio.window.tools.codebook.table.model().index(0, 0).data(
        Qt.ItemDataRole.ToolTipRole
    )
