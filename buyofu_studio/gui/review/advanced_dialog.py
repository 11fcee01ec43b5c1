"""The methods' parameters, for those who want them."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QDoubleSpinBox, QFormLayout, QGroupBox, QWidget

from buyofu_studio.gui.widgets.controls import check_box, part_combo
from buyofu_studio.gui.widgets.dialogs import form_dialog
from buyofu_studio.i18n import tr
from buyofu_studio.segmentation.settings import Settings, SomSettings


def ask_settings(parent: QWidget, settings: Settings, chosen: Callable[[Settings], None]) -> None:
    common, som = _Group(tr("Every method")), _Group(tr("Time-ordered SOM"))
    count = common.number(tr("Number of segments"), settings.count, 0, 100_000, 0)
    shortest = common.number(tr("Merge segments shorter than (s)"), settings.shortest, 0, 60, 2)
    variance = som.number(tr("Variance kept by PCA"), settings.som.variance, 0.05, 1, 2)
    epochs = som.number(tr("Epochs"), settings.som.epochs, 1, 1000, 0)
    learning = som.number(tr("Learning rate α₀"), settings.som.learning_rate, 0.001, 1, 3)
    neighbour = som.number(tr("Neighbour's share β"), settings.som.neighbour_rate, 0, 1, 3)
    limbs, part = _Group(tr("Limb by limb")), part_combo()
    threshold = limbs.number(tr("Clustering threshold"), settings.threshold, 0, 10, 3)
    part.setCurrentIndex(part.findData(settings.part))
    common.form.addRow(tr("Part: a hand, or any for Stops"), part)
    published = check_box(tr("As published, without our additions"))
    published.setToolTip(tr("Runs a method exactly as its paper has it. “Automatic” has no paper."))
    published.setChecked(settings.as_published)
    common.form.addRow(published)
    for box in (count, shortest, threshold):
        box.setSpecialValueText(tr("automatic"))

    def accepted() -> None:
        som_settings = SomSettings(
            variance=variance.value(),
            epochs=int(epochs.value()),
            learning_rate=learning.value(),
            neighbour_rate=neighbour.value(),
        )
        chosen(
            replace(
                settings,
                count=int(count.value()) or None,
                shortest=shortest.value() or None,
                part=part.currentData(),
                threshold=threshold.value() or None,
                as_published=published.isChecked(),
                som=som_settings,
            )
        )

    form_dialog(parent, tr("Advanced segmentation"), common, som, limbs, accepted=accepted)


class _Group(QGroupBox):
    def __init__(self, title: str) -> None:
        super().__init__(title)
        self.form = QFormLayout(self)

    def number(
        self, name: str, value: float | None, lowest: float, highest: float, decimals: int
    ) -> QDoubleSpinBox:
        box = QDoubleSpinBox(decimals=decimals, minimum=lowest, maximum=highest)
        box.setSingleStep(min(1, 5 * 10**-decimals))
        box.setValue(value or 0)
        self.form.addRow(name, box)
        return box
