"""Light and dark colours, and the icons that are tinted with them."""

from dataclasses import asdict, dataclass
from functools import cache
from string import Template
from typing import cast

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from buyofu_studio.assets import resource


@dataclass(frozen=True)
class Theme:
    window: str
    panel: str
    raised: str
    line: str
    text: str
    faint: str
    accent: str
    on_accent: str
    selected: str
    playhead: str
    warning: str
    error: str
    sky: str
    floor: str


LIGHT = Theme(
    window="#f1efea",
    panel="#fdfcfa",
    raised="#e5e2db",
    line="#d3cfc6",
    text="#23252b",
    faint="#666a74",
    accent="#2b4c8c",
    on_accent="#ffffff",
    selected="#d8e2f5",
    playhead="#d3381c",
    warning="#fbeec5",
    error="#fadad4",
    sky="#e4e8ee",
    floor="#d2c3a9",
)
DARK = Theme(
    window="#1b1d23",
    panel="#23262e",
    raised="#30343e",
    line="#3b404c",
    text="#e7e6e2",
    faint="#9da1ac",
    accent="#8fb0f0",
    on_accent="#14161b",
    selected="#34466b",
    playhead="#ff6b4a",
    warning="#4a3f1c",
    error="#572a25",
    sky="#14161c",
    floor="#454347",
)
# Named, because a fallback font may draw kanji in their Chinese forms.
JAPANESE_FONTS = ["Noto Sans CJK JP", "Hiragino Sans", "Yu Gothic UI", "Meiryo", "IPAexGothic", "sans-serif"]
_ROLES = {
    "window": ("Window",),
    "panel": ("Base", "Button", "ToolTipBase", "AlternateBase"),
    "text": ("WindowText", "Text", "ButtonText", "ToolTipText", "HighlightedText"),
    "faint": ("PlaceholderText",),
    "accent": ("Accent", "Link"),
    "selected": ("Highlight",),
    "line": ("Mid",),
}


def current() -> Theme:
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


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


def faded(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def ink_on(colour: str) -> QColor:
    """Black or white, whichever can be read on `colour`."""
    fill = QColor(colour)
    brightness = 0.299 * fill.redF() + 0.587 * fill.greenF() + 0.114 * fill.blueF()
    return QColor("#15161a" if brightness > 0.5 else "#ffffff")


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
