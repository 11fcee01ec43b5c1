"""`buyofu-studio`: starts Qt and opens the window."""

import argparse
import os
import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QApplication

from buyofu_studio.i18n import tr


def prepare_qt() -> None:
    """What must be settled before the application exists."""
    # Every call into Qt gives up the GIL; with Python's usual 5 ms, a busy job would starve the window.
    sys.setswitchinterval(0.0005)


def main() -> None:
    parser = argparse.ArgumentParser(prog="buyofu-studio", description=tr("Open Buyo-fu Studio."))
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help=tr("motions, or a project"))
    files = parser.parse_args().files
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"} & set(os.environ):
        sys.exit(tr("There is no display to open a window on. The command `buyofu` works without one."))
    prepare_qt()
    application = QApplication(sys.argv[:1])
    application.setApplicationName("Buyo-fu Studio")
    application.setStyle("Fusion")
    if sys.platform == "linux":
        os.environ.setdefault(
            "PYOPENGL_PLATFORM", "egl" if application.platformName() == "wayland" else "glx"
        )
    # PyOpenGL reads that variable on import.
    from buyofu_studio.gui.session import Tone
    from buyofu_studio.gui.window import MainWindow

    window = MainWindow()

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        traceback.print_exception(kind, error, trace)
        message = tr("Something went wrong ({error}). Your work up to now is saved.", error=repr(error))
        window.banner.say(message, Tone.ERROR)

    sys.excepthook = report
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # safe: every edit is already in the file
    window.show()
    window.opening.start(files)
    sys.exit(application.exec())
