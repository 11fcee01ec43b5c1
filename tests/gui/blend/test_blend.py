import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QStyle, QStyleOptionSlider

from buyofu_studio import read_motion
from buyofu_studio.project.items.blends import blend_setup
from buyofu_studio.project.project import read_document
from buyofu_studio.project.storage.store import Store
from buyofu_studio.synthesis.style.mix import Method
from tests.support import dancers, demo_document, spelled


@pytest.fixture
def blending(start, tmp_path):
    Store.create(tmp_path / "demo.buyofu", demo_document(24, 24)).close()
    studio = start(tmp_path / "demo.buyofu")
    studio.panel = studio.open_tab(studio.window.tools.blend)
    return studio


def handle_of(slider):
    option = QStyleOptionSlider()
    slider.initStyleOption(option)
    control = QStyle.ComplexControl.CC_Slider, option, QStyle.SubControl.SC_SliderHandle, slider
    return slider.style().subControlRect(*control).center()


def saved(studio):
    return blend_setup(read_document(studio.session.project.path))


def changed_pixels(before, after):
    return (abs(after - before).sum(axis=2) > 60).sum()


@pytest.mark.parametrize("name", ["ratio", "pose", "style", "strength", "left_arm"])
def test_the_stage_follows_a_dragged_slider_and_the_drag_is_one_edit(blending, name):
    blending.session.clock.seek(255)
    slider, before, seen = blending.panel.sliders.sliders[name], blending.stage_pixels(), []
    start = handle_of(slider)
    blending.drag(
        start,
        QPoint(slider.width() - 4, start.y()),
        slider,
        midway=lambda: seen.append(blending.stage_pixels()),
    )
    blending.wait()
    assert changed_pixels(before, seen[0]) > 100
    assert len(blending.session.project.done) == 1
    assert saved(blending).mix == blending.panel.state.mix
    blending.press("Ctrl+Z")
    blending.wait()
    assert changed_pixels(before, blending.stage_pixels()) == 0


def test_the_timing_slider_changes_how_long_the_blend_plays(blending):
    clock, reached = blending.session.clock, []
    for value in (0, 100):
        blending.panel.sliders.sliders["timing"].setValue(value)
        clock.seek(0)
        for _ in range(1200):
            clock.advance(1 / 60)
        reached.append(clock.frame)
    woman, man = (len(dancer.motion) for dancer in dancers())
    assert reached == pytest.approx([1200, 1200 * woman / man], abs=15)


def test_three_dancers_stand_side_by_side_until_the_tab_is_left(blending):
    def width_of_cast():
        red, green, blue = np.moveaxis(blending.stage_pixels(), -1, 0)
        return np.ptp(np.nonzero((abs(red - green) > 60) | (abs(green - blue) > 70))[1])

    beside = width_of_cast()
    blending.open_tab(blending.window.tools.views)
    assert width_of_cast() < beside / 2
    assert not blending.panel.lanes.isVisible()


def test_a_pair_of_stops_is_moved_removed_added_and_given_a_ratio(blending):
    lanes, state = blending.panel.lanes, blending.panel.state
    blending.window.timeline.viewport.show(0, 400)
    found = state.study.pair.alignment.stops
    grip = QPoint(round(lanes.xs(1)[2]), 55)
    blending.drag(grip, grip + QPoint(12, 0), lanes)
    blending.wait()
    assert saved(blending).stops[2] == (found[2][0], pytest.approx(found[2][1] + 4, abs=1))
    blending.session.clock.seek(found[3][0])
    blending.press("Shift+K")
    blending.wait()
    assert len(state.study.pair.alignment.stops) == len(found) - 1
    blending.press("K")
    blending.wait()
    grip = QPoint(round(lanes.xs(0)[3]), round(lanes.y_of(0.5)))
    blending.drag(grip, QPoint(grip.x(), round(lanes.y_of(1))), lanes)
    assert saved(blending).mix.stops == {found[3][0]: pytest.approx(1, abs=0.05)}
    blending.press(*["Ctrl+Z"] * 4)
    blending.wait()
    assert state.study.pair.alignment.stops == found


def test_the_paper_is_chosen_under_advanced_and_one_part_gets_a_ratio_at_one_stop(blending):
    panel, lanes = blending.panel, blending.panel.lanes
    panel.method.as_published.click()
    panel.method.alpha.setValue(0.8)
    blending.wait()
    assert saved(blending).method == panel.state.study.pair.method == Method(as_published=True, alpha=0.8)
    blending.window.timeline.viewport.show(0, 400)
    panel.sliders.stop_part.setFocus()
    QTest.keyClick(panel.sliders.stop_part, Qt.Key.Key_Down)
    grip = QPoint(round(lanes.xs(0)[3]), round(lanes.y_of(0.5)))
    blending.drag(grip, QPoint(grip.x(), round(lanes.y_of(1))), lanes)
    frame = panel.state.study.pair.alignment.stops[3][0]
    assert saved(blending).mix.part_stops == {"left_arm": {frame: pytest.approx(1, abs=0.05)}}
    blending.press(*["Ctrl+Z"] * 3)
    blending.wait()
    assert panel.state.study.pair.method == Method()
    assert not panel.method.as_published.isChecked()


def test_a_difference_is_one_click_away(blending):
    table = blending.panel.differences.table
    blending.panel.pages.setCurrentIndex(2)
    blending.panel.pages.currentWidget().setCurrentIndex(1)
    blending.click_row(table, 0)
    study = blending.panel.state.study
    worst = study.differences.by_part_and_stop.max(axis=0).argmax()
    assert blending.session.clock.frame == study.pair.alignment.stops[worst][0]


def test_ranges_are_blended_and_named(blending):
    side = blending.panel.sides[0]
    blending.panel.pages.setCurrentIndex(1)
    blending.session.select(blending.segments[6:12])
    side.range_button.click()
    blending.wait()
    side.name.setFocus()
    side.name.selectAll()
    blending.type("師匠")
    QTest.keyClick(side.name, Qt.Key.Key_Return)
    blending.wait()
    assert saved(blending).sides[0].name == "師匠"
    assert len(blending.panel.state.study.pair.a) == sum(
        segment.length for segment in blending.segments[6:12]
    )
    assert "a" not in blending.statuses


def test_a_blend_becomes_a_take_with_the_annotations_or_a_file(blending, tmp_path):
    blending.panel.export_button.click()
    blending.answer_file(tmp_path / "mix.bvh")
    blending.panel.take_button.click()
    blending.wait()
    document, halfway = (
        blending.session.document,
        np.mean([[end for _, end, _ in d.steps] for d in dancers()], axis=0),
    )
    assert blending.session.take.name == "Woman (synthetic) → Man (synthetic) 50%"
    assert blending.names == spelled(document, 1)
    assert [segment.end for segment in blending.segments] == pytest.approx(halfway, abs=8)
    assert len(read_motion(tmp_path / "mix.bvh")) == len(blending.session.take.motion)


def test_a_style_is_laid_on_another_take(blending):
    woman = blending.session.take.motion
    blending.choose("lay_style")
    blending.dialog().accept()
    blending.wait()
    styled = blending.session.take.motion
    assert (len(styled), blending.names) == (len(woman), spelled(blending.session.document, 1))
    assert 0.5 < abs(styled.positions() - woman.positions()).max() < 60
