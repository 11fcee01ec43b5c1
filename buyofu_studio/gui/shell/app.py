"""`buyofu-studio`: starts Qt and opens the window."""

import argparse
import os
import signal
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication

from buyofu_studio.gui.shell.application import Application
from buyofu_studio.gui.shell.crash_report import report_crash
from buyofu_studio.gui.shell.setup import prepare
from buyofu_studio.i18n import tr
from buyofu_studio.warm_up import Kernels, begin_compiling


def main() -> None:
    parser = argparse.ArgumentParser(prog="buyofu-studio", description=tr("Open Buyo-fu Studio."))
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help=tr("motions, or a project"))
    parser.add_argument("--self-test", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"} & set(os.environ):
        sys.exit(tr("There is no display to open a window on. The command `buyofu` works without one."))
    if not arguments.self_test:  # on another core, while the window opens
        begin_compiling(Kernels.STEPS)
    application = Application(sys.argv[:1])
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # safe: every edit is already in the file
    if arguments.self_test:
        from buyofu_studio.gui.shell.self_test import self_test

        sys.exit(self_test(application))
    _open_window(application, arguments.files)
    sys.exit(application.exec())


def _open_window(application: QApplication, files: Sequence[Path]) -> None:
    from buyofu_studio.gui.shell.window import MainWindow

    prepare(application)
    window = MainWindow()
    sys.excepthook = partial(report_crash, window)  # which also keeps the window alive

    def reopen() -> None:
        """In the new language, on the same project."""
        application.setQuitOnLastWindowClosed(False)
        if window.close():  # it asks first if a file is still being written
            _open_window(application, [])
            window.deleteLater()
        application.setQuitOnLastWindowClosed(True)

    window.language_chosen.connect(reopen)
    window.show()
    window.opening.start(files)
