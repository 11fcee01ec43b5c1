"""The score as a table that takes dropped codes, and the controls for one of its steps."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QDoubleSpinBox, QSpinBox, QWidget

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.widgets.code_drag import dragged_codes
from buyofu_studio.gui.widgets.controls import (
    STRETCH,
    check_box,
    column,
    combo,
    fill_combo,
    label,
    named,
    row,
)
from buyofu_studio.gui.widgets.tables import Column, Table
from buyofu_studio.i18n import tr
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.notation.score import FASTEST_TEMPO, MOST_REPEATS, SLOWEST_TEMPO, Entry
from buyofu_studio.project.document import Document
from buyofu_studio.project.items import scores


def players(document: Document, code: int) -> dict[str, str]:
    """Who can dance a code, by keys of the form "take,occurrence" in which either may be empty."""
    choices = scores.choices(document, code)
    takes = dict.fromkeys(document.take_of(tier) for tier, _ in choices)
    titles = {",": tr("In turn")} | {f"{take.id},": take.stem for take in takes}
    for number, (tier, segment) in enumerate(choices):
        take = document.take_of(tier)
        titles[f",{number}"] = f"{clock_text(segment.start / take.motion.fps, 1)}  {take.stem}"
    return titles


def _player_key(entry: Entry) -> str:
    return ",".join("" if number is None else str(number) for number in (entry.take, entry.occurrence))


class StepTable(Table[tuple[int, Entry]]):
    dropped = Signal(list, int)  # code ids, and the row before which they go

    def __init__(self, session: Session) -> None:
        def code_of(step: tuple[int, Entry]) -> tuple[str, str | None]:
            code = session.document.codes.get(step[1].code)
            return (code.name, code.colour) if code else ("", None)

        def manner(step: tuple[int, Entry]) -> str:
            entry = step[1]
            marks = (
                f"×{entry.repeats}" * (entry.repeats > 1),
                "⇄" * entry.mirrored,
                f"{entry.tempo:.0%}" * (entry.tempo != 1),
            )
            return " ".join(filter(None, marks))

        def player(step: tuple[int, Entry]) -> str:
            key = _player_key(step[1])
            return "" if key == "," else players(session.document, step[1].code).get(key, "")

        columns = [
            Column[tuple[int, Entry]](
                tr("Step"), lambda step: code_of(step)[0], colour=lambda step: code_of(step)[1]
            ),
            Column[tuple[int, Entry]](tr("Danced by"), player, "0:00.0 Woman"),
            Column[tuple[int, Entry]]("", manner, "×2 ⇄ 80%"),
        ]
        super().__init__(tr("Score"), columns, player, tr("Drag codes here, or type their names above."))
        self.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.setAcceptDrops(True)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        self.dragMoveEvent(event)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        event.setAccepted(bool(dragged_codes(event.mimeData())))

    def dropEvent(self, event: QDropEvent) -> None:
        below = self.rowAt(round(event.position().y() + self.verticalHeader().defaultSectionSize() / 2))
        self.dropped.emit(dragged_codes(event.mimeData()), len(self.rows) if below < 0 else below)


class StepEditor(QWidget):
    def __init__(self, edited: Callable[[Entry], None]) -> None:
        super().__init__()
        self._edited = edited
        self._entry: Entry | None = None
        self.player, self.mirrored = combo(tr("Danced by"), self._report), check_box(tr("Mirrored"))
        self.repeats = named(QSpinBox(minimum=1, maximum=MOST_REPEATS, prefix="×"), tr("Repeats"))
        self.tempo = named(QDoubleSpinBox(decimals=0, singleStep=10, suffix="%"), tr("Tempo"))
        self.tempo.setRange(100 * SLOWEST_TEMPO, 100 * FASTEST_TEMPO)
        self.mirrored.clicked.connect(self._report)
        for box in (self.repeats, self.tempo):
            box.setKeyboardTracking(False)
            box.valueChanged.connect(self._report)
        who = row(label(tr("Danced by")), self.player, spacing=8)
        who.setStretch(1, 1)
        self.setLayout(
            column(who, row(self.repeats, self.mirrored, STRETCH, label(tr("Tempo")), self.tempo, spacing=8))
        )

    def show_entry(self, document: Document, entry: Entry | None) -> None:
        self._entry = entry
        self.setEnabled(entry is not None)
        shown = entry or Entry(0)
        fill_combo(self.player, players(document, shown.code), _player_key(shown))
        self.mirrored.setChecked(shown.mirrored)
        with QSignalBlocker(self.repeats), QSignalBlocker(self.tempo):
            self.repeats.setValue(shown.repeats)
            self.tempo.setValue(100 * shown.tempo)

    def _report(self) -> None:
        if self._entry:
            take, occurrence = (
                int(number) if number else None for number in self.player.currentData().split(",")
            )
            manner = self.repeats.value(), self.mirrored.isChecked(), self.tempo.value() / 100
            self._edited(
                replace(
                    self._entry,
                    take=take,
                    occurrence=occurrence,
                    repeats=manner[0],
                    mirrored=manner[1],
                    tempo=manner[2],
                )
            )
