"""How the two performances are matched, for those who compare with the paper."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QDoubleSpinBox, QFormLayout, QWidget

from buyofu_studio.gui.blend.state import BlendState
from buyofu_studio.gui.widgets.controls import check_box, combo, fill_combo, label, named
from buyofu_studio.i18n import tr
from buyofu_studio.motion.parts import PARTS
from buyofu_studio.synthesis.style.mix import STEEPEST_BETA, STOP_PARTS, Method


class MethodChooser(QWidget):
    def __init__(self, state: BlendState) -> None:
        super().__init__()
        self._state = state
        self.as_published = check_box(tr("As published, without our additions"))
        self.as_published.clicked.connect(self._keep)
        self.by_steps = check_box(tr("Set spare steps and turns aside"))
        self.by_steps.clicked.connect(self._keep)
        self.stops_from = combo(tr("Find stops from"), self._keep)
        self.alpha = self._number(tr("Favour for keeping time, α"), 0, 0.99, 0.05)
        self.beta = self._number(tr("How quickly it fades, β"), STEEPEST_BETA, 0, 1)
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        form.addRow(self.as_published)
        form.addRow(self.by_steps)
        for widget in (self.stops_from, self.alpha, self.beta):
            form.addRow(widget.accessibleName(), widget)
        note = tr("A change here finds the stops anew. Undo brings back the ones that you corrected.")
        form.addRow(label(note, "faint", wraps=True))
        state.changed.connect(self._refresh)

    def _number(self, name: str, lowest: float, highest: float, step: float) -> QDoubleSpinBox:
        box = named(QDoubleSpinBox(minimum=lowest, maximum=highest, singleStep=step), name)
        box.setKeyboardTracking(False)
        box.valueChanged.connect(self._keep)
        return box

    def _refresh(self) -> None:
        method = self._state.setup.method if self._state.setup else Method()
        self.as_published.setChecked(method.as_published)
        self.by_steps.setChecked(method.by_steps)
        self.by_steps.setEnabled(not method.as_published)
        fill_combo(self.stops_from, {key: tr(PARTS[key].title) for key in STOP_PARTS}, method.stops_from)
        for box, value in ((self.alpha, method.alpha), (self.beta, method.beta)):
            with QSignalBlocker(box):
                box.setValue(value)

    def _keep(self) -> None:
        self._state.keep_method(
            Method(
                self.as_published.isChecked(),
                self.stops_from.currentData(),
                self.alpha.value(),
                self.beta.value(),
                self.by_steps.isChecked(),
            )
        )
