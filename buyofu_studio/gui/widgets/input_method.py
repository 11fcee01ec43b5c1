"""Protects text while it is typed, a kana-kanji conversion included."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QInputMethodEvent, QKeyEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

_ENDING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape)


class ConversionGuard(QObject):
    """Some input methods pass on the Enter or Esc that ends a conversion, which would close a dialog too."""

    def __init__(self, application: QApplication) -> None:
        super().__init__(application)
        self._is_converting = False
        application.focusChanged.connect(self._follow)

    def _follow(self, _: QWidget | None, focus: QWidget | None) -> None:
        self._is_converting = False
        if focus and focus.testAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled):
            focus.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QInputMethodEvent):
            self._is_converting = bool(event.preeditString())
        elif self._is_converting and isinstance(event, QKeyEvent) and event.key() in _ENDING_KEYS:
            event.accept()
            return True
        return False


def refill(field: QLineEdit, text: str) -> None:
    """Show `text`, unless that would wipe out what a person is typing: a job can end at any moment."""
    if text != field.text() and not (field.hasFocus() and field.isModified()):
        field.setText(text)
