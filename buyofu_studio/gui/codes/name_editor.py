"""A box over the timeline in which to type a code's name, with completion."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QEvent, QPoint, QStringListModel, Qt
from PySide6.QtGui import QFocusEvent, QInputMethodEvent, QKeyEvent
from PySide6.QtWidgets import QCompleter, QFrame, QLineEdit, QWidget

from buyofu_studio.gui.widgets.controls import column, label
from buyofu_studio.notation.codes import LONGEST_NAME

_WIDTH = 320
_ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class NameEditor(QFrame):
    """A child of the window, not a pop-up: input methods do not reach pop-ups on every desktop."""

    def __init__(self, window: QWidget, place: Callable[[], QPoint], home: QWidget) -> None:
        """`place` gives the window point for the lower left corner; `home` gets the focus back."""
        super().__init__(window)
        self.setProperty("role", "floating")
        self._window, self._place, self._home = window, place, home
        self._entered: Callable[[str], object] | None = None
        self._prompt = label(role="faint", wraps=True)
        self.field = _NameField(self._finish)
        self.setLayout(column(self._prompt, self.field, margin=10))
        self.hide()

    def ask(self, prompt: str, text: str, names: Iterable[str], entered: Callable[[str], object]) -> None:
        self._entered = entered
        self._prompt.setText(prompt)
        self.field.setAccessibleName(prompt)
        self.field.offer(text, names)
        self.resize(_WIDTH, self.heightForWidth(_WIDTH))
        corner = self._place()
        self.move(min(corner.x(), self._window.width() - _WIDTH - 8), corner.y() - self.height() - 4)
        self.show()
        self.raise_()
        self.field.setFocusProxy(None)  # type: ignore[arg-type]
        self.field.setFocus()

    def dismiss(self) -> None:
        self._finish(False)

    def _finish(self, confirmed: bool) -> None:
        entered, self._entered = self._entered, None
        if entered is None:
            return
        if self.field.hasFocus():
            self._home.setFocus()
        self.hide()
        # The list of completions hands the focus back to the field as it closes, hidden or not.
        self.field.setFocusProxy(self._home)
        if confirmed:
            entered(self.field.text())


class _NameField(QLineEdit):
    def __init__(self, finish: Callable[[bool], None]) -> None:
        super().__init__(maxLength=LONGEST_NAME)
        self._finish = finish
        self._is_composing = False
        self._names = QStringListModel(self)
        completer = QCompleter(self._names, self)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.setCompleter(completer)

    def offer(self, text: str, names: Iterable[str]) -> None:
        self._names.setStringList(list(names))
        self._is_composing = False
        self.setText(text)
        self.selectAll()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride:
            event.accept()  # while a name is typed, no key is a command
            return True
        return super().event(event)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        # The completer hands keys straight to this field, past the `ConversionGuard`.
        self._is_composing = bool(event.preeditString())
        super().inputMethodEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (*_ENTER_KEYS, Qt.Key.Key_Escape):
            super().keyPressEvent(event)
        elif not self._is_composing:  # else the key belongs to the kana-kanji conversion
            if popup := self.completer().popup():
                popup.hide()
            self._finish(event.key() in _ENTER_KEYS)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            self._finish(False)
