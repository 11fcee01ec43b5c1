"""An archive kept by several people, from the window."""

import shutil
import threading
from contextlib import closing

import pytest
from PySide6.QtWidgets import QComboBox, QLineEdit, QPushButton

from buyofu_studio import user_folders, write_motion
from buyofu_studio.gui.files.disagreements import DisagreementDialog
from buyofu_studio.gui.session.writing import write_in_background
from buyofu_studio.notation import edits
from buyofu_studio.project import examples
from buyofu_studio.project.commands import codes, takes
from buyofu_studio.project.document import Change
from buyofu_studio.project.project import Project, read_document
from buyofu_studio.project.storage import stored_motion
from buyofu_studio.project.storage.store import Store
from tests.gui.answering import confirm, pick_file
from tests.support import dancers, demo_document, document_with, spelled


def press_button(dialog, text):
    next(button for button in dialog.findChildren(QPushButton) if button.text() == text).click()


def test_decisions_are_signed_and_a_colleagues_copy_is_settled_by_keys(studio, tmp_path):
    shutil.copy(studio.session.project.path, tmp_path / "b.buyofu")
    with closing(Project.open(tmp_path / "b.buyofu")) as theirs:
        theirs.author = "相手"
        for number, name in enumerate("wxyz"):
            theirs.apply(
                codes.give_code(theirs.document, 1, theirs.document.tiers[1].segments[number:][:1], name)
            )
    studio.choose("author")
    studio.dialog().findChild(QLineEdit).setText("自分")
    confirm(studio, studio.dialog())
    studio.press("Return", "Return", "Return", "Alt+Left")
    assert studio.window.segments.decided_by.text().startswith("自分  20")

    studio.choose("merge_project")
    pick_file(studio, theirs.path)
    dialog = studio.dialog(DisagreementDialog)
    assert [(row.mine[0], row.theirs[0]) for row in dialog.table.rows] == [("A", "w"), ("B", "x"), ("A", "y")]
    studio.press("M", "T", "B")
    assert studio.session.marked == (240, 360)
    confirm(studio, dialog)
    saved = read_document(studio.session.project.path)
    assert (spelled(saved), spelled(saved, 2)) == (list("AxAzBA"), ["y"])
    assert [s.signature.by for s in saved.tiers[1].segments] == ["自分", "相手", "自分", "相手", "", ""]
    assert saved.heads[2].name == "相手: Whole body"
    studio.press("Ctrl+Z")
    assert studio.names == list("ABACBA")


def test_a_codebook_comes_with_its_examples_and_no_letter_is_confused(studio, tmp_path):
    other = demo_document(0, 6)
    other = other.after(codes.draw_segment(other, 2, 2000, 2040))
    other = other.after(Change("", {2: edits.accept(other.tiers[2].segments[1:])}))
    Store.create(tmp_path / "other.buyofu", other).close()
    for _ in range(2):
        studio.choose("borrow_codebook")
        studio.answer_file(tmp_path / "other.buyofu")
    assert "nothing new" in studio.messages
    (tmp_path / "other.buyofu").unlink()
    saved = read_document(studio.session.project.path)
    taught = examples.as_examples(saved, examples.reviewed(examples.coded(saved, "whole_body")))
    assert [saved.codes[one.code].name for one in taught] == [*(s[2] for s in dancers()[1].steps[1:6]), "D"]
    assert (taught[0].motion.points(slice(9)) == dancers()[1].motion.points(slice(9))).all()
    assert (len(saved.takes), spelled(saved)) == (2, list("ABACBA"))


def test_song_words_are_asked_about_edited_as_text_and_can_become_steps(studio, tmp_path):
    (tmp_path / "words.txt").write_text("0\t2\tヨイヨイ\n2\t4\tソーレ\n", "utf-8")
    studio.choose("import_labels")
    pick_file(studio, tmp_path / "words.txt")
    studio.dialog().findChild(QComboBox).setCurrentIndex(1)
    confirm(studio, studio.dialog())
    studio.press("Alt+Down")
    assert studio.window.commands["text_tier"].isChecked()
    assert (len(studio.session.document.codes), [s.note for s in studio.segments]) == (
        3,
        ["ヨイヨイ", "ソーレ"],
    )
    studio.press("F2")
    dialog = studio.dialog()
    studio.type("ショ")
    confirm(studio, dialog)
    assert studio.window.segments.table.model().index(0, 1).data() == "ヨイヨイショ"
    studio.press("Ctrl+T")
    studio.wait()
    assert "nothing to learn from" in studio.messages
    studio.choose("text_tier")
    assert studio.names == ["ヨイヨイショ", "ソーレ"]
    studio.choose("text_tier")
    assert (len(studio.session.document.codes), studio.segments[1].note) == (3, "ソーレ")
    studio.press("Shift+Del")
    assert [s.note for s in read_document(studio.session.project.path).tiers[2].segments] == ["ソーレ"]


@pytest.fixture
def annotated_before(start, tmp_path):
    """A window whose last project had a recording with a named step, and the recording."""
    write_motion(dancers()[1].motion.cut(0, 400), tmp_path / "man.bvh")
    studio = start(tmp_path / "man.bvh")
    studio.name("C", "送り足")
    studio.press("Ctrl+N")
    studio.wait()
    return studio, (tmp_path / "man.bvh").rename(tmp_path / "renamed.bvh")


def test_a_recording_that_was_annotated_leads_back_to_its_unnamed_project(annotated_before):
    studio, recording = annotated_before
    menu = studio.window.commands.slots["recent"]
    menu.aboutToShow.emit()
    assert menu.actions()[-1].text().startswith("man  —  not named")
    studio.window.opening.open([recording])
    studio.wait()
    assert "annotated before" in studio.messages
    studio.window.banner.remedy_button.click()
    studio.wait()
    assert (studio.session.take.name, studio.names[0]) == ("man.bvh", "送り足")
    assert user_folders.unnamed_projects() == [studio.session.project.path]


def test_earlier_work_is_brought_into_a_project_that_has_other_takes(annotated_before):
    studio, recording = annotated_before
    studio.session.apply(studio.session.document.change_to(document_with()))
    studio.window.opening.open([recording])
    studio.wait()
    studio.window.banner.remedy_button.click()
    studio.wait()
    assert (studio.session.take.name, studio.names[0], len(studio.session.document.tiers)) == (
        "renamed.bvh",
        "送り足",
        2,
    )


@pytest.mark.parametrize(
    ("answer", "is_made"), [("Close when it is finished", True), ("Stop it and close", False)]
)
def test_closing_during_an_export_asks_first(studio, tmp_path, answer, is_made):
    may_finish, target = threading.Event(), tmp_path / "slow.csv"

    def write(path, progress):
        may_finish.wait(20)
        progress(1)
        path.touch()

    write_in_background(studio.session, write, target)
    assert not studio.window.close()
    press_button(studio.dialog(), answer)
    may_finish.set()
    studio.qtbot.waitUntil(studio.window.isHidden)
    assert target.exists() == is_made


def test_work_survives_a_sync_folder_overwriting_the_project(studio, tmp_path, monkeypatch):
    session, path = studio.session, studio.session.project.path
    older = path.read_bytes()
    write_motion(dancers()[1].motion.cut(0, 400), tmp_path / "man.bvh")
    studio.window.opening.open([tmp_path / "man.bvh"])
    studio.wait()
    studio.name("C", "送り足")
    session.show_take(1)
    studio.wait()
    path.write_bytes(older)
    monkeypatch.setattr(stored_motion, "_cache", stored_motion._Cache())
    assert not session.apply(takes.rename_take(session.document, 1, "refused"))
    assert "another program has changed" in studio.messages
    session.show_take(2)
    assert session.take is None and "cannot be shown" in studio.messages
    studio.window.banner.remedy_button.click()
    studio.answer_file(tmp_path / "rescued.buyofu")
    assert "its frames could not be read" in studio.messages
    studio.window.opening.open([tmp_path / "man.bvh"])
    studio.wait()
    studio.window.banner.remedy_button.click()
    studio.wait()
    saved = read_document(tmp_path / "rescued.buyofu")
    assert (list(saved.takes), spelled(saved, 2)[0], len(saved.takes[2].motion.points())) == (
        [1, 2],
        "送り足",
        400,
    )
