"""Asking which of a file's tiers are steps, and which are words."""

import re
from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QFormLayout, QWidget

from buyofu_studio.formats.annotations import AnnotationTier
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.controls import column, label, scrolling
from buyofu_studio.gui.widgets.tier_kinds import tier_kind_combo
from buyofu_studio.i18n import tr
from buyofu_studio.notation import TierKind

_WORDY_NAME = re.compile(
    "lyric|song|word|call|comment|speech|utterance|歌|唄|詞|掛け声|囃子|コメント|せりふ", re.I
)
_SAMPLE_LENGTH, _MOST_UNSCROLLED = 48, 6


def ask_text_tiers(
    window: QWidget, file: str, tiers: Sequence[AnnotationTier], answered: Callable[[list[str]], None]
) -> None:
    """Calls back with the names of those that are text."""
    form, boxes = QFormLayout(), {}
    for tier in tiers:
        if tier.name not in boxes:
            boxes[tier.name] = box = tier_kind_combo(tier.name, is_text=bool(_WORDY_NAME.search(tier.name)))
            sample = " / ".join(each.text for each in tier.annotations[:8])
            shown = sample[:_SAMPLE_LENGTH] + "…" * (len(sample) > _SAMPLE_LENGTH)
            form.addRow(label(tier.name), column(box, label(shown, "faint")))
    advice = label(tr("Steps become codes, and are learnt from. Song words, calls and comments are text."))
    dialogs.form_dialog(
        window,
        tr("What do the tiers of {name} hold?", name=file),
        advice,
        scrolling(form) if len(boxes) > _MOST_UNSCROLLED else form,
        accepted=lambda: answered(
            [name for name, box in boxes.items() if box.currentData() == TierKind.TEXT]
        ),
    )
