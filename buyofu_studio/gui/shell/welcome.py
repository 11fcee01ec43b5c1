"""What stands in the stage's place while there is no take."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.widgets.controls import STRETCH, button, column, label, row
from buyofu_studio.i18n import tr


def welcome_panel(actions: Actions) -> QFrame:
    title = label(tr("Open a motion capture"), "title")
    text = label(
        tr("Drop motion files here. The studio proposes the cuts and codes, and you decide."),
        "faint",
        wraps=True,
    )
    for line in (title, text):
        line.setAlignment(Qt.AlignmentFlag.AlignCenter)
    choices = (
        button(tr("Open…"), actions["open"].trigger, "main"),
        button(tr("Try the demo"), actions["demo"].trigger),
    )
    panel = QFrame()
    panel.setProperty("role", "floating")
    panel.setLayout(
        column(
            STRETCH, title, text, row(STRETCH, *choices, STRETCH, spacing=10), STRETCH, margin=24, spacing=14
        )
    )
    return panel
