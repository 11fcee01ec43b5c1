"""A form of texts for one record, or for several that may differ."""

from collections.abc import Collection, Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCompleter, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from buyofu_studio.gui.widgets.controls import label, named
from buyofu_studio.i18n import tr


class SharedFields(QFormLayout):
    """A field in which the records differ starts empty, and is left alone unless it is typed in."""

    def __init__(self) -> None:
        super().__init__()
        self.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.editors: dict[str, QLineEdit | QPlainTextEdit] = {}
        self._touched: set[str] = set()

    def add(
        self,
        key: str,
        title: str,
        values: Collection[str],
        known: Iterable[str] = (),
        *,
        is_long: bool = False,
    ) -> QWidget:
        """`known` texts are offered as completions, so that one name keeps one spelling."""
        is_mixed = len(set(values)) > 1
        text = "" if is_mixed else next(iter(values))
        editor: QLineEdit | QPlainTextEdit
        if is_long or "\n" in text:
            editor = QPlainTextEdit(tabChangesFocus=True)
            editor.setPlainText(text)
            editor.setFixedHeight(4 * editor.fontMetrics().lineSpacing() + 12)
        else:
            editor = QLineEdit(text)
            completer = QCompleter(sorted(set(filter(None, known))), editor)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            editor.setCompleter(completer)
        editor.setPlaceholderText(tr("Various; left as they are") if is_mixed else "")
        editor.setMinimumWidth(340)
        editor.textChanged.connect(lambda *_: self._touch(key))
        self.editors[key] = named(editor, title)
        self.addRow(label(title), editor)
        return editor

    def changed(self) -> dict[str, str]:
        return {
            key: editor.text() if isinstance(editor, QLineEdit) else editor.toPlainText()
            for key, editor in self.editors.items()
            if key in self._touched
        }

    def _touch(self, key: str) -> None:
        self._touched.add(key)
        self.editors[key].setPlaceholderText("")
