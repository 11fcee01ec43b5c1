"""Settling what a colleague and I changed in different ways."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QWidget

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.widgets.controls import STRETCH, button, column, label, named, row
from buyofu_studio.gui.widgets.tables import Column, Table
from buyofu_studio.i18n import tr, translatable
from buyofu_studio.project.exchange.merging.disagreements import Choice, Disagreement

Choices = dict[Hashable, Choice]
_TITLES = {
    Choice.MINE: translatable("Mine"),
    Choice.THEIRS: translatable("Theirs"),
    Choice.BOTH: translatable("Both"),
}
_KEYS = {Choice.MINE: "M", Choice.THEIRS: "T", Choice.BOTH: "B"}
_SIZE = QSize(900, 300)


class DisagreementDialog(QDialog):
    """It stands low in the window, so that the stage can play what each row is about."""

    def __init__(
        self,
        window: QWidget,
        session: Session,
        file: str,
        disagreements: Sequence[Disagreement],
        settled: Callable[[Choices], None],
    ) -> None:
        super().__init__(window)
        self.setWindowTitle(tr("Bring in {name}", name=file))
        self._session = session
        self._choices: Choices = {}
        columns = [
            Column[Disagreement](tr("Where"), lambda each: each.subject),
            Column[Disagreement](tr("Mine"), lambda each: _first_line(each.mine)),
            Column[Disagreement](tr("Theirs"), lambda each: _first_line(each.theirs)),
            Column[Disagreement](tr("Keep"), self._kept, "✓ " + max(map(tr, _TITLES.values()), key=len)),
        ]
        self.table = Table(tr("Disagreements"), columns, lambda each: each.subject)
        self.table.show_rows(disagreements)
        self.table.picked.connect(self._show_selected)
        self._sides = [
            named(QPlainTextEdit(readOnly=True), tr(_TITLES[side])) for side in (Choice.MINE, Choice.THEIRS)
        ]
        for side in self._sides:
            side.setFixedHeight(3 * side.fontMetrics().lineSpacing() + 12)
        self.buttons = {}
        for choice, key in _KEYS.items():
            self.buttons[choice] = button(f"{tr(_TITLES[choice])} ({key})", partial(self._choose, choice))
            QShortcut(QKeySequence(key), self, partial(self._choose, choice))
        ending = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        ending.button(QDialogButtonBox.StandardButton.Ok).setText(tr("Bring it in"))
        ending.accepted.connect(self.accept)
        ending.rejected.connect(self.reject)
        self.accepted.connect(lambda: settled(self._choices))
        self.finished.connect(session.clock.pause)
        advice = tr(
            "What only one of you changed is taken. Disagreements: {count}. "
            "“Both” keeps their segments in a tier beside yours, and joins texts.",
            count=len(disagreements),
        )
        sides = row(*self._sides, spacing=8)
        buttons = row(*self.buttons.values(), STRETCH, ending, spacing=8)
        self.setLayout(column(label(advice, wraps=True), self.table, sides, buttons, margin=10, spacing=6))
        self.resize(_SIZE.boundedTo(window.size()))
        self.move(
            window.geometry().center().x() - self.width() // 2,
            window.geometry().bottom() - self.height() - 24,
        )
        self.table.setFocus()
        self._go_to(0)

    def _kept(self, disagreement: Disagreement) -> str:
        choice = self._choices.get(disagreement.key)
        return "✓ " * bool(choice) + tr(_TITLES[choice or disagreement.default])

    def _choose(self, choice: Choice) -> None:
        """For all the selected rows; then on to the next."""
        fitting = [each for each in self.table.selected if choice in each.choices]
        self._choices |= {each.key: choice for each in fitting}
        self.table.viewport().update()
        if fitting:
            self._go_to(min(self.table.rows.index(fitting[-1]) + 1, len(self.table.rows) - 1))

    def _go_to(self, number: int) -> None:
        self.table.show_selection([number])
        self._show_selected()

    def _show_selected(self) -> None:
        selected, session = self.table.selected, self._session
        for choice, widget in self.buttons.items():
            widget.setEnabled(any(choice in each.choices for each in selected))
        for each in selected[:1]:
            for side, text in zip(self._sides, (each.mine, each.theirs), strict=True):
                side.setPlainText(f"{side.accessibleName()}: {text}")
            session.clock.pause()
            if each.place and each.place[0] in session.document.takes:
                session.show_stretch(*each.place, plays=True)


def _first_line(text: str) -> str:
    return text.partition("\n")[0]
