"""The Help menu."""

from importlib.metadata import version

from PySide6.QtWidgets import QWidget

from buyofu_studio.errors import FileError
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.shell.key_dialog import KeyList
from buyofu_studio.gui.shell.manual import CONTENTS, TUTORIAL, guide_page
from buyofu_studio.gui.shell.manual_window import ManualWindow
from buyofu_studio.gui.widgets.controls import label
from buyofu_studio.gui.widgets.dialogs import form_dialog
from buyofu_studio.i18n import tr


def show_tutorial(window: QWidget) -> None:
    _show_page(window, TUTORIAL)


def show_manual(window: QWidget) -> None:
    _show_page(window, CONTENTS)


def _show_page(window: QWidget, name: str) -> None:
    if not (path := guide_page(name)).is_file():
        raise FileError(path, tr("this page of the manual is missing; install the studio again"))
    manual = next(filter(QWidget.isVisible, window.findChildren(ManualWindow)), None) or ManualWindow(window)
    manual.show()
    manual.go_to(path)
    manual.raise_()
    manual.activateWindow()


def show_keys(window: QWidget, actions: Actions) -> None:
    form_dialog(window, tr("Keys"), KeyList(actions)).resize(600, 620)


def show_about(window: QWidget) -> None:
    form_dialog(
        window,
        tr("About Buyo-fu Studio"),
        label(f"Buyo-fu Studio {version('buyofu-studio')}", "title"),
        label(tr("Cuts motion captures of dance into basic motions, each with a code: a Buyo-fu (舞踊符).")),
        label(tr("The demo's dancers are synthetic: they were made from key poses, not recorded."), "faint"),
    )
