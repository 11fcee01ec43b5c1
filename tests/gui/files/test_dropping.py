"""Whatever is dropped on the window goes where it belongs."""

import wave

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QComboBox, QDialogButtonBox, QLabel

from buyofu_studio.formats.motions.gltf.writer import write_glb
from buyofu_studio.formats.motions.motion_files import write_motion
from buyofu_studio.progress import silent
from buyofu_studio.project.items.media import media_of
from tests.formats.annotations.small_labels import UNCLEAR
from tests.gui.answering import confirm
from tests.gui.driver import LEFT, NO_KEYS
from tests.support import short_motion, spelled


def drop(studio, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    studio.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, LEFT, NO_KEYS))
    studio.wait()


def test_a_folder_music_and_our_own_table(studio, tmp_path):
    (folder := tmp_path / "稽古").mkdir()
    write_motion(short_motion(), folder / "a.bvh")
    write_motion(short_motion(90), folder / "b.csv")
    table = folder / "notes.csv"
    table.write_text(
        "take,tier,start_frame,end_frame,code,status,tier_kind\nb.csv,Body,0,60,礼,accepted,steps\n", "utf-8"
    )
    with wave.open(str(music := tmp_path / "b.wav"), "wb") as file:
        file.setparams((1, 2, 8000, 0, "NONE", ""))
        file.writeframes(bytes(16_000))
    drop(studio, folder, music)
    document = studio.session.document
    assert [take.name for take in document.takes.values()] == ["dance.bvh", "a.bvh", "b.csv"]
    assert [media_of(document, take) is not None for take in document.takes] == [False, False, True]
    drop(studio, table)
    assert spelled(studio.session.document, max(studio.session.document.tiers)) == ["礼"]
    # The take that is shown came from points, which can be shown with it.
    solid = studio.stage_pixels()
    studio.choose("points")
    studio.wait()
    green = [
        ((each[..., 1] - each[..., ::2].max(axis=2)) > 50).sum() for each in (solid, studio.stage_pixels())
    ]
    assert green[0] == 0 < green[1]


def test_unclear_columns_are_asked_about_over_the_first_rows(studio, tmp_path):
    (tmp_path / "記録.csv").write_text(UNCLEAR, "utf-8")
    drop(studio, tmp_path / "記録.csv")
    dialog = studio.dialog()
    assert {"はじまり", "lift"} <= {each.text() for each in dialog.findChildren(QLabel)}
    accept = dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok)
    boxes = dialog.findChildren(QComboBox)
    assert [box.currentData() for box in boxes[:5]] == ["", "labels", "", "start", "end"]
    boxes[3].setCurrentIndex(0)
    assert not accept.isEnabled()
    for box, use in zip(
        dialog.findChildren(QComboBox), ["", "labels", "labels", "start", "end"], strict=False
    ):
        box.setCurrentIndex(box.findData(use))
    accept.click()
    studio.wait()
    confirm(studio, studio.dialog())  # which of the tiers hold words
    document = studio.session.document
    assert [spelled(document, tier) for tier in (2, 3)] == [["bow", "turn"], ["lift"]]
    assert document.tiers[3].segments[0].start == pytest.approx(2.5 * short_motion().fps)


def test_one_of_several_animations_is_chosen(studio, tmp_path):
    write_glb(
        tmp_path / "a.glb", short_motion(), "take", {"whole": slice(0, 120), "礼": slice(0, 40)}, silent
    )
    drop(studio, tmp_path / "a.glb")
    dialog = studio.dialog()
    dialog.findChild(QComboBox).setCurrentIndex(1)
    confirm(studio, dialog)
    assert len(studio.session.take.motion) == 40
