"""The choice between a tier of steps and one of text."""

from PySide6.QtWidgets import QComboBox

from buyofu_studio.gui.widgets.controls import combo, fill_combo
from buyofu_studio.i18n import tr
from buyofu_studio.notation import TierKind


def tier_kind_combo(name: str, *, is_text: bool = False) -> QComboBox:
    widget = combo(name)
    titles = {TierKind.STEPS.value: tr("Steps, with codes"), TierKind.TEXT.value: tr("Free text")}
    fill_combo(widget, titles, (TierKind.TEXT if is_text else TierKind.STEPS).value)
    return widget
