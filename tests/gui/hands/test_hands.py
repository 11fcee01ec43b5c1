import numpy as np
import pytest
from PySide6.QtWidgets import QComboBox, QLineEdit

from buyofu_studio import read_motion
from buyofu_studio.demo.janken import janken
from buyofu_studio.formats.motions.glove import read_glove, write_glove
from buyofu_studio.motion.hands.conversions import hand_channels
from buyofu_studio.project.items.hand_shapes import saved_shapes

SEQUENCE = ["rock", "one", "scissors", "three", "four", "paper"]


@pytest.fixture
def hands(start):
    studio = start()
    studio.panel = studio.open_tab(studio.window.tools.hands)
    return studio


def labels(studio):
    return [name for _, _, name in studio.panel.sequence.gesture.labels]


def test_the_papers_sequence_is_one_click_from_a_first_start(hands, tmp_path):
    assert labels(hands) == SEQUENCE
    sequence, heights = hands.panel.sequence, []
    for _, end, _ in sequence.gesture.labels:
        sequence.preview.clock.seek(end - 2)
        red, _, blue = np.moveaxis(hands.stage_pixels(), -1, 0)
        heights.append(np.ptp(np.nonzero(red - blue > 60)[0]))
    assert min(heights[1:]) > 1.15 * heights[0]
    assert hands.panel.trees.tree.topLevelItem(0).childCount() == 2
    for name in ("手.csv", "手.bvh"):
        hands.panel.export_button.click()
        hands.answer_file(tmp_path / name)
    assert [name for _, _, name in read_glove(tmp_path / "手.csv").labels] == SEQUENCE
    assert len(read_motion(tmp_path / "手.bvh")) == len(sequence.gesture.channels)


def test_a_new_shape_is_defined_clicked_and_put_on_the_dancer(hands):
    hands.panel.shapes.new_button.click()
    dialog = hands.dialog()
    dialog.findChild(QLineEdit).setText("きつね")
    for box, state in zip(
        dialog.findChildren(QComboBox), ("bent", "straight", "bent", "bent", "straight"), strict=True
    ):
        box.setCurrentIndex(box.findData(state))
    dialog.accept()
    hands.wait()
    assert saved_shapes(hands.session.document)[-1].name == "きつね"
    sequence = hands.panel.sequence
    sequence.text.clear()
    sequence.shape_buttons.itemAt(6).widget().click()
    hands.wait()
    assert labels(hands) == ["きつね"]
    before = hands.session.take.motion
    hands.session.mark((300, 420))
    hands.panel.put_button.click()
    hands.wait()
    moved = abs(hands.session.take.motion.positions() - before.positions()).max(axis=(1, 2)) > 1e-3
    assert moved[360]
    assert not moved[:300].any() and not moved[420:].any()


def test_an_unknown_shape_is_refused_by_name(hands):
    hands.panel.sequence.text.setFocus()
    hands.type(" lizard")
    hands.press("Return")
    hands.wait()
    assert "lizard" in hands.panel.sequence.outcome.text()
    assert not hands.panel.put_button.isEnabled()


def test_a_glove_table_opens_with_its_labels_after_its_columns_are_confirmed(studio, tmp_path):
    hand = janken()
    write_glove(tmp_path / "手袋.csv", hand_channels(hand.motion, "right"), hand.steps)
    studio.window.opening.open([tmp_path / "手袋.csv"])
    studio.wait()
    studio.dialog().accept()
    studio.wait()
    assert (studio.session.part, studio.names) == ("right_hand", [name for _, _, name in hand.steps])


def test_a_dancers_hand_is_segmented_on_its_own_tier_and_shown_close(studio):
    studio.choose("add_tier")
    dialog = studio.dialog()
    part = dialog.findChild(QComboBox)
    part.setCurrentIndex(part.findData("left_hand"))
    dialog.accept()
    studio.activate(studio.window)
    studio.press("Ctrl+R")
    studio.wait()
    assert (studio.session.part, len(studio.segments) > 2) == ("left_hand", True)
    assert len(studio.session.document.tiers[1].segments) == 6
    red, _, blue = np.moveaxis(studio.stage_pixels()[-200:, -200:], -1, 0)
    assert (blue - red > 50).sum() > 1000


def test_a_score_can_be_generated_once_its_codes_are_reviewed(studio):
    panel = studio.open_tab(studio.window.tools.compose)
    panel.method.setCurrentIndex(1)
    panel.text.setFocus()
    studio.type("A B")
    studio.press("Return")
    studio.wait()
    assert panel.composition is None and "A" in panel.problem.text()
    studio.lanes.setFocus()
    studio.press("Ctrl+A", "Return")
    studio.wait()
    assert len(panel.composition.motion) == pytest.approx(240, rel=0.15)


def test_the_paper_is_chosen_under_advanced(hands):
    hands.panel.as_published.click()
    hands.wait()
    assert hands.panel.model.as_published
    assert not hands.panel.sequence.natural.isChecked()
    assert labels(hands) == SEQUENCE
    hands.press("Ctrl+Z")
    hands.wait()
    assert not hands.panel.model.as_published
    assert hands.panel.sequence.natural.isChecked()
