"""Turning to a take that is too long to read while the window waits."""

import threading

import numpy as np
import pytest

from buyofu_studio.gui.widgets.thumbnails import Clip, evenly
from buyofu_studio.notation import Segment, Splice
from buyofu_studio.project.commands.takes import add_take, remove_take
from buyofu_studio.project.document import Change, Recording
from buyofu_studio.project.storage import motion_records
from buyofu_studio.project.storage.store import Store
from buyofu_studio.project.storage.stored_motion import read_now
from tests.gui.driver import pixels
from tests.support import document_with, short_motion

SHORT, LONG = 1, 2


@pytest.fixture
def readers(monkeypatch):
    """The thread of each reading of a take's frames."""
    threads, read = [], motion_records.motion_from

    def noting_the_thread(*stored):
        threads.append(threading.current_thread())
        return read(*stored)

    monkeypatch.setattr(motion_records, "motion_from", noting_the_thread)
    return threads


@pytest.fixture
def studio(readers, start, tmp_path):
    """The long take has no codes, so nothing has had a reason to read it."""
    document, step = document_with("AB"), short_motion()
    long = step.at(np.arange(12_000.0) % len(step), step.fps)
    document = document.after(add_take(document, "long", Recording(long)))
    thirds = [Segment(first, first + 4000, None) for first in (0, 4000, 8000)]
    document = document.after(Change("", {LONG: Splice((), tuple(thirds))}))
    Store.create(tmp_path / "a.buyofu", document).close()
    return start(tmp_path / "a.buyofu")


def test_a_long_take_is_read_in_the_background_and_then_shown(studio, readers):
    studio.click_row(studio.window.takes.table, 1)
    assert studio.session.take.id == SHORT and "Reading long…" in studio.messages
    studio.wait()
    assert studio.session.take.id == LONG and "Reading" not in studio.messages
    assert len(readers) == 2 and threading.main_thread() not in readers


def test_its_thumbnail_is_made_in_the_background_too(studio, readers):
    grid = studio.window.tools.gallery.grid
    grid.show_clips([Clip(None, studio.session.document.takes[LONG].motion, evenly(0, 100), "")])

    def shows_a_blue_limb():
        red, _, blue = np.moveaxis(pixels(grid.viewport().grab().toImage())[20:100], -1, 0)
        return (blue - red > 90).sum() > 20

    studio.qtbot.waitUntil(shows_a_blue_limb)
    assert len(readers) == 2 and threading.main_thread() not in readers


def test_one_that_a_job_has_read_is_still_measured_in_the_background(studio, readers):
    read_now(studio.session.document.takes[LONG].motion)
    studio.session.visit(LONG)
    assert studio.session.take.id == SHORT
    studio.wait()
    assert studio.session.take.id == LONG and len(readers) == 2


def test_once_read_it_is_shown_at_once(studio):
    studio.press("Ctrl+PgDown")
    studio.wait()
    studio.press("Ctrl+PgDown", "Ctrl+PgDown")
    assert studio.session.take.id == LONG


def test_a_segment_in_it_is_reached_after_the_reading(studio):
    session = studio.session
    last = session.document.tiers[LONG].segments[-1]
    session.go_to([last], LONG)
    studio.wait()
    assert (session.take.id, session.selection, session.clock.frame) == (LONG, (last,), 8000)


def test_a_stretch_of_it_plays_after_the_reading(studio):
    studio.session.show_stretch(LONG, 500, 9000, plays=True)
    assert not studio.session.clock.is_playing
    studio.qtbot.waitUntil(lambda: studio.session.clock.is_playing)
    assert (studio.session.take.id, studio.session.clock.passage) == (LONG, (500, 9000))


@pytest.mark.parametrize(
    "second_thought",
    [
        lambda session: session.visit(SHORT),
        lambda session: session.show_stretch(SHORT, 10, 20),
        lambda session: session.apply(remove_take(session.document, LONG)),
    ],
    ids=["another take", "a place in this one", "removing it"],
)
def test_what_the_person_does_meanwhile_wins(studio, second_thought):
    studio.session.visit(LONG)
    second_thought(studio.session)
    studio.wait()
    assert studio.session.take.id == SHORT
