"""Light and dark colours."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QGuiApplication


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


def current() -> Theme:
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


def faded(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def ink_on(colour: str) -> QColor:
    """Black or white, whichever can be read on `colour`."""
    fill = QColor(colour)
    brightness = 0.299 * fill.redF() + 0.587 * fill.greenF() + 0.114 * fill.blueF()
    return QColor("#15161a" if brightness > 0.5 else "#ffffff")
