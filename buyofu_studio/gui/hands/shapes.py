"""The table that says what each finger does in each shape."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.widgets.controls import STRETCH, button, column, combo, fill_combo, row
from buyofu_studio.gui.widgets.dialogs import form_dialog
from buyofu_studio.gui.widgets.tables import Column, Table
from buyofu_studio.i18n import tr
from buyofu_studio.motion.parts import FINGER_TITLES
from buyofu_studio.notation.codes import LONGEST_NAME, tidy_name
from buyofu_studio.project.items.hand_shapes import save_shapes, saved_shapes
from buyofu_studio.synthesis.gesture.shapes import FINGER_STATES, Shape


def describe(shape: Shape) -> str:
    fingers = zip(FINGER_TITLES.values(), shape.fingers, strict=True)
    lines = (f"{tr(finger)}: {tr(FINGER_STATES[state])}" for finger, state in fingers)
    return "\n".join([" / ".join(dict.fromkeys((shape.title, *shape.aliases))), *lines])


class ShapePanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        columns = [Column[Shape](tr("Shape"), lambda shape: shape.title)]
        columns += [_finger_column(place, title) for place, title in enumerate(FINGER_TITLES.values())]
        self.table = Table(tr("Shapes"), columns, describe)
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.table.activated.connect(self._edit_selected)
        self.new_button = button(tr("New shape…"), lambda: self._ask(None))
        buttons = (
            self.new_button,
            button(tr("Edit…"), self._edit_selected),
            button(tr("Remove"), self._remove),
        )
        self.setLayout(column(self.table, row(*buttons, STRETCH)))

    def _edit_selected(self) -> None:
        for shape in self.table.selected:
            self._ask(shape)

    def _remove(self) -> None:
        self._save(
            [shape for shape in saved_shapes(self._session.document) if shape not in self.table.selected]
        )

    def _ask(self, shape: Shape | None) -> None:
        name, form = QLineEdit(shape.title if shape else "", maxLength=LONGEST_NAME), QFormLayout()
        form.addRow(tr("Name"), name)
        boxes = [combo(tr(title)) for title in FINGER_TITLES.values()]
        for place, box in enumerate(boxes):
            fill_combo(
                box,
                {key: tr(title) for key, title in FINGER_STATES.items()},
                shape.fingers[place] if shape else None,
            )
            form.addRow(box.accessibleName(), box)

        def accepted() -> None:
            fingers = tuple(box.currentData() for box in boxes)
            typed = tidy_name(name.text())
            made = Shape(
                shape.name if shape and typed == shape.title else typed,
                fingers,
                shape.aliases if shape else (),
            )
            replaced = {made.name, shape.name if shape else made.name}
            self._save(
                [
                    *(other for other in saved_shapes(self._session.document) if other.name not in replaced),
                    made,
                ]
            )

        form_dialog(self, tr("Hand shape"), form, accepted=lambda: self._session.attempt(accepted))

    def _save(self, shapes: Sequence[Shape]) -> None:
        self._session.apply(save_shapes(self._session.document, shapes))


def _finger_column(place: int, title: str) -> Column[Shape]:
    return Column(tr(title), lambda shape: tr(FINGER_STATES[shape.fingers[place]]), "straight")
