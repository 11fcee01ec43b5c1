"""The real window for benchmarks, in a home folder of its own."""

import os
import statistics
import tempfile
import time
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from buyofu_studio.gui.shell.setup import prepare
from buyofu_studio.project.storage.store import Store


@cache
def application():
    made = QApplication([])
    prepare(made)
    return made


@contextmanager
def window_on(document):
    application()
    from buyofu_studio.gui.shell.window import MainWindow

    with tempfile.TemporaryDirectory() as folder:
        os.environ["BUYOFU_HOME"] = folder
        Store.create(Path(folder, "take.buyofu"), document).close()
        window = MainWindow()
        window.show()
        window.opening.start([Path(folder, "take.buyofu")])
        settle(window)
        yield window
        window.close()
        window.deleteLater()


def settle(window):
    """Run the event loop until nothing has been going on for a while."""
    loop, timer, calm = QEventLoop(), QTimer(interval=50), 0

    def look():
        nonlocal calm
        calm = calm + 1 if window.is_settled else 0
        if calm > 4:
            loop.quit()

    timer.timeout.connect(look)
    timer.start()
    loop.exec()
    timer.stop()


def shown_time(step, repeats=60, stage=None):
    """The median seconds from `step(number)` until the window has drawn its outcome, on its `stage` too."""
    times = []
    for number in range(repeats):
        start = time.perf_counter()
        step(number)
        QApplication.processEvents()
        if stage:
            while stage.is_behind:
                QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
            QApplication.processEvents()
        times.append(time.perf_counter() - start)
    return statistics.median(times)
