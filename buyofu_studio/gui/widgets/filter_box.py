"""A box whose words narrow a list as they are typed."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from buyofu_studio.notation.words import searched_for


class FilterBox(QLineEdit):
    """Down goes on to the list, and Esc empties the box."""

    def __init__(self, name: str, rows: QWidget, changed: Callable[[], object]) -> None:
        super().__init__(placeholderText=name, clearButtonEnabled=True)
        self.setAccessibleName(name)
        self._rows = rows
        self.textChanged.connect(lambda: changed())

    @property
    def lets_through(self) -> Callable[..., bool]:
        return searched_for(self.text())

    def event(self, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and self._clears(event)
        ):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._clears(event):
            self.clear()
        elif event.key() == Qt.Key.Key_Down:
            self._rows.setFocus()
        else:
            super().keyPressEvent(event)

    def _clears(self, event: QKeyEvent) -> bool:
        return event.key() == Qt.Key.Key_Escape and bool(self.text())
