"""Asking which column of a table of labels is which, over its first rows."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QGridLayout, QWidget

from buyofu_studio.formats.annotations.label_columns import LabelColumns, TimeUnit, UnclearColumnsError
from buyofu_studio.gui.widgets.controls import STRETCH, combo, fill_combo, label, row, scrolling
from buyofu_studio.gui.widgets.dialogs import form_dialog
from buyofu_studio.i18n import tr
from buyofu_studio.i18n import translatable as _

_USES = {
    "": _("Not used"),
    "start": _("Start"),
    "end": _("End"),
    "duration": _("Duration"),
    "labels": _("Label"),
    "tier": _("Tier"),
    "note": _("Note"),
}
_UNITS = {
    "": _("As the table suggests"),
    TimeUnit.SECONDS.value: _("Seconds or clock times"),
    TimeUnit.FRAMES.value: _("Frames"),
    TimeUnit.MILLISECONDS.value: _("Milliseconds"),
}
_LONGEST_CELL = 24


def ask_label_columns(
    parent: QWidget, unclear: UnclearColumnsError, chosen: Callable[[LabelColumns], object]
) -> QDialog:
    guess, grid, unit, problem = unclear.guess, QGridLayout(), combo(tr("The times are")), label(role="faint")
    guessed = {
        guess.start: "start",
        guess.end: "end",
        guess.duration: "duration",
        guess.tier: "tier",
        guess.note: "note",
    }
    guessed |= dict.fromkeys(guess.labels, "labels")
    boxes = [combo(tr("Column {number}", number=at + 1)) for at in range(len(unclear.rows[0]))]
    for at, box in enumerate(boxes):
        fill_combo(box, {use: tr(title) for use, title in _USES.items()}, guessed.get(at, ""))
        grid.addWidget(box, 0, at)
        for line, cells in enumerate(unclear.rows, 1):
            text = " ".join(cells[at].split())
            grid.addWidget(
                label(text if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] + "…"), line, at
            )
    grid.setRowStretch(len(unclear.rows) + 1, 1)
    fill_combo(unit, {key: tr(title) for key, title in _UNITS.items()})

    def used_as(use: str) -> list[int]:
        return [at for at, box in enumerate(boxes) if box.currentData() == use]

    def accepted() -> None:
        start, end, duration, tier, note = (
            next(iter(used_as(use)), None) for use in ("start", "end", "duration", "tier", "note")
        )
        said = TimeUnit(unit.currentData()) if unit.currentData() else None
        labels = tuple(used_as("labels"))
        chosen(
            LabelColumns(
                start=start, end=end, duration=duration, labels=labels, tier=tier, note=note, unit=said
            )
        )

    def check() -> None:
        is_whole = len(used_as("start")) == len(used_as("end") + used_as("duration")) == 1 and bool(
            used_as("labels")
        )
        problem.setText(
            "" if is_whole else tr("Choose one start, one end or duration, and at least one label.")
        )
        if buttons := dialog.findChild(QDialogButtonBox):
            buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(is_whole)

    question = tr(
        "Which column of “{name}” is which? Each column of labels becomes a tier.", name=unclear.path.name
    )
    units = row(label(unit.accessibleName()), unit, STRETCH, spacing=8)
    unit.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    dialog = form_dialog(
        parent,
        tr("Import annotations"),
        label(question, wraps=True),
        scrolling(grid),
        units,
        problem,
        accepted=accepted,
    )
    for box in boxes:
        box.currentIndexChanged.connect(check)
    check()
    dialog.resize(min(200 + 130 * len(boxes), 960), 420)
    return dialog
