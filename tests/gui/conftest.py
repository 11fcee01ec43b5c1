import gc

import pytest
from PySide6.QtCore import QEvent, QThread

from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.shell.setup import prepare
from buyofu_studio.project.storage.store import Store
from tests.gui.driver import Driver
from tests.support import dancers, document_with


@pytest.fixture
def start(qtbot, qapp):
    """Opens a window as `buyofu-studio FILE...` does, and checks that it leaves no thread behind."""
    drivers = []
    Preferences().store("language", "en")

    def open_window(*files):
        prepare(qapp)
        drivers.append(Driver(qtbot, files))
        return drivers[-1]

    yield open_window
    for driver in drivers:
        driver.window.close()
        assert not any(thread.isRunning() for thread in driver.window.findChildren(QThread))
        driver.window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)  # now, and not on the thread of some later test's job


@pytest.fixture
def studio(start, tmp_path):
    """A window on a saved project: 12 s of the demo, cut as A B A C B A into segments of 120 frames."""
    path = tmp_path / "盆 踊り.buyofu"
    Store.create(path, document_with("ABACBA", dancers()[0].motion.cut(0, 720))).close()
    return start(path)
