import csv
import shutil

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

from buyofu_studio import read_motion, user_folders, write_motion
from buyofu_studio.project.project import read_document
from tests.support import contents, dancers, short_motion


def test_open_segment_review_export_and_reopen(start, tmp_path):
    write_motion(dancers()[0].motion.cut(0, 1400), tmp_path / "西馬音内 1.bvh")
    studio = start()
    studio.press("Ctrl+O")
    studio.answer_file(tmp_path / "西馬音内 1.bvh")
    count = len(studio.segments)
    assert [take.name for take in studio.session.document.takes.values()] == ["西馬音内 1.bvh"]
    assert (studio.statuses, studio.selected) == ("p" * count, [0])

    studio.press("Return", "M")
    assert studio.statuses == "ae" + "p" * (count - 3)
    studio.name("F2", "送り足")
    studio.press("X", "Ctrl+Z", "Ctrl+R")
    studio.wait()
    assert (studio.statuses[:3], studio.names[1]) == ("aep", "送り足")

    studio.press("Ctrl+E")
    studio.answer_file(tmp_path / "表")
    with (tmp_path / "表.csv").open(encoding="utf-8-sig") as file:
        assert [row["code"] for row in csv.DictReader(file)] == studio.names
    studio.choose("export_clips")
    (tmp_path / "clips").mkdir()
    studio.answer_file(tmp_path / "clips")
    assert len(read_motion(tmp_path / "clips" / "002_西馬音内 1_送り足.bvh")) == studio.segments[1].length

    studio.press("Ctrl+S")
    studio.answer_file(tmp_path / "盆踊り 1.2")
    reviewed = contents(studio.session.document)
    studio.window.close()
    again = start()
    assert again.session.project.path == tmp_path / "盆踊り 1.2.buyofu"
    assert contents(again.session.document) == reviewed
    assert again.selected == [2]
    assert again.lanes.hasFocus()


def test_a_first_start_shows_the_demo_cut_by_the_engine(start):
    studio = start()
    document = studio.session.document
    names = ["Woman (synthetic)", "Man (synthetic)", "Rock, scissors, paper (synthetic)"]
    assert [take.name for take in document.takes.values()] == names
    assert all(len(tier.segments) > 10 for tier in document.tiers.values())
    assert [document.heads[tier].settings.method for tier in (1, 2)] == ["auto", "auto"]


def test_an_unnamed_project_comes_back_after_a_crash(start, home, tmp_path):
    studio = start()
    studio.name("F2", "掘って")
    shutil.copytree(home, tmp_path / "at the crash")
    studio.window.close()
    shutil.rmtree(home)
    shutil.copytree(tmp_path / "at the crash", home)
    again = start()
    assert again.names[0] == "掘って"
    assert again.session.project.path in user_folders.unnamed_projects()


def test_dropped_files_join_the_project_and_a_bad_one_is_named(studio, tmp_path):
    write_motion(short_motion(300), tmp_path / "good.bvh")
    (tmp_path / "<b>bad.bvh").write_text("<html>")
    files = QMimeData()
    files.setUrls([QUrl.fromLocalFile(tmp_path / name) for name in ("<b>bad.bvh", "good.bvh")])
    event = QDropEvent(
        QPointF(), Qt.DropAction.CopyAction, files, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    )
    studio.window.dropEvent(event)
    studio.wait()
    assert "<b>bad.bvh, line 1: this is not a BVH file" in studio.messages
    assert [take.name for take in read_document(studio.session.project.path).takes.values()] == [
        "dance.bvh",
        "good.bvh",
    ]
    studio.click_row(studio.window.takes.table, 1)
    assert studio.session.clock.frame_count == 300


def test_the_recent_list_reopens_a_project(studio):
    path = studio.session.project.path
    studio.press("Ctrl+N")
    studio.wait()
    assert studio.session.take is None
    menu = studio.window.commands.slots["recent"]
    menu.aboutToShow.emit()
    menu.actions()[0].trigger()
    studio.wait()
    assert studio.session.project.path == path


def test_a_second_window_explains_itself_and_can_save_a_copy(studio, start, tmp_path):
    second = start(studio.session.project.path)
    second.press("Return")
    assert "open in another window" in second.messages
    assert second.statuses == "pppppp"
    second.window.banner.remedy_button.click()
    second.answer_file(tmp_path / "copy.buyofu")
    second.press("Return")
    assert second.statuses == "appppp"
    assert not any(s.is_decided for s in read_document(studio.session.project.path).tiers[1].segments)


def test_a_project_that_cannot_be_opened_leaves_the_open_one_alone(studio, tmp_path):
    (tmp_path / "broken.buyofu").write_text("not a database, but long enough to have been one")
    studio.window.opening.open([tmp_path / "broken.buyofu"])
    studio.wait()
    assert "not a Buyo-fu Studio project" in studio.messages
    studio.press("Return")
    assert studio.statuses == "appppp"


def test_no_action_fails_with_a_take_or_without(studio, qtbot):
    for has_take in (True, False):
        for action in studio.window.findChildren(type(studio.window.commands["play"])):
            if action.objectName() and action.objectName() not in (
                "quit",
                "new",
                "demo",
                "remove_take",
                "undo",
            ):
                action.trigger()
                studio.wait()
                while dialog := QApplication.activeModalWidget():
                    dialog.reject()
        assert (studio.session.take is not None) == has_take
        while studio.session.take:
            studio.choose("remove_take")
    assert [message.split(":")[0] for message in studio.window.banner.messages] == [
        "There is nothing to learn from yet",
        "There are no limb symbols to index with",
    ]
