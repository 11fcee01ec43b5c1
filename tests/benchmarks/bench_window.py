"""The real window on a synthetic hour at 120 Hz with fingers and 10,000 segments, beside the demo."""

import gc
import os
import random
import subprocess
import sys
import tempfile
import time
import tracemalloc
from functools import partial

import numpy as np
from PySide6.QtWidgets import QApplication

from buyofu_studio.motion import Motion
from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.document import Document, Recording
from tests.benchmarks.harness import Figure
from tests.benchmarks.plain_window import PlainWindow
from tests.benchmarks.real_window import settle, shown_time, window_on
from tests.support import dancers, demo_document, proposal_change

HOUR, SEGMENTS = 432_000, 10_000
TRIANGLES = 4000  # fewer than the stage ever draws for the demo's dancer, with trails and shadow
EDITS_IN_AN_HOUR = 1800
OURS = """
from PySide6.QtWidgets import QApplication
from buyofu_studio.gui.shell.app import prepare
from buyofu_studio.gui.shell.window import MainWindow
application = QApplication([])
prepare(application)
window = MainWindow()
window.show()
application.processEvents()
print("shown", flush=True)
"""


def full_size():
    woman = dancers()[0].motion
    fast = woman.at(np.arange(0, len(woman), 0.5), 120)
    frames = np.arange(HOUR) % len(fast)
    motion = Motion(fast.skeleton, 120, fast.translations[frames], fast.rotations[frames])
    document = Document().after(add_take(Document(), "An hour (synthetic)", Recording(motion)))
    return document.after(proposal_change(document, 1, [number % 60 for number in range(SEGMENTS)]))


def everyday_costs(window):
    session, chance, commands = window.session, random.Random(1), window.commands
    clock, timed = session.clock, partial(shown_time, stage=window.stage.view)

    def edit(number):
        commands[("split", "merge_previous")[number % 2]].trigger()
        clock.seek(session.selection[0].start + 9)

    clock.seek(9)
    costs = {"An edit with its save": timed(edit)}
    settle(window)
    costs["A seek"] = timed(lambda _: clock.seek(chance.randrange(clock.frame_count)))
    clock.seek(0)
    settle(window)
    costs["A playback frame"] = timed(lambda _: clock.advance(1 / 60), repeats=300)
    return costs


def start_up_time(*arguments):
    with tempfile.TemporaryDirectory() as home:
        start = time.perf_counter()
        with subprocess.Popen(
            [sys.executable, *arguments], stdout=subprocess.PIPE, env=os.environ | {"BUYOFU_HOME": home}
        ) as child:
            assert child.stdout.readline().strip() == b"shown"
            return time.perf_counter() - start


def memory_kept_by_editing(window):
    """Bytes that an hour's edits, one every two seconds, leave behind once the undo history is dropped."""
    session, chance = window.session, random.Random(2)
    keys = ("accept", "next_segment", "split", "merge_next", "end_later", "undo", "reject", "next_second")

    def edit(count):
        for number in range(count):
            window.commands[chance.choice(keys)].trigger()
            QApplication.processEvents()
            if number % 200 == 0:
                settle(window)
        settle(window)
        session.project.done.clear()
        session.project.undone.clear()
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    before, after = edit(200), edit(EDITS_IN_AN_HOUR)
    tracemalloc.stop()
    return after - before


def milliseconds(ours, theirs):
    return f"{1000 * ours:.1f} ms against {1000 * theirs:.1f} ms"


def run():
    with window_on(demo_document(24, 24)) as window:
        small = everyday_costs(window)
    with window_on(full_size()) as window:
        large, size = everyday_costs(window), window.size().toTuple()
        for name, cost in large.items():
            yield Figure(
                f"{name}, over the same on the demo",
                cost / small[name],
                milliseconds(cost, small[name]),
                at_most=2,
            )
        yield Figure("MB kept after an hour of editing", memory_kept_by_editing(window) / 1e6, at_most=1)
    plain = PlainWindow(size, TRIANGLES, samples=60 * 30)
    plain.show()
    ours, theirs = large["A playback frame"], shown_time(plain.show_frame, repeats=100)
    plain.close()
    yield Figure(
        "A playback frame, over a plain pyqtgraph window's",
        ours / theirs,
        milliseconds(ours, theirs),
        at_most=1,
    )
    ours, theirs = (
        min(start_up_time(*words) for _ in range(3))
        for words in (("-c", OURS), ("-m", PlainWindow.__module__))
    )
    yield Figure(
        "Showing the window, over showing that one", ours / theirs, milliseconds(ours, theirs), at_most=2
    )
