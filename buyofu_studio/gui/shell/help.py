"""The Help menu."""

from importlib.metadata import version

from PySide6.QtWidgets import QWidget

from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.shell.key_dialog import KeyList
from buyofu_studio.gui.widgets.controls import label
from buyofu_studio.gui.widgets.dialogs import form_dialog
from buyofu_studio.i18n import tr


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
