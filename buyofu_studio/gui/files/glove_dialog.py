"""Asking which column of a glove table belongs to which finger."""

from collections.abc import Callable

from PySide6.QtWidgets import QFormLayout, QWidget

from buyofu_studio.gui.widgets.controls import combo, fill_combo, label, scrolling
from buyofu_studio.gui.widgets.dialogs import form_dialog
from buyofu_studio.i18n import tr
from buyofu_studio.motion.parts import FINGER_TITLES, SIDE_TITLES

_LABELS, _NOTHING = "labels", ""


def ask_glove_columns(
    parent: QWidget,
    name: str,
    guessed: dict[str, str | None],
    chosen: Callable[[dict[str, str | None], str | None, str], None],
) -> None:
    """`guessed` has every column. `chosen` gets each column's finger, the column of labels, and the side."""
    uses = (
        {_NOTHING: tr("No finger")}
        | {key: tr(title) for key, title in FINGER_TITLES.items()}
        | {_LABELS: tr("Labels")}
    )
    side, form = combo(tr("Hand")), QFormLayout()
    fill_combo(side, {key: tr(title) for key, title in SIDE_TITLES.items()}, "right")
    form.addRow(tr("Hand"), side)
    boxes = {column: combo(column) for column in guessed}
    for column, box in boxes.items():
        fill_combo(box, uses, _LABELS if column.casefold() == "label" else guessed[column] or _NOTHING)
        form.addRow(label(column), box)

    def accepted() -> None:
        picked = {column: box.currentData() for column, box in boxes.items()}
        fingers = {column: use or None for column, use in picked.items() if use != _LABELS}
        chosen(
            fingers,
            next((column for column, use in picked.items() if use == _LABELS), None),
            side.currentData(),
        )

    advice = label(tr("Which finger does each column of “{name}” measure?", name=name), wraps=True)
    form_dialog(parent, tr("Open a glove table"), advice, scrolling(form), accepted=accepted).resize(380, 560)
