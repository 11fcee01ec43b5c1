"""Describing takes and codes, and finding them again."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QDialog, QLineEdit, QPlainTextEdit

from buyofu_studio.gui.session.new_takes import make_take
from buyofu_studio.gui.takes.catalogue import CatalogueDialog
from buyofu_studio.notation import Segment, Status
from buyofu_studio.project import examples
from buyofu_studio.project.commands import takes
from buyofu_studio.project.commands.derived_takes import Annotations
from buyofu_studio.project.document import Recording
from buyofu_studio.project.project import read_document
from tests.gui.answering import confirm
from tests.support import short_motion


@pytest.fixture
def archive(studio):
    for name in ("take 10", "take 2"):
        studio.session.apply(takes.add_take(studio.session.document, name, Recording(short_motion(60))))
    return studio


def field(dialog, title):
    editors = (*dialog.findChildren(QLineEdit), *dialog.findChildren(QPlainTextEdit))
    return next(editor for editor in editors if editor.accessibleName() == title)


def fill(studio, dialog, **texts):
    for title, text in texts.items():
        field(dialog, title).setFocus()
        studio.type(text)


def top_dialog(studio, parent):
    dialog = next(child for child in parent.findChildren(QDialog) if child.isVisible())
    studio.activate(dialog)
    return dialog


def catalogues(studio):
    return [dict(take.catalogue) for take in read_document(studio.session.project.path).takes.values()]


def test_many_takes_are_edited_at_once_and_what_differs_is_left(archive):
    session = archive.session
    session.apply(takes.catalogue_takes(session.document, {1: {"performer": "師匠"}, 2: {"衣装": "浴衣"}}))
    archive.choose("catalogue")
    dialog = archive.dialog(CatalogueDialog)
    dialog.table.selectAll()
    dialog.edit_button.click()
    entry = top_dialog(archive, dialog)
    fill(archive, entry, Dance="音頭")
    entry.accept()
    assert catalogues(archive) == [
        {"dance": "音頭", "performer": "師匠"},
        {"dance": "音頭", "衣装": "浴衣"},
        {"dance": "音頭"},
    ]
    dialog.table.filter.setText("音頭　浴衣")
    assert [take.name for take in dialog.table.rows] == ["take 10"]
    dialog.table.selectAll()
    dialog.show_button.click()
    assert session.take.name == "take 10"


def test_a_spreadsheet_fills_the_catalogue_and_the_table_filters_sorts_and_shows_progress(archive, tmp_path):
    (tmp_path / "目録.csv").write_text(
        "ファイル名,演目,衣装\ndance,ヨサコイ,法被\ntake 2,音頭,\nnone,x,\n", "utf-8"
    )
    archive.choose("import_catalogue")
    archive.answer_file(tmp_path / "目録.csv")
    assert catalogues(archive) == [{"dance": "ヨサコイ", "衣装": "法被"}, {}, {"dance": "音頭"}]
    assert "line 4" in archive.messages
    archive.press("Return", "Return", "X")
    table = archive.window.takes.table
    assert table.model().index(0, 1).data() == "50%"
    archive.click(QPoint(10, 5), widget=table.horizontalHeader().viewport())
    assert [take.name for take in table.rows] == ["dance.bvh", "take 2", "take 10"]
    archive.click_row(table, 1)
    assert archive.session.take.name == "take 2"
    table.filter.setFocus()
    archive.type("よさこい")
    assert [take.name for take in table.rows] == ["dance.bvh"]
    archive.press("Esc")
    assert (len(table.rows), table.selected) == (3, [archive.session.take])
    archive.choose("export_catalogue")
    archive.answer_file(tmp_path / "out.csv")
    assert "dance.bvh,ヨサコイ,,,,,,,,法被" in (tmp_path / "out.csv").read_text("utf-8")


def test_one_box_finds_takes_codes_and_notes_and_the_code_list_is_filtered(archive):
    session, tools = archive.session, archive.window.tools
    session.apply(takes.catalogue_takes(session.document, {3: {"notes": "おくり盆"}}))
    archive.choose("describe_code")
    fill(archive, archive.dialog(), Pronunciation="おくりあし", Group="足", Description="右から")
    confirm(archive, archive.dialog())
    archive.press("Alt+Right", "Alt+Right", "Alt+Right", "N")
    dialog = archive.dialog()
    archive.type("オクリが遅い")
    confirm(archive, dialog)
    tools.codebook.filter.setText("足")
    assert [(code.name, code.description) for code in tools.codebook.table.rows] == [("A", "右から")]

    archive.press("Ctrl+K")
    archive.type("おくり")
    archive.press("Return")
    assert [found.kind for found in tools.words.table.rows] == ["Take", "Code", "Note"]
    assert session.take.id == 3
    archive.press("Return")
    assert (session.take.id, session.chosen_codes) == (1, (1,))
    archive.press("Return")
    assert archive.selected == [3]


def test_a_take_made_in_the_studio_is_neither_counted_nor_learnt_from(studio):
    steps = Annotations("steps", "whole_body", [Segment(0, 60, 1, Status.ACCEPTED)])
    make_take(studio.session, "blend", lambda _: (short_motion(60), [steps]))
    studio.wait()
    uses = studio.window.tools.codebook.table.model().index(0, 1)
    assert (studio.session.take.name, uses.data()) == ("blend", "×3")
    assert not examples.reviewed(examples.coded(studio.session.document, "whole_body"))
