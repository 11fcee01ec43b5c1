import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QDropEvent

from buyofu_studio import read_motion
from buyofu_studio.gui.widgets.code_drag import codes_as_mime
from buyofu_studio.notation.score import Entry
from buyofu_studio.project.items.scores import saved_score
from buyofu_studio.project.project import read_document
from tests.gui.driver import LEFT, NO_KEYS


@pytest.fixture
def composing(studio):
    studio.panel = studio.open_tab(studio.window.tools.compose)
    return studio


def write(studio, score):
    studio.panel.text.setFocus()
    studio.panel.text.selectAll()
    studio.type(score)
    studio.press("Return")
    studio.wait()


def saved(studio):
    return saved_score(read_document(studio.session.project.path))


def test_a_typed_score_is_saved_and_plays_on_the_stage(composing):
    take = composing.stage_pixels()
    write(composing, "C A C")
    assert (saved(composing), composing.statuses) == ((Entry(3), Entry(1), Entry(3)), "pppppp")
    assert (composing.stage_pixels() != take).any()
    composing.click_row(composing.panel.steps, 1)
    assert composing.window.stage.caption.text() == "A"
    composing.press("Space")
    assert (composing.panel.preview.clock.is_playing, composing.session.clock.is_playing) == (True, False)
    composing.press("Ctrl+Z")
    composing.wait()
    assert (saved(composing), composing.session.show) == ((), None)


def test_an_unknown_code_is_named_and_the_text_is_kept(composing):
    write(composing, "A Bb")
    assert "Bb" in composing.panel.problem.text()
    assert (composing.panel.text.text(), saved(composing)) == ("A Bb", ())


def test_a_dropped_code_is_given_its_manner_and_moved(composing):
    write(composing, "A A")
    codes = codes_as_mime([composing.session.document.codes[2]])
    composing.panel.steps.dropEvent(QDropEvent(QPointF(5, 2), Qt.DropAction.CopyAction, codes, LEFT, NO_KEYS))
    composing.wait()
    editor = composing.panel.editor
    for change in (editor.mirrored.click, editor.repeats.stepUp, lambda: editor.tempo.setValue(200)):
        change()
        composing.wait()
    assert saved(composing) == (Entry(2, repeats=2, mirrored=True, tempo=2), Entry(1), Entry(1))
    assert len(composing.panel.composition.motion) == pytest.approx(360, abs=30)


def test_a_composition_is_exported_with_its_table_and_becomes_a_take(composing, tmp_path):
    write(composing, "A B A C")
    composing.panel.export_button.click()
    composing.answer_file(tmp_path / "新作.bvh")
    composing.panel.take_button.click()
    composing.wait()
    assert (composing.names, composing.statuses) == (list("ABAC"), "aaaa")
    assert len(read_motion(tmp_path / "新作.bvh")) == len(composing.session.take.motion)
    assert len((tmp_path / "新作.segments.csv").read_text("utf-8-sig").splitlines()) == 5
