"""Choosing the window's language, for our own text and for Qt's."""

import os

from PySide6.QtCore import QLibraryInfo, QLocale, QTranslator
from PySide6.QtGui import QFontInfo
from PySide6.QtWidgets import QApplication

from buyofu_studio.drawing.fonts import font_warning
from buyofu_studio.drawing.theme import JAPANESE_FONTS
from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.i18n import LANGUAGES, use_language

_ASKED_FOR = os.environ.get("BUYOFU_LANGUAGE", "")


def wished_language() -> str:
    """The setting; else the environment's wish; else the first of the system's languages that we have."""
    wishes = [
        Preferences().text("language"),
        _ASKED_FOR,
        *(name[:2] for name in QLocale.system().uiLanguages()),
    ]
    return next((wish for wish in wishes if wish in LANGUAGES), "en")


def apply_language(application: QApplication) -> None:
    """English stands in for a language that no font can show, so that the warning can be read."""
    code = wished_language()
    if font_warning([LANGUAGES[code]]):
        code = "en"
    use_language(code)
    for earlier in application.findChildren(QTranslator):
        application.removeTranslator(earlier)
    translator = QTranslator(application)
    if translator.load(f"qtbase_{code}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
        application.installTranslator(translator)
    font = application.font()
    font.setFamilies([QFontInfo(font).family(), *JAPANESE_FONTS])
    application.setFont(font)
