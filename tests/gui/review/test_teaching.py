"""Find, label the rest, the gallery and their neighbours, on the demo, whose true steps are known."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QDoubleSpinBox

from buyofu_studio.motion import Motion, Skeleton
from buyofu_studio.notation import edits
from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.project.commands.codes import give_code
from buyofu_studio.project.document import Change
from buyofu_studio.project.storage.store import Store
from tests.gui.driver import pixels
from tests.support import contents, dancers, demo_document, document_with, short_motion, spelled

STEPS = 6


@pytest.fixture
def demo(start, tmp_path):
    """Opens both dancers, with the first `count` true steps of the woman as proposed segments."""

    def open_with(count):
        Store.create(tmp_path / "demo.buyofu", demo_document(count)).close()
        return start(tmp_path / "demo.buyofu")

    return open_with


def share_right(document, tier, dancer):
    """Of the dancer's true steps, those that have a segment of their name within 0.25 s at both ends."""
    found = [(s.start, s.end, document.codes.name_of(s.shown_code)) for s in document.tiers[tier].segments]
    hits = [
        any(n == name and abs(a - start) <= 15 and abs(b - end) <= 15 for a, b, n in found)
        for start, end, name in dancer.steps
    ]
    return sum(hits) / len(hits)


def show(studio, panel):
    studio.window.tools.views.setCurrentWidget(panel)
    studio.wait()
    return panel


def test_find_similar_codes_the_repeats_in_both_takes_and_undoes(demo):
    studio = demo(3)
    before, name, panel = contents(studio.session.document), studio.names[2], studio.window.tools.similar
    studio.press("Alt+Right", "Alt+Right", "Ctrl+F")
    studio.wait()
    assert panel.isVisible()
    studio.click(panel.code_button.rect().center(), widget=panel.code_button)
    assert [spelled(studio.session.document, tier).count(name) for tier in (1, 2)] == [4, 4]
    assert share_right(studio.session.document, 2, dancers()[1]) >= 3 / 24
    studio.press("Ctrl+Z")
    assert contents(studio.session.document) == before
    row = next(n for n, clip in enumerate(panel.grid.clips) if clip.subject.take.id == 2)
    studio.click_row(panel.grid, row)
    match = panel.grid.clips[row].subject.match
    assert (studio.session.take.id, studio.session.marked) == (2, (match.start, match.end))


def test_label_the_rest_from_one_cycle_and_undo(demo):
    studio = demo(STEPS)
    studio.press("Ctrl+T")
    studio.wait()
    assert "nothing to learn from" in studio.messages
    studio.press("Ctrl+A", "Return")
    before = contents(studio.session.document)
    studio.press("Ctrl+T")
    studio.wait()
    assert studio.statuses.startswith("a" * STEPS + "p")
    assert all(share_right(studio.session.document, n, d) >= 0.8 for n, d in enumerate(dancers(), 1))
    studio.press("Ctrl+Z")
    assert contents(studio.session.document) == before


def test_a_digit_picks_the_likeliest_code_even_before_it_is_shown(demo):
    studio = demo(2 * STEPS)
    right = studio.names[STEPS + 2]
    studio.session.go_to(studio.segments[STEPS + 2 : STEPS + 3])
    studio.name("C", "wrong")
    studio.press("Alt+Right", "Alt+Left", "1")
    studio.wait()
    assert studio.names[STEPS + 2] == right


def test_a_corrected_boundary_is_offered_at_the_other_occurrences(start, tmp_path):
    document = demo_document(4 * STEPS)
    true = [segment.start for segment in document.tiers[1].segments[3::STEPS]]
    for boundary in true:
        document = document.after(
            Change("", {1: edits.move_boundary(document.tiers[1], boundary, boundary - 30)})
        )
    Store.create(tmp_path / "early.buyofu", document).close()
    studio = start(tmp_path / "early.buyofu")
    studio.drag(studio.on_tier(true[0] - 30), studio.on_tier(true[0]))
    studio.wait()
    before = contents(studio.session.document)
    studio.press("E")
    assert [segment.start for segment in studio.segments[3::STEPS]] == pytest.approx(true, abs=8)
    studio.press("Ctrl+Z")
    assert contents(studio.session.document) == before


def test_the_gallery_plays_every_occurrence_and_moves_an_odd_one_out(demo):
    studio = demo(4 * STEPS)
    name, grid = studio.names[0], studio.window.tools.gallery.grid
    studio.press("Alt+Right", "Alt+Right")
    studio.name("C", name)
    studio.wait()
    before = contents(studio.session.document)
    assert ["odd" in clip.badge for clip in grid.clips] == [False, True, False, False, False]
    still = pixels(grid.grab().toImage())
    studio.press("P")
    studio.qtbot.waitUntil(lambda: grid.phase > 0.2)
    assert (pixels(grid.grab().toImage()) != still).any()
    studio.click_row(grid, 1)
    studio.press("Shift+C")
    studio.wait()
    assert (len(grid.clips), studio.names.count(name), studio.names[2]) == (4, 4, "A")
    studio.press("Ctrl+Z")
    assert contents(studio.session.document) == before


def test_the_first_suggested_merge_reunites_a_split_code(demo):
    studio = demo(4 * STEPS)
    names = studio.names
    studio.session.go_to(studio.segments[2 : 2 * STEPS : STEPS])
    studio.press("Shift+C")
    panel = show(studio, studio.window.tools.merges)
    assert {clip.caption for clip in panel.grid.clips} == {"A", names[2]}
    panel.merge_button.click()
    assert studio.names == names


def test_the_graph_shows_the_cycle_with_counts_and_durations(demo):
    studio = demo(4 * STEPS)
    panel = show(studio, studio.window.tools.order)
    assert sorted(panel.graph.arrows.values()) == [3, 4, 4, 4, 4, 4]
    assert [panel.table.model().index(1, column).data() for column in (1, 2)] == ["×4", "1.9 s"]
    place = panel.graph.place(studio.segments[4].code)
    studio.click(QPoint(round(place.real), round(place.imag)), widget=panel.graph)
    assert studio.selected == [4]


def test_a_colleagues_tier_is_compared_and_a_disagreement_is_one_click_away(studio, tmp_path):
    theirs = studio.session.document
    theirs = theirs.after(give_code(theirs, 1, theirs.tiers[1].segments[4:5], "C"))
    Store.create(tmp_path / "先生.buyofu", theirs).close()
    studio.choose("import_tiers")
    studio.answer_file(tmp_path / "先生.buyofu")
    panel = show(studio, studio.window.tools.compare)
    assert panel.second.currentText() == "先生: Whole body"
    assert panel.summary.text() == "Boundaries agree 100%, and codes 83%."
    studio.click_row(panel.differences, 0)
    assert (studio.session.clock.frame, studio.session.marked) == (480, (480, 600))


def test_a_given_tempo_is_drawn_snapped_to_and_cut_on(studio):
    plain = pixels(studio.lanes.grab().toImage())
    studio.choose("set_tempo")
    dialog = studio.dialog()
    for box, value in zip(dialog.findChildren(QDoubleSpinBox), (120, 0.1), strict=True):
        box.setValue(value)
    dialog.accept()
    studio.activate(studio.window)
    assert (pixels(studio.lanes.grab().toImage()) != plain).any()
    studio.press("Ctrl+R")
    studio.wait()
    assert all(min((s.start - 6) % 30, (6 - s.start) % 30) <= 1 for s in studio.segments[1:])
    studio.press("G")
    studio.drag(studio.on_curve(100), studio.on_curve(200))
    assert studio.session.marked == (96, 186)


def test_tapping_gives_the_tempo(studio):
    clock = studio.session.clock
    studio.press("Space")
    for frame in (30, 70, 110, 150):
        clock.seek(frame)
        studio.window.commands["tap"].trigger()
    studio.press("Space")
    assert studio.session.pulse == Pulse(90, 0.5)


def test_limbs_give_eight_tiers_and_index_another_take(demo):
    studio = demo(0)
    studio.window.commands.slots["methods"].actions()[2].trigger()
    studio.wait()
    assert len(studio.lanes.tier_lanes()) == 9
    assert all(code.name.startswith("LW") for code in studio.window.tools.codebook.table.rows)
    codes, before = dict(studio.session.document.codes), contents(studio.session.document)
    studio.press("Ctrl+PgDown")
    studio.choose("index_limbs")
    studio.wait()
    assert "after repair" in studio.messages
    assert len(studio.lanes.tier_lanes()) >= 9
    assert dict(studio.session.document.codes) == codes
    studio.press("Ctrl+Z")
    assert contents(studio.session.document) == before
    studio.press("Ctrl+PgUp", "Alt+Down", "Ctrl+Z")
    assert (studio.session.tier_id, len(studio.lanes.tier_lanes())) == (1, 1)


def test_stops_show_the_speed_and_its_fit(studio):
    studio.window.commands.slots["methods"].actions()[3].trigger()
    studio.wait()
    assert [curve.name for curve in studio.lanes.curve_source.curves] == ["Speed", "Fit"]
    assert studio.session.document.heads[1].settings.method == "stops"


def awkward_takes():
    motion = short_motion()
    limbless = Skeleton(("a", "b"), (-1, 0), np.array([[0, 0, 0], [0, 1, 0.0]]), (("Xposition",), ()))
    return {
        "motionless": motion.at(np.zeros(200), 60),
        "three frames": motion.cut(0, 3),
        "limbless": Motion(limbless, 60, motion.translations, motion.rotations[:, :2]),
    }


@pytest.mark.parametrize("kind", ["motionless", "three frames", "limbless"])
def test_an_awkward_take_gets_a_result_or_a_plain_message(start, tmp_path, kind):
    Store.create(tmp_path / "a.buyofu", document_with("AA", awkward_takes()[kind])).close()
    studio = start(tmp_path / "a.buyofu")
    for keys in (["Return", "Ctrl+T"], ["Ctrl+F"], ["1"]):
        studio.press(*keys)
        studio.wait()
    for method in studio.window.commands.slots["methods"].actions():
        method.trigger()
        studio.wait()
    assert (
        sum(segment.length for segment in studio.session.document.tiers[1].segments)
        == studio.session.clock.frame_count
    )
    assert bool(studio.window.banner.messages) == (kind == "limbless")
