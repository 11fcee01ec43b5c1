"""The event loop's longest stall during each kind of background job, first compilation included."""

import os
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest

from buyofu_studio.formats.motions.motion_files import write_motion
from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.document import Recording
from buyofu_studio.project.storage.store import Store
from tests.benchmarks.bench_window import full_size
from tests.benchmarks.harness import Figure
from tests.benchmarks.real_window import application, settle
from tests.support import demo_document

DISPLAY_FRAME = 1 / 60


def longest_stall(window, start):
    ticks, timer = [(time.perf_counter(), True)], QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append((time.perf_counter(), not window.is_settled)))
    timer.start()
    start()
    settle(window)
    return max((now - then for (then, busy), (now, _) in pairwise(ticks) if busy), default=0)


def measure(folder):
    application()
    from buyofu_studio.gui.session.writing import write_in_background
    from buyofu_studio.gui.shell.window import MainWindow

    window = MainWindow()
    window.show()
    QTest.qWaitForWindowExposed(window)
    tools, commands, session = window.tools, window.commands, window.session

    def export(target, progress):
        write_motion(session.take.motion.cut(0, 72_000), target, progress)

    jobs = {
        "making and cutting the demo, compiling": lambda: window.opening.start([]),
        "labelling the rest": lambda: (commands["accept"].trigger(), commands["label_rest"].trigger()),
        "finding": commands["find"].trigger,
        "matching a blend": lambda: tools.setCurrentWidget(tools.blend),
        "learning hands": lambda: tools.setCurrentWidget(tools.hands),
        "reading and cutting an hour": lambda: (
            tools.setCurrentIndex(0),
            window.opening.open([folder / "hour.bvh"]),
        ),
        "exporting ten minutes": lambda: write_in_background(session, export, folder / "out.bvh"),
        "opening a project": lambda: window.opening.open([folder / "both.buyofu"]),
        "turning to its second take": commands["next_take"].trigger,
        "turning to its hour": commands["next_take"].trigger,
    }
    for name, start in jobs.items():
        print(longest_stall(window, start), name, flush=True)
    assert session.take.name == "An hour"
    window.close()


def write_files(folder):
    hour, demo = full_size().takes[1].motion, demo_document(24)
    write_motion(hour, folder / "hour.bvh")
    Store.create(folder / "both.buyofu", demo.after(add_take(demo, "An hour", Recording(hour)))).close()


def run():
    with tempfile.TemporaryDirectory() as folder:
        write_files(Path(folder))
        fresh = os.environ | {"BUYOFU_HOME": f"{folder}/home", "NUMBA_CACHE_DIR": f"{folder}/cache"}
        fresh["PYTHONDONTWRITEBYTECODE"] = ""  # an installed program has its bytecode
        lines = subprocess.run(
            [sys.executable, "-m", __name__, folder], env=fresh, stdout=subprocess.PIPE, text=True, check=True
        ).stdout
    for line in lines.splitlines():
        seconds, name = line.split(" ", 1)
        yield Figure(
            f"Longest stall while {name}, in display frames", float(seconds) / DISPLAY_FRAME, at_most=3
        )


if __name__ == "__main__":
    measure(Path(sys.argv[1]))
