"""Warnings and errors, shown above the stage until they are dismissed. They never block the work."""

from collections.abc import Callable
from enum import Enum, auto

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.controls import button, label, menu_text, row
from buyofu_studio.i18n import tr

Remedy = tuple[str, Callable[[], object]]
_LINES_SHOWN = 3


class Tone(Enum):
    HINT = auto()
    WARNING = auto()
    ERROR = auto()


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.messages: list[str] = []
        self._remedy: Remedy | None = None
        self._text = label(wraps=True)
        self._text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._text.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.remedy_button = button("", self._apply_remedy, "main")
        self._more = button(
            tr("Show all…"), lambda: dialogs.show_text(self, tr("Messages"), "\n".join(self.messages))
        )
        layout = row(
            self._text,
            self._more,
            self.remedy_button,
            button(tr("Dismiss"), self.dismiss),
            margin=8,
            spacing=8,
        )
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.dismiss()

    def say(self, message: str, tone: Tone, remedy: Remedy | None = None) -> None:
        self.messages = [*(earlier for earlier in self.messages if earlier != message), message]
        self._text.setText("\n".join(self.messages[-_LINES_SHOWN:]))
        self._more.setVisible(len(self.messages) > _LINES_SHOWN)
        if remedy:
            self._remedy = remedy
            self.remedy_button.setText(menu_text(remedy[0]))
            self.remedy_button.show()
        if tone == Tone.ERROR or self.isHidden():
            self.setProperty("role", "error" if tone == Tone.ERROR else "warning")
            self.style().polish(self)
        self.show()

    def dismiss(self) -> None:
        self.messages, self._remedy = [], None
        self.remedy_button.hide()
        self.hide()

    def _apply_remedy(self) -> None:
        if self._remedy:
            self._remedy[1]()
