"""Choosing and naming the two performances."""

from dataclasses import replace

from PySide6.QtWidgets import QLineEdit, QSizePolicy, QWidget

from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.blend.averaging import ask_average
from buyofu_studio.gui.blend.state import BlendState
from buyofu_studio.gui.widgets.controls import (
    STRETCH,
    button,
    colour_key,
    column,
    combo,
    fill_combo,
    label,
    named,
    row,
)
from buyofu_studio.gui.widgets.input_method import refill
from buyofu_studio.i18n import tr
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.notation.codes import LONGEST_NAME, tidy_name
from buyofu_studio.project.items.blends import BlendSetup, Side


class SideChooser(QWidget):
    def __init__(self, state: BlendState, place: int, colour: str) -> None:
        super().__init__()
        self._state, self._place = state, place
        self.take = combo(tr("Take"), self._choose_take)
        self.take.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.name = named(QLineEdit(maxLength=LONGEST_NAME), tr("Dancer's name"))
        self.name.editingFinished.connect(lambda: state.session.attempt(self._rename))
        self._frames = label(role="faint")
        self.range_button = button(
            tr("Use the selection"), lambda: state.session.attempt(self._use_selection), "small"
        )
        self.range_button.setToolTip(
            tr("Blend only the selected segments, or the marked range, of the take on the timeline.")
        )
        self.average_button = button(
            tr("Average…"), lambda: state.session.attempt(self._ask_average), "small"
        )
        self.average_button.setToolTip(tr("Use the average of several performances, such as all the women."))
        self.setLayout(
            column(
                colour_key(colour, self.name),
                row(self.take, self.average_button),
                row(self._frames, STRETCH, self.range_button),
            )
        )
        state.changed.connect(self._refresh)

    def _refresh(self) -> None:
        document, setup = self._state.session.document, self._state.setup
        if setup and (take := (side := setup.sides[self._place]).take_in(document)):
            fill_combo(self.take, {other.id: other.name for other in document.takes.values()}, take.id)
            refill(self.name, side.name)
            if not self.name.hasFocus():
                self.name.setCursorPosition(0)
            self._frames.setText(
                " – ".join(clock_text(frame / take.motion.fps, 1) for frame in (side.start, side.end))
            )

    def _choose_take(self) -> None:
        self._put(Side.of(self._state.session.document.takes[self.take.currentData()]))

    def _ask_average(self) -> None:
        session, setup = self._state.session, self._state.setup
        if setup and (take := setup.sides[self._place].take_in(session.document)):
            ask_average(self, session, take, lambda average: self._put(Side.of(average)))

    def _rename(self) -> None:
        self.name.setModified(False)
        if (setup := self._state.setup) and self.name.text() != setup.sides[self._place].name:
            self._put(replace(setup.sides[self._place], name=tidy_name(self.name.text())))

    def _use_selection(self) -> None:
        session, setup = self._state.session, self._state.setup
        if not (setup and session.take and session.stretch):
            raise BuyofuError(tr("Select segments, or drag across the timeline, first."))
        side, chosen = setup.sides[self._place], Side.of(session.take)
        name = side.name if side.recording == chosen.recording else chosen.name
        self._put(Side(chosen.recording, *session.stretch, name))

    def _put(self, side: Side) -> None:
        if setup := self._state.setup:
            sides = (side, setup.sides[1]) if self._place == 0 else (setup.sides[0], side)
            # Stops belong to the two performances, so they go when either does.
            changed = (
                replace(setup, sides=sides)
                if sides == setup.sides
                else BlendSetup(sides, setup.mix.following({}), None, setup.method)
            )
            self._state.save(tr("Choose what to blend"), changed)
