"""`buyofu-studio`: starts Qt and opens the window."""

import argparse
import os
import signal
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication

from buyofu_studio.gui.application import Application
from buyofu_studio.gui.input_method import ConversionGuard
from buyofu_studio.gui.language import apply_language
from buyofu_studio.gui.mishaps import report_mishap
from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.theme import apply_theme
from buyofu_studio.i18n import tr


def prepare(application: QApplication) -> None:
    """What every window counts on."""
    if not application.findChild(ConversionGuard):
        application.setApplicationName("Buyo-fu Studio")
        application.setDesktopFileName("buyofu-studio")
        application.setStyle("Fusion")
        ConversionGuard(application)
    apply_language(application)
    apply_theme(Preferences().text("theme", "system"))
    choose_gl_platform(application)
    # Every call into Qt gives up the GIL; with Python's usual 5 ms, a busy job would starve the window.
    sys.setswitchinterval(0.0002)


def choose_gl_platform(application: QApplication) -> None:
    """PyOpenGL must be told, before it is imported, to load OpenGL the way that Qt does."""
    if sys.platform == "linux":
        os.environ.setdefault(
            "PYOPENGL_PLATFORM", "egl" if application.platformName() == "wayland" else "glx"
        )


def main() -> None:
    parser = argparse.ArgumentParser(prog="buyofu-studio", description=tr("Open Buyo-fu Studio."))
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help=tr("motions, or a project"))
    parser.add_argument("--self-test", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"} & set(os.environ):
        sys.exit(tr("There is no display to open a window on. The command `buyofu` works without one."))
    application = Application(sys.argv[:1])
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # safe: every edit is already in the file
    if arguments.self_test:
        from buyofu_studio.gui.self_test import self_test

        sys.exit(self_test(application))
    _open_window(application, arguments.files)
    sys.exit(application.exec())


def _open_window(application: QApplication, files: Sequence[Path]) -> None:
    from buyofu_studio.gui.window import MainWindow

    prepare(application)
    window = MainWindow()
    sys.excepthook = partial(report_mishap, window)  # which also keeps the window alive

    def reopen() -> None:
        """In the new language, on the same project."""
        application.setQuitOnLastWindowClosed(False)
        window.close()
        _open_window(application, [])
        application.setQuitOnLastWindowClosed(True)
        window.deleteLater()

    window.language_chosen.connect(reopen)
    window.show()
    window.opening.start(files)
