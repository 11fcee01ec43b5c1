"""The Blend tab on performances that differ in their steps, and as a teacher uses it."""

import numpy as np
import pytest
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QComboBox

from buyofu_studio.gui.blend.names import told_apart
from buyofu_studio.project import items
from buyofu_studio.project.commands.labels import with_labels
from buyofu_studio.project.commands.takes import add_take, catalogue_takes
from buyofu_studio.project.document import Document, Recording
from buyofu_studio.project.items.blends import blend_setup, save_blend
from buyofu_studio.project.storage.store import Store
from tests.gui.driver import pixels
from tests.synthesis.style.test_structure import performance

TAKES = [("woman", 0, (0, 1, 2)), ("man", 1, (0, 3, 1)), ("woman", 0, (0, 1))]


def project():
    document = Document()
    for number, (role, dancer, numbers) in enumerate(TAKES, 1):
        motion, steps = performance(dancer, *numbers)
        document = document.after(add_take(document, f"dataset-2_walk_{role}_00{number}", Recording(motion)))
        document = with_labels(document, number, [(start, end, f"step {code}") for start, end, code in steps])
        document = document.after(catalogue_takes(document, {number: {"dance": "Bon", "role": role}}))
    return document


@pytest.fixture
def blending(start, tmp_path):
    Store.create(tmp_path / "steps.buyofu", project()).close()
    studio = start(tmp_path / "steps.buyofu")
    studio.panel = studio.open_tab(studio.window.tools.blend)
    return studio


def test_the_timeline_shows_which_steps_are_kept_and_a_take_inherits_only_those(blending):
    panel, lanes = blending.panel, blending.panel.lanes
    assert "Only woman 001 dances" in panel.status.text()
    boxes = dict(lanes.spare_boxes())
    assert boxes[0].left() == pytest.approx(lanes.scale.x(blending.segments[2].start), abs=1)
    assert boxes[1].center().x() == pytest.approx(lanes.scale.x(blending.segments[1].start), abs=8)
    before = [pixels(lanes.grab(box.toRect()).toImage()) for box in boxes.values()]
    blending.look("blend-steps")
    panel.sliders.sliders["ratio"].setValue(80)
    for box, old in zip(boxes.values(), before, strict=True):
        assert (abs(pixels(lanes.grab(box.toRect()).toImage()) - old).sum(axis=2) > 30).mean() > 0.4
    clock, shown = blending.session.clock, []
    clock.seek(blending.segments[1].start - 8)
    while clock.frame < blending.segments[1].start + 3:
        clock.advance(1 / clock.fps)
        shown.append(panel.state.blend.frame_of(np.array([clock.position]))[0])
    assert len(shown) > clock.fps
    assert np.median(np.diff(shown)) == pytest.approx(1, abs=0.05)
    panel.take_button.click()
    blending.wait()
    assert blending.names == ["step 0", "step 1"]


def test_each_step_has_a_remark_and_plays_with_the_two_overlaid(blending):
    remarks = blending.panel.remarks
    blending.panel.pages.setCurrentIndex(2)
    lines = [remarks.list.item(line).text() for line in range(remarks.list.count())]
    assert ["differs most" in line for line in lines] == [True, False, True, False]
    assert lines[1].endswith("Only man 002 dances this.")
    assert lines[3].endswith("step 2\nOnly woman 001 dances this.")
    remarks.list.setCurrentRow(2)
    remarks.play_button.click()
    step = blending.segments[1]
    assert (blending.session.clock.passage, blending.panel.arrangement.currentData()) == (
        (step.start, step.end),
        "pair",
    )
    blending.session.clock.pause()
    blending.look("blend-remarks")


def test_a_group_of_the_catalogue_is_averaged_into_the_second_dancer(blending):
    blending.panel.sides[1].average_button.click()
    dialog = blending.dialog()
    groups = dialog.findChild(QComboBox)
    assert [groups.itemText(line) for line in range(groups.count())] == ["Bon", "Sex or role: woman"]
    groups.setCurrentIndex(1)
    groups.activated.emit(1)
    dialog.accept()
    blending.wait()
    blending.wait()  # the average is made, and then matched
    mean = blending.panel.state.setup.sides[1].take_in(blending.session.document)
    assert (mean.name, mean.is_derived) == ("Average (Sex or role: woman)", True)
    assert blending.panel.state.study.pair.spares == ()


@pytest.mark.parametrize(
    "names",
    [
        ("dataset-2_walk_feminine", "dataset-2_walk_masculine"),
        ("盆踊りの記録令和六年女", "盆踊りの記録令和六年男"),
    ],
)
def test_long_names_stay_apart(qapp, names):
    metrics = QFontMetrics(qapp.font())
    first, second = told_apart(names, metrics, 80)
    assert first != second
    assert max(map(metrics.horizontalAdvance, (first, second))) <= 80


def test_stops_corrected_before_steps_were_matched_still_span_both_takes():
    document = project()
    document = document.after(save_blend(document, "", blend_setup(document)))
    released = {key: value for key, value in items.stored(document, "blend").items() if key != "method"}
    for stops, by_steps in ((None, True), ([[30, 40]], False)):
        opened = document.after(items.store(document, "", "blend", released | {"stops": stops}))
        assert blend_setup(opened).method.by_steps == by_steps
