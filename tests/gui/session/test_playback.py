import threading

import pytest
from PySide6.QtCore import QPoint

from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.timeline.overview import columns
from buyofu_studio.gui.timeline.viewport import GUTTER, Scale
from buyofu_studio.notation import Segment, Tier
from tests.gui.driver import pixels


def test_space_plays_and_pauses(studio):
    clock = studio.session.clock
    studio.press("Space")
    studio.qtbot.waitUntil(lambda: clock.frame > 5)
    studio.press("Space")
    assert not clock.is_playing


def test_the_clock_keeps_real_time_at_any_speed(studio):
    clock = studio.session.clock
    clock.advance(2.5)
    assert (clock.frame, studio.selected) == (150, [1])
    studio.press("[", "[")
    clock.advance(1)
    assert clock.frame == 180


def test_a_segment_plays_to_its_end_or_loops(studio):
    clock = studio.session.clock
    studio.press("Alt+Right", "Shift+Space")
    clock.advance(5)
    assert (clock.frame, clock.is_playing, studio.selected) == (239, False, [1])
    studio.press("Ctrl+L", "Shift+Space")
    clock.advance(2.5)
    assert (clock.frame, clock.is_playing) == (150, True)
    studio.press("Return")
    assert (clock.passage, clock.is_playing) == ((240, 360), True)


def test_the_ruler_scrubs(studio):
    start, end = (QPoint(studio.on_curve(frame).x(), 8) for frame in (10, 500))
    studio.drag(start, end)
    assert studio.session.clock.frame == pytest.approx(500, abs=1)
    assert studio.selected == [4]


def test_zoom_overview_and_following_the_playhead(studio):
    viewport, overview = studio.window.timeline.viewport, studio.window.timeline.overview
    studio.press("+", "+", "+")
    assert viewport.span < 200
    studio.click(QPoint(round(overview.scale.x(400)), 10), widget=overview)
    assert viewport.start + viewport.span / 2 == pytest.approx(400, abs=1)
    studio.press("End")
    assert viewport.start + viewport.span == 720


def test_more_components_on_request(studio):
    one = pixels(studio.lanes.grab().toImage())
    studio.choose("more_curves")
    assert [curve.name for curve in studio.lanes.curve_source.curves] == ["PC1", "PC2", "PC3"]
    assert (pixels(studio.lanes.grab().toImage()) != one).any()


@pytest.mark.parametrize("name", ["lanes", "overview"])
def test_an_edit_repaints_just_what_a_full_repaint_would(studio, name):
    strip = getattr(studio.window.timeline, name)
    before = pixels(strip.grab().toImage())
    studio.press("Alt+Right", "M", "Return", "Ctrl+Left")
    partly = pixels(strip.grab().toImage())
    assert (partly != before).any()
    strip.redraw()
    assert (abs(pixels(strip.grab().toImage()) - partly) > 40).sum() == 0


def test_the_overview_shows_a_lone_short_step_and_leaves_no_gap_in_a_crowd():
    scale, lone = Scale(0, 100_000, GUTTER + 1000), Segment(10_150, 10_160, None)
    crowd = [Segment(start, start + 30, None) for start in range(50_000, 59_990, 30)]
    first, *rest = columns(Tier(100_000, (lone, *crowd)), scale, 0, scale.width)
    assert first == (GUTTER + 100, lone)
    assert [left for left, _ in rest] == list(range(GUTTER + 500, GUTTER + 600, 4))


def test_the_overview_shows_every_step_of_a_cycle_as_long_as_a_column():
    steps = tuple(Segment(100 * index, 100 * index + 100, 1 + index % 4) for index in range(1000))
    scale = Scale(0, 100_000, GUTTER + 1000)
    codes = [segment.code for _, segment in columns(Tier(100_000, steps), scale, 0, scale.width)]
    assert len(codes) == 250
    assert all(set(codes[first : first + 10]) == {1, 2, 3, 4} for first in range(240))


def test_the_window_answers_during_a_job_and_cancel_stops_it(studio):
    threads, results = [], []

    def endless(progress):
        threads.append(threading.current_thread())
        while True:
            progress(0.5)

    studio.session.jobs.submit(Job("Working", endless, results.append))
    studio.qtbot.waitUntil(lambda: bool(threads))
    studio.press("Return")
    assert studio.statuses == "appppp"
    studio.window.job_status.cancel_button.click()
    studio.wait()
    assert (results, threads[0] is threading.main_thread()) == ([], False)


def test_the_coarseness_slider_runs_the_engine_once_it_rests(studio):
    slider = studio.window.segmenting.slider
    slider.setFocus()
    studio.press(*["PgUp"] * 2)
    studio.qtbot.waitUntil(lambda: bool(studio.session.project.done), timeout=120_000)
    assert len(studio.session.project.done) == 1
    assert len(studio.segments) > 10


def test_the_clock_loses_no_time_between_ticks(studio):
    clock, given = studio.session.clock, []
    clock.advance = given.append
    studio.press("Space")
    studio.qtbot.waitUntil(lambda: len(given) > 10)
    assert any(round(1000 * seconds, 6) % 1 for seconds in given)


def test_garbage_made_by_a_job_is_collected_on_the_gui_thread(studio):
    freed_on = []

    class Cycle:
        def __del__(self):
            freed_on.append(threading.current_thread())

    def litter(progress):
        for _ in range(5000):
            cycle = Cycle()
            cycle.itself = cycle

    studio.session.jobs.submit(Job("Littering", litter, lambda _: None))
    studio.qtbot.waitUntil(lambda: len(freed_on) > 4000)
    assert set(freed_on) == {threading.main_thread()}
