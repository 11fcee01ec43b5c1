"""`buyofu-studio --self-test`: shows that an installation is whole, by using the real window.

It works in a temporary folder, and leaves the person's own projects and settings alone.
"""

import os
import sys
import tempfile
import time
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from traceback import format_exception

import numpy as np
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon, QImage
from PySide6.QtWidgets import QApplication

from buyofu_studio.assets import resource
from buyofu_studio.drawing.stage.artists import artist
from buyofu_studio.drawing.video import write_video
from buyofu_studio.gui.shell.manual import guide_page
from buyofu_studio.gui.shell.setup import prepare
from buyofu_studio.gui.shell.window import MainWindow
from buyofu_studio.gui.widgets.banner import Tone
from buyofu_studio.project.storage.store import Store
from buyofu_studio.warm_up import Kernels, start_child

_PATIENCE_SECONDS = 600
_FEWEST_COLOURS = 50  # an empty stage has one


class SelfTestError(Exception):
    pass


def self_test(application: QApplication) -> int:
    """Print a line for each check, and return the exit status."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["BUYOFU_HOME"] = folder
        prepare(application)
        trial = _Trial(application, Path(folder))
        try:
            for finding in trial.findings():
                print("ok ", finding, flush=True)
        except Exception as error:
            print("!! ", *format_exception(error), file=sys.stderr)
            return 1
        finally:
            trial.window.close()
    return 0


class _Trial:
    def __init__(self, application: QApplication, folder: Path) -> None:
        self.window, self._application, self._folder = MainWindow(), application, folder
        self._session = self.window.session
        self._errors: list[str] = []
        sys.excepthook = lambda _kind, error, _trace: self._errors.extend(format_exception(error))
        self._session.said.connect(self._hear)

    def findings(self) -> Iterator[str]:
        for check in (
            self._resources,
            self._demo,
            self._frame,
            self._kernel,
            self._media,
            self._fbx,
            self._project,
        ):
            yield check()

    def _resources(self) -> str:
        for folder in ("demo", "icons", "lesson", "shaders", "translations"):
            _expect(any(resource(folder).glob("*")), f"{resource(folder)} is missing")
        _expect(guide_page("tutorial.md").is_file(), "the manual is missing")
        _expect(not QIcon(str(resource("icons", "studio.svg"))).pixmap(32).isNull(), "icons cannot be drawn")
        return f"resources: {str(resource())!a}"

    def _demo(self) -> str:
        self.window.show()
        self.window.opening.open_demo()
        self._wait()
        count = len(self._session.tier.segments)
        _expect(count > 1, "the demo was not segmented")
        return f"demo: {len(self._session.document.takes)} takes, the first in {count} segments"

    def _frame(self) -> str:
        image = self._stage().convertToFormat(QImage.Format.Format_RGB32)
        colours = len(np.unique(np.frombuffer(image.constBits(), np.uint32)))
        _expect(colours >= _FEWEST_COLOURS, "the stage is blank")
        return f"frame: {colours} colours, by {artist().name} {artist().problem}"

    def _kernel(self) -> str:
        from buyofu_studio.formats.motions.motion_files import read_motion, write_motion

        _expect(start_child(Kernels.READING).wait() == 0, "a child process cannot compile kernels")
        motion, path = next(iter(self._session.document.takes.values())).motion, self._folder / "踊り 1.bvh"
        write_motion(motion, path)
        _expect(len(read_motion(path)) == len(motion), "a BVH file lost frames")
        return f"kernels: {len(motion)} frames parsed"

    def _media(self) -> str:
        from buyofu_studio.formats.media.pictures import Pictures

        if find_spec("av") is None and not getattr(sys, "frozen", False):
            return "media: not tried, since that extra is not installed"
        path = self._folder / "踊り 1.mp4"
        write_video([self._stage()] * 3, 30, path)
        pictures = Pictures(path)
        picture = pictures.at(0, 320, 240)
        pictures.close()
        _expect(picture is not None and bool(np.ptp(picture)), "a video came back blank")
        return "media: a video written and read"

    def _fbx(self) -> str:
        if find_spec("ufbx") is None and not getattr(sys, "frozen", False):
            return "FBX: not tried, since ufbx is not made for this Python"
        import ufbx

        _expect(callable(ufbx.load_memory), "ufbx is not whole")
        return "FBX: its library loads"

    def _project(self) -> str:
        path, segments = self._folder / "盆 踊り.buyofu", self._session.tier.segments
        Store.create(path, self._session.document).close()
        self._application.sendEvent(self._application, QFileOpenEvent(str(path)))
        self._wait()
        project = self._session.project
        _expect(project is not None and project.path == path, "the saved project did not open")
        _expect(self._session.tier.segments == segments, "the saved project has other segments")
        return "project: saved and opened again"

    def _stage(self) -> QImage:
        return self.window.stage.view.grab().toImage()

    def _hear(self, message: str, tone: Tone) -> None:
        if tone == Tone.ERROR:
            self._errors.append(message)

    def _wait(self) -> None:
        deadline, loop = time.monotonic() + _PATIENCE_SECONDS, QEventLoop()
        while not self.window.is_settled:
            _expect(time.monotonic() < deadline, "the background work does not end")
            QTimer.singleShot(50, loop.quit)
            loop.exec()
        _expect(not self._errors, "".join(self._errors))


def _expect(condition: bool, complaint: str) -> None:
    if not condition:
        raise SelfTestError(complaint)
