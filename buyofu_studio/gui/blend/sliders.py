"""The blend's sliders. One that has not been touched follows the main slider."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QGridLayout, QSlider, QWidget

from buyofu_studio.gui.blend.names import told_apart
from buyofu_studio.gui.blend.state import A_COLOUR, B_COLOUR, BlendState
from buyofu_studio.gui.widgets.controls import (
    STRETCH,
    button,
    colour_key,
    combo,
    fill_combo,
    label,
    named,
    row,
)
from buyofu_studio.i18n import tr
from buyofu_studio.synthesis.style.mix import BLEND_PARTS, Mix

Reader = Callable[[Mix], float | None]
Writer = Callable[[Mix, float], Mix]
_CATCH = 2  # hundredths within which a drag settles on either dancer, or halfway


class Sliders(QWidget):
    def __init__(self, state: BlendState) -> None:
        super().__init__()
        self._state, self._grid = state, QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(1)
        self._grid.setColumnStretch(1, 1)
        self.sliders: dict[str, QSlider] = {}
        self._names = label(), label()
        self._grid.addLayout(
            row(colour_key(A_COLOUR, self._names[0]), STRETCH, colour_key(B_COLOUR, self._names[1])),
            0,
            0,
            1,
            3,
        )
        self._add("ratio", tr("Blend"), lambda mix: mix.ratio, lambda mix, value: replace(mix, ratio=value))
        self.sliders["ratio"].setProperty("role", "main")
        self._add(
            "timing", tr("Stop timing"), lambda mix: mix.timing, lambda mix, value: replace(mix, timing=value)
        )
        self._add("pose", tr("Stop pose"), lambda mix: mix.pose, lambda mix, value: replace(mix, pose=value))
        self._add("style", tr("Style"), lambda mix: mix.style, lambda mix, value: replace(mix, style=value))
        self._add(
            "strength",
            tr("Style strength"),
            lambda mix: mix.strength,
            lambda mix, value: replace(mix, strength=value),
        )
        self.sliders["strength"].setRange(0, 200)
        self.sliders["strength"].setToolTip(
            tr("0% shows the base motion between stops; over 100% exaggerates.")
        )
        reset = button(tr("Reset"), self._reset, "small")
        reset.setToolTip(tr("Let every slider and stop follow the main slider again."))
        self._grid.addLayout(
            row(label(tr("By part of the body"), "heading"), STRETCH, reset), self._grid.rowCount(), 0, 1, 3
        )
        for part, title in BLEND_PARTS.items():
            self._add(part, tr(title), *_of_part(part))
        self.stop_part = combo(
            tr("Ratio by stop"), lambda: state.show_ratios_of(self.stop_part.currentData() or None)
        )
        self.stop_part.setToolTip(tr("Whose ratios you drag in the timeline's lowest lane."))
        titles = {"": tr("Whole body")} | {part: tr(title) for part, title in BLEND_PARTS.items()}
        fill_combo(self.stop_part, titles)
        line = self._grid.rowCount()
        self._grid.addWidget(label(tr("Ratio by stop")), line, 0)
        self._grid.addWidget(self.stop_part, line, 1, 1, 2)
        state.changed.connect(self._show_names)

    def _add(self, key: str, title: str, read: Reader, write: Writer) -> None:
        slider = self.sliders[key] = named(QSlider(Qt.Orientation.Horizontal), title)
        slider.setRange(-50, 150)
        slider.setSingleStep(5)
        slider.setToolTip(tr("0% is the first dancer and 100% the second; beyond them it exaggerates."))
        name, value = label(title), label()
        value.setFixedSize(self.fontMetrics().horizontalAdvance("-100% "), self.fontMetrics().height() + 4)
        value.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        line = self._grid.rowCount()
        for place, widget in enumerate((name, slider, value)):
            self._grid.addWidget(widget, line, place)

        def moved(hundredths: int) -> None:
            landmark = 50 * round(hundredths / 50)
            is_caught = slider.isSliderDown() and abs(hundredths - landmark) <= _CATCH
            self._state.try_mix(write(self._state.mix, (landmark if is_caught else hundredths) / 100))
            if not slider.isSliderDown():
                self._state.keep_mix()

        def show() -> None:
            own = read(self._state.mix)
            shown = self._state.mix.ratio if own is None else own
            value.setText(f"{shown:.0%}")
            value.setEnabled(own is not None)
            with QSignalBlocker(slider):
                slider.setValue(round(100 * shown))

        slider.valueChanged.connect(moved)
        slider.sliderReleased.connect(self._state.keep_mix)
        self._state.mixed.connect(show)

    def _reset(self) -> None:
        self._state.try_mix(Mix(ratio=self._state.mix.ratio))
        self._state.keep_mix()

    def _show_names(self) -> None:
        for widget, name in zip(
            self._names, told_apart(self._state.names, self.fontMetrics(), 140), strict=True
        ):
            widget.setText(name)


def _of_part(part: str) -> tuple[Reader, Writer]:
    return lambda mix: mix.parts.get(part), lambda mix, value: replace(mix, parts={**mix.parts, part: value})
