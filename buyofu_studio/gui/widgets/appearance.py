"""Dressing the application in a theme, with icons tinted to match."""

from dataclasses import asdict
from functools import cache
from string import Template
from typing import cast

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from buyofu_studio.assets import resource
from buyofu_studio.drawing.theme import DARK, LIGHT, current, faded

_ROLES = {
    "window": ("Window",),
    "panel": ("Base", "Button", "ToolTipBase", "AlternateBase"),
    "text": ("WindowText", "Text", "ButtonText", "ToolTipText", "HighlightedText"),
    "faint": ("PlaceholderText",),
    "accent": ("Accent", "Link"),
    "selected": ("Highlight",),
    "line": ("Mid",),
}


def apply_theme(choice: str) -> None:
    """`choice` is "light", "dark", or "system" to follow the desktop."""
    application = cast(QApplication, QApplication.instance())
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if choice == "dark" or (choice == "system" and system_is_dark) else LIGHT
    palette = QPalette(QColor(theme.panel), QColor(theme.window))
    for colour, roles in _ROLES.items():
        for role in roles:
            palette.setColor(QPalette.ColorRole[role], QColor(getattr(theme, colour)))
    for role in _ROLES["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole[role], faded(theme.faint, 0.6))
    sheet = Template(resource("style.qss").read_text("utf-8")).substitute(asdict(theme))
    if sheet != application.styleSheet():  # restyling a whole window takes half a second
        application.setPalette(palette)
        application.setStyleSheet(sheet)


def icon(name: str) -> QIcon:
    return _tinted_icon(name, current().text)


@cache
def _tinted_icon(name: str, colour: str) -> QIcon:
    drawing = resource("icons", f"{name}.svg").read_bytes().replace(b"currentColor", colour.encode())
    pixmap = QPixmap(96, 96)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(QByteArray(drawing)).render(painter)
    return QIcon(pixmap)


@cache
def swatch(colour: str) -> QIcon:
    pixmap = QPixmap(32, 32)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawRoundedRect(3, 3, 26, 26, 6, 6)
    result = QIcon(pixmap)
    result.addPixmap(pixmap, QIcon.Mode.Selected)  # a code keeps its colour in a selected row
    return result
