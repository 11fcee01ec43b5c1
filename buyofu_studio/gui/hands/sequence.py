"""Typing or clicking a sequence of shapes, and watching it."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit, QSpinBox, QWidget

from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.hands.shapes import describe
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.stage.preview import Preview
from buyofu_studio.gui.widgets.controls import (
    STRETCH,
    button,
    check_box,
    column,
    combo,
    fill_combo,
    label,
    menu_text,
    named,
    plain_tip,
    row,
)
from buyofu_studio.gui.widgets.input_method import refill
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.hands.conversions import hand_from
from buyofu_studio.motion.parts import SIDE_TITLES
from buyofu_studio.progress import Progress
from buyofu_studio.project import items
from buyofu_studio.project.items.hand_shapes import saved_shapes
from buyofu_studio.synthesis.gesture.shapes import Shape, Step, parse_sequence, sequence_text

if TYPE_CHECKING:
    from buyofu_studio.synthesis.gesture.generating import Gesture
    from buyofu_studio.synthesis.gesture.model import GestureModel

_ITEM = "gesture_sequence"
_BUTTONS_ACROSS, _MOST_BUTTONS = 4, 16


class SequencePanel(QWidget):
    generated = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._model: GestureModel | None = None
        self.gesture: Gesture | None = None
        self.text = named(QLineEdit(clearButtonEnabled=True), tr("Sequence of shapes"))
        self.text.setToolTip(tr("Names of shapes, in order. rock:2 holds that one for two seconds."))
        self.text.editingFinished.connect(self._save_text)
        self.shape_buttons = QGridLayout()
        self.shape_buttons.setSpacing(4)
        self.speed = named(
            QSpinBox(minimum=25, maximum=400, value=100, singleStep=25, suffix="%"), tr("Speed")
        )
        self.speed.setKeyboardTracking(False)
        self.speed.valueChanged.connect(self._generate)
        self.side, self.natural = (
            combo(tr("Hand"), self._generate),
            check_box(tr("Keep joints natural and fingers apart")),
        )
        fill_combo(self.side, {key: tr(title) for key, title in SIDE_TITLES.items()}, "right")
        self.natural.setChecked(True)
        self.natural.clicked.connect(self._generate)
        self.outcome, self.preview = label(role="faint", wraps=True), Preview(session)
        manner = row(self.side, STRETCH, label(tr("Speed")), self.speed, spacing=8)
        self.setLayout(
            column(
                self.text,
                self.shape_buttons,
                manner,
                self.natural,
                self.outcome,
                STRETCH,
                self.preview,
                spacing=6,
            )
        )

    def show_model(self, model: "GestureModel | None", shapes: Sequence[Shape]) -> None:
        if model and model.as_published != bool(self._model and self._model.as_published):
            self.natural.setChecked(not model.as_published)
        self._model = model
        saved = items.stored(self._session.document, _ITEM)
        refill(self.text, tr("rock one scissors three four paper") if saved is None else saved)
        while (old := self.shape_buttons.takeAt(0)) and (widget := old.widget()):
            widget.deleteLater()
        for place, shape in enumerate(shapes[:_MOST_BUTTONS]):
            adder = button(menu_text(shape.title[:10]), partial(self._append, shape.title), "small")
            adder.setToolTip(plain_tip(describe(shape)))
            self.shape_buttons.addWidget(adder, *divmod(place, _BUTTONS_ACROSS))
        self._generate()

    def _append(self, name: str) -> None:
        self.text.setText(f"{self.text.text()} {sequence_text([Step(name)])}".strip())
        self.text.setModified(True)
        self._save_text()

    def _save_text(self) -> None:
        if self.text.isModified():
            self.text.setModified(False)
            self._session.apply(
                items.store(self._session.document, tr("Change the sequence"), _ITEM, self.text.text())
            )

    def _generate(self) -> None:
        model, text, shapes = self._model, self.text.text(), saved_shapes(self._session.document)
        speed, natural, side = self.speed.value() / 100, self.natural.isChecked(), self.side.currentData()

        def work(progress: Progress) -> "tuple[Gesture, Motion] | str":
            from buyofu_studio.synthesis.gesture.generating import generate

            if model is None or not text.strip():
                return ""
            try:
                made = generate(
                    model,
                    parse_sequence(text),
                    shapes=shapes,
                    speed=speed,
                    natural=natural,
                    progress=progress,
                )
            except BuyofuError as error:
                return f"⚠ {error}"
            return made, hand_from(made.channels, side)

        self._session.jobs.submit(Job(tr("Generating…"), work, self._show, key="gesture"))

    def _show(self, outcome: "tuple[Gesture, Motion] | str") -> None:
        if isinstance(outcome, str):
            self.gesture = None
            self.outcome.setText(outcome)
            self.preview.show_motion(None, [])
        else:
            self.gesture = made = outcome[0]
            crossings = tr(
                "Fingers crossing: {before} times as generated, {after} as shown.",
                before=made.crossings_before,
                after=made.crossings_after,
            )
            self.outcome.setText(crossings if made.channels.are_angles else "")
            self.preview.show_motion(outcome[1], [(start, name) for start, _, name in made.labels])
        self.generated.emit()
