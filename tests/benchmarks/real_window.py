"""The real window for benchmarks, in a home folder of its own."""

import os
import statistics
import tempfile
import time
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication

from buyofu_studio.gui.app import prepare_qt
from buyofu_studio.project.store import Store


@cache
def application():
    prepare_qt()
    made = QApplication([])
    made.setStyle("Fusion")
    return made


@contextmanager
def window_on(document):
    application()
    from buyofu_studio.gui.window import MainWindow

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
    QApplication.processEvents()
    while window.session.is_busy:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        QApplication.processEvents()


def shown_time(step, repeats=60):
    """The median seconds from `step(number)` until the window has drawn its outcome."""
    times = []
    for number in range(repeats):
        start = time.perf_counter()
        step(number)
        QApplication.processEvents()
        times.append(time.perf_counter() - start)
    return statistics.median(times)
