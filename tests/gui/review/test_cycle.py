from collections import Counter

import pytest
from PySide6.QtCore import QPoint

from buyofu_studio.notation import Code
from buyofu_studio.project.commands import runs
from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.document import Document, Recording
from buyofu_studio.project.storage.store import Store
from buyofu_studio.segmentation.settings import Settings
from tests.gui.driver import pixels
from tests.segmentation.forms import form


@pytest.fixture
def studio(start, tmp_path):
    """An opening, and then six steps of a second danced three times. The first two mirror each other."""
    document = Document()
    document = document.after(add_take(document, "form", Recording(form("U" + "LRLULB" * 3, 1)[0])))
    document = document.after(runs.adopt(document, runs.analyse(document, 1, Settings())))
    Store.create(tmp_path / "form.buyofu", document).close()
    return start(tmp_path / "form.buyofu")


def on_turn(studio, frame):
    return QPoint(round(studio.lanes.scale.x(frame)), round(studio.lanes.turn_lane().center().y()))


def test_one_turn_is_reviewed_and_carried_with_one_key(studio):
    assert studio.lanes.turns.score == "A (B C B A B D)×3"
    assert studio.window.segmenting._seconds.text() == "found: 1 s"
    lane, gap, turn = pixels(studio.lanes.grab().toImage()), on_turn(studio, 15), on_turn(studio, 45)
    assert (lane[gap.y(), gap.x()] != lane[turn.y(), turn.x()]).any()
    studio.click(turn)
    assert studio.selected == [1, 2, 3, 4, 5, 6]
    studio.click(studio.on_tier(45))
    studio.press("M")
    studio.name("C", "左右")
    studio.press("R")
    studio.wait()
    assert studio.lanes.turns.score == "A (左右 B A B D)×3"
    assert studio.statuses == "p" + "eaaaa" + "a" * 10
    assert "left to review: 1" in studio.messages
    studio.press("Ctrl+Z")
    assert studio.statuses.count("p") == 17


def test_a_forgotten_cycle_can_be_marked_again(studio):
    studio.choose("forget_cycles")
    assert (studio.lanes.turns.score, studio.lanes.turn_lane().height()) == ("", 0)
    studio.press("R")
    assert "shows no cycle" in studio.messages
    studio.session.mark((30, 210))
    studio.press("Shift+R")
    studio.wait()
    assert [len(cycle.turns) for cycle in studio.lanes.turns.cycles] == [3]


def test_the_fewer_more_control_regroups_and_follows_undo(studio):
    control, ends = studio.window.tools.gallery.variety, [segment.end for segment in studio.segments]
    studio.press(*",,,,,")
    studio.wait()
    assert (control.slider.value(), [segment.end for segment in studio.segments]) == (-5, ends)
    assert len(set(studio.names)) < 4
    studio.press("Ctrl+Z")
    assert (control.slider.value(), len(set(studio.names))) == (0, 4)


def test_a_step_and_its_mirror_image_are_shown_as_a_pair(studio):
    button = studio.window.tools.gallery.mirror_button
    assert not button.isVisible()
    studio.click(studio.on_tier(45))
    studio.wait()
    assert (button.isVisible(), button.text()) == (True, "⇄ C")
    button.click()
    assert studio.selected == [2]


def test_a_given_scale_can_be_handed_back_to_the_dance(studio):
    control = studio.window.segmenting
    control.slider.setValue(control.slider.value() - 6)
    studio.qtbot.waitUntil(lambda: len(studio.segments) < 12, timeout=60_000)
    studio.wait()
    assert control._seconds.text() == "about 2.8 s"
    studio.choose("find_scale")
    studio.wait()
    assert (len(studio.segments), control._seconds.text()) == (19, "found: 1 s")


def test_among_forty_codes_order_shows_one_between_its_neighbours(studio):
    graph = studio.window.tools.order.graph
    graph.resize(360, 260)
    follows = Counter({(a, b): 1 + a % 7 for a in range(1, 41) for b in range(1, 41) if (a + b) % 3 == 0})
    graph.show_graph([Code(n, f"step {n}", "#56b4e9") for n in range(1, 41)], follows + Counter({(7, 9): 30}))
    graph.focus_on(7)
    places = {code.id: graph.place(code.id) for code in graph.codes}
    assert places[7] == complex(180, 130)
    assert places[9].real > 180
    assert len(places) == 11
    assert min(abs(a - b) for a in places.values() for b in places.values() if a != b) > 40
