"""What must be set on the application before any window is made."""

import os
import sys

from PySide6.QtWidgets import QApplication

from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.shell.language import apply_language
from buyofu_studio.gui.widgets.appearance import apply_theme
from buyofu_studio.gui.widgets.input_method import ConversionGuard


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
    sys.setswitchinterval(switch_interval(sys.platform))


def switch_interval(platform: str) -> float:
    """Every call into Qt gives up the GIL; with Python's usual 5 ms, a busy job would starve the window.

    Windows waits in whole milliseconds. Any less is no wait at all, and a waiting thread would spin.
    """
    return 0.001 if platform == "win32" else 0.0002


def choose_gl_platform(application: QApplication) -> None:
    """PyOpenGL must be told, before it is imported, to load OpenGL the way that Qt does."""
    if sys.platform == "linux":
        os.environ.setdefault(
            "PYOPENGL_PLATFORM", "egl" if application.platformName() == "wayland" else "glx"
        )
