"""Making sure that there are fonts to write with. Without them Qt draws nothing, and says nothing."""

import sys
from collections.abc import Iterable

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QFont, QFontMetrics
from PySide6.QtWidgets import QApplication

from buyofu_studio.drawing.theme import JAPANESE_FONTS
from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import tr

_MOST_NAMED = 12


def windowless_application() -> QCoreApplication:
    """On Windows the `offscreen` platform has no fonts, and the usual one needs no display."""
    platform = "windows" if sys.platform == "win32" else "offscreen"
    return QApplication.instance() or QApplication(["buyofu", "-platform", platform])


def require_fonts() -> None:
    if not QFontMetrics(QFont()).inFontUcs4(ord("A")):  # Qt lists "Serif" and the like even if there is none
        raise BuyofuError(
            tr("This computer has no font, so no text can be drawn. Install one (Debian: fonts-noto-cjk).")
        )


def font_warning(texts: Iterable[str]) -> str:
    """Names the letters of `texts` that no font has; empty if all can be drawn."""
    letters = dict.fromkeys(letter for text in texts for letter in text if letter.isprintable())
    usual, japanese = QFontMetrics(QFont()), QFontMetrics(QFont(JAPANESE_FONTS))
    missing = "".join(
        letter
        for letter in letters
        if not (usual.inFontUcs4(ord(letter)) or japanese.inFontUcs4(ord(letter)))
    )
    return missing and tr(
        "No font on this computer has the letters {letters}, so they show as boxes. "
        "Install one that has (for Japanese on Debian: fonts-noto-cjk).",
        letters=missing[:_MOST_NAMED] + "…" * (len(missing) > _MOST_NAMED),
    )
