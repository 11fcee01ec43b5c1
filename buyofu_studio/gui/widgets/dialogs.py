"""Small questions. Each returns at once and calls back with the answer."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtGui import QColor, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QColorDialog,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.widgets.controls import Item, column, key_name, label, named, show_dialog
from buyofu_studio.i18n import tr
from buyofu_studio.notation.codes import LONGEST_NAME, PALETTE

Buttons = QDialogButtonBox.StandardButton
_ACCEPT = "Ctrl+Return"


def form_dialog(
    parent: QWidget, title: str, *items: Item, accepted: Callable[[], object] | None = None
) -> QDialog:
    """Show `items` over OK and Cancel, or over Close if there is nothing to accept."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    buttons = QDialogButtonBox(Buttons.Ok | Buttons.Cancel if accepted else Buttons.Close)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    if accepted:
        dialog.accepted.connect(accepted)
        QShortcut(QKeySequence(_ACCEPT), dialog, dialog.accept)
    dialog.setLayout(column(*items, buttons, margin=14, spacing=10))
    show_dialog(dialog)
    return dialog


def ask_name(parent: QWidget, title: str, name: str, entered: Callable[[str], object]) -> None:
    field = named(QLineEdit(name, maxLength=LONGEST_NAME), title)
    field.setMinimumWidth(320)
    field.selectAll()
    form_dialog(parent, title, field, accepted=lambda: entered(field.text()))


def ask_note(parent: QWidget, subject: str, note: str, entered: Callable[[str], object]) -> None:
    field = named(QPlainTextEdit(tabChangesFocus=True), tr("Note"))
    field.setMinimumWidth(420)
    field.insertPlainText(note)
    hint = label(tr("{key} saves the note.", key=key_name(QKeySequence(_ACCEPT))), "faint")
    form_dialog(
        parent, tr("Note"), label(subject), field, hint, accepted=lambda: entered(field.toPlainText())
    )


def ask_colour(parent: QWidget, colour: str, chosen: Callable[[str], object]) -> None:
    for index, safe in enumerate(PALETTE):
        QColorDialog.setCustomColor(index, QColor(safe))
    dialog = QColorDialog(QColor(colour), parent)
    dialog.colorSelected.connect(lambda picked: chosen(picked.name()))
    show_dialog(dialog)


def show_text(parent: QWidget, title: str, text: str) -> None:
    view = named(QPlainTextEdit(readOnly=True), title)
    view.setPlainText(text)
    form_dialog(parent, title, view).resize(640, 480)


def ask_files(
    parent: QWidget, title: str, kinds: Sequence[str], chosen: Callable[[list[Path]], object]
) -> None:
    dialog = _file_dialog(parent, title, chosen)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    dialog.setOption(QFileDialog.Option.HideNameFilterDetails)
    dialog.setNameFilters([*kinds, tr("All files (*)")])
    show_dialog(dialog)


def ask_folder(parent: QWidget, title: str, chosen: Callable[[Path], object]) -> None:
    dialog = _file_dialog(parent, title, lambda paths: chosen(paths[0]))
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    show_dialog(dialog)


def ask_target(
    parent: QWidget, title: str, stem: str, kinds: dict[str, str], chosen: Callable[[Path], object]
) -> None:
    """Ask where to write. `kinds` gives each suffix its description."""
    suffixes = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}

    def with_suffix(paths: list[Path]) -> None:
        # Qt adds the suffix only to a name without a dot, and "take 1.2" has one.
        path = paths[0]
        is_known = path.name.lower().removesuffix(".gz").endswith(tuple(kinds))
        target = path if is_known else path.with_name(f"{path.name}.{dialog.defaultSuffix()}")
        if target != path and target.exists():
            ask_target(parent, title, path.name, kinds, chosen)  # so that Qt asks before replacing it
        else:
            chosen(target)

    dialog = _file_dialog(parent, title, with_suffix)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(suffixes))
    dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(suffixes[kind]))
    dialog.setDefaultSuffix(next(iter(kinds)))
    dialog.selectFile(stem + next(iter(kinds)))
    show_dialog(dialog)


def _file_dialog(parent: QWidget, title: str, chosen: Callable[[list[Path]], object]) -> QFileDialog:
    def answered() -> None:
        paths = [Path(file) for file in dialog.selectedFiles()]
        Preferences().store("folder", str(paths[0].parent))
        chosen(paths)

    dialog = QFileDialog(parent, title, Preferences().text("folder", str(Path.home())))
    # Qt's own Japanese lacks these two.
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, tr("&Look in:"))
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, tr("Files of &type:"))
    dialog.accepted.connect(answered)
    return dialog
