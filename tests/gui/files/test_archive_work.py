"""Other programs' files, in and out, from the window."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox

from buyofu_studio.project.project import read_document
from tests.gui.answering import confirm, pick_file
from tests.gui.driver import pixels
from tests.support import spelled


def export(studio, action_id, path):
    studio.choose(action_id)
    studio.answer_file(path)
    assert not studio.window.banner.messages
    return path


def test_elan_out_and_in_again_gives_the_same_tier(studio, tmp_path):
    studio.name("F2", "送り足")
    studio.press("Return", "X")
    studio.window.opening.open([export(studio, "export_elan", tmp_path / "odori.eaf")])
    studio.wait()
    document = studio.session.document
    assert spelled(document, 2) == spelled(document, 1)
    assert [(s.start, s.end, s.status) for s in document.tiers[2].segments] == [
        (s.start, s.end, s.status) for s in document.tiers[1].segments
    ]


def test_a_shift_jis_table_is_imported_and_its_bad_row_reported(studio, tmp_path):
    (tmp_path / "表.csv").write_bytes(
        "start_frame;end_frame;code\r\n０;60;構え\r\n900;950;外\r\n".encode("cp932")
    )
    studio.choose("import_labels")
    pick_file(studio, tmp_path / "表.csv")
    confirm(studio, studio.dialog())
    assert spelled(studio.session.document, 2) == ["構え"]
    assert "表.csv" in "".join(studio.window.banner.messages)


def test_a_codebook_goes_from_one_project_to_another(studio, tmp_path):
    studio.name("F2", "=送り足")
    path = export(studio, "export_codebook", tmp_path / "codes.csv")
    studio.press("Ctrl+Z")
    studio.choose("import_codebook")
    studio.answer_file(path)
    assert studio.session.document.codes.named("=送り足")


@pytest.mark.parametrize("action_id", ["picture_of_stage", "picture_of_timeline"])
def test_pictures_show_colour(studio, tmp_path, action_id):
    image = pixels(QImage(str(export(studio, action_id, tmp_path / "a.png"))))
    assert image.shape[1] > 1000
    assert (np.ptp(image, axis=2) > 60).sum() > 2000


def test_a_takes_rate_and_units_are_corrected_and_its_decisions_stay(studio):
    height = studio.session.take.motion.body.height
    studio.press("Return")
    studio.choose("correct_take")
    dialog = studio.dialog()
    dialog.findChild(QDoubleSpinBox).setValue(30)
    next(box for box in dialog.findChildren(QComboBox) if box.accessibleName() == "Units").setCurrentIndex(2)
    dialog.accept()
    studio.activate(studio.window)
    studio.wait()
    saved = read_document(studio.session.project.path).takes[1].motion
    assert (saved.fps, saved.body.height, studio.statuses[0]) == (
        30,
        pytest.approx(height / 100, rel=0.01),
        "a",
    )
    studio.press("Ctrl+Z", "Ctrl+Z")
    assert studio.session.clock.fps == 60


def test_a_missing_skeleton_is_asked_for(studio, data, tmp_path):
    folder = data / "formats" / "asf_amc"
    studio.window.opening.open([Path(shutil.copy(folder / "cmu_02_03.amc", tmp_path / "alone.amc"))])
    studio.wait()
    studio.answer_file(folder / "cmu_02.asf")
    assert (studio.session.take.name, len(studio.segments) > 0) == ("alone.amc", True)
