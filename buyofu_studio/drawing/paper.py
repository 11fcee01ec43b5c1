"""Blocks of drawing laid out down A4 pages as PDF, or down one long sheet as SVG. Lengths are in points."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from xml.sax.saxutils import escape, quoteattr

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from buyofu_studio.drawing.theme import JAPANESE_FONTS
from buyofu_studio.progress import Progress

_PAGE, _MARGIN = QSize(595, 842), 42
WIDTH, _PAGE_ROOM = _PAGE.width() - 2 * _MARGIN, _PAGE.height() - 2 * _MARGIN


class Pen(QPainter):
    def write(self, box: QRectF, text: str, size: int, colour: QColor) -> None:
        """One line. A long one is set smaller rather than cut, as far as it can still be read."""
        text = "".join(letter if letter.isprintable() else " " for letter in text)
        while size > 5 and QFontMetricsF(_font(size, text)).horizontalAdvance(text) > box.width():
            size -= 1
        font = _font(size, text)
        shown = QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideRight, box.width() + 1)
        self._set(QPointF(box.left(), box.center().y() + 0.36 * size), shown, font, colour)

    def _set(self, baseline: QPointF, text: str, font: QFont, colour: QColor) -> None:
        self.setFont(font)
        self.setPen(colour)
        self.drawText(baseline, text)


class _SvgPen(Pen):
    """Qt would break a name into an element for each script, which nobody could search or edit."""

    def __init__(self, sheet: QSvgGenerator) -> None:
        super().__init__(sheet)
        self.texts: list[str] = []

    def _set(self, baseline: QPointF, text: str, font: QFont, colour: QColor) -> None:
        place, family = self.transform().map(baseline), quoteattr(", ".join([font.family(), *JAPANESE_FONTS]))
        looks = (
            f'font-size="{font.pixelSize()}" fill="{colour.name()}" font-family={family} xml:space="preserve"'
        )
        self.texts.append(f'<text x="{place.x():.1f}" y="{place.y():.1f}" {looks}>{escape(text)}</text>\n')


@dataclass(frozen=True)
class Block:
    height: float
    paint: Callable[[Pen], None]  # with its upper left at the origin
    keeps_with_next: bool = False


def wrapped(text: str, size: int) -> Iterator[str]:
    """Lines that fit the page, broken after a space or between any two Japanese characters."""
    metrics = QFontMetricsF(_font(size, text))
    for paragraph in text.splitlines():
        line = ""
        for piece in re.findall(r"[!-~]{1,40} *|.[、。）」]*", paragraph):
            if line and metrics.horizontalAdvance(line + piece) > WIDTH:
                yield line
                line = ""
            line += piece
        yield line


def as_pdf(blocks: Sequence[Block], title: str, progress: Progress) -> bytes:
    content = QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    pages = QPdfWriter(content)
    pages.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    pages.setPageMargins(QMarginsF())
    pages.setResolution(72)
    pages.setTitle(title)
    pen = Pen(pages)
    with pen:
        _lay_out(pen, blocks, pages.newPage, progress)
    return re.sub(rb"(?s)begincmap.*?endcmap", _with_true_kanji, content.data().data())


def as_svg(blocks: Sequence[Block], title: str, progress: Progress) -> bytes:
    content, sheet = QBuffer(), QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    sheet.setOutputDevice(content)
    sheet.setSize(QSize(_PAGE.width(), round(sum(block.height for block in blocks)) + 2 * _MARGIN))
    sheet.setViewBox(QRectF(QPointF(), sheet.size()))
    sheet.setTitle(title)
    pen = _SvgPen(sheet)
    with pen:
        pen.fillRect(sheet.viewBoxF(), QColor("white"))
        _lay_out(pen, blocks, None, progress)
    drawing, end, _ = bytes(content.data().data()).rpartition(b"</svg>")
    return drawing + "".join(pen.texts).encode() + end


def _lay_out(
    pen: Pen, blocks: Sequence[Block], new_page: Callable[[], object] | None, progress: Progress
) -> None:
    used = 0.0
    for number, block in enumerate(blocks):
        progress(number / len(blocks))
        needed = sum(kept.height for kept in blocks[number : number + 1 + block.keeps_with_next])
        if new_page and used and used + needed > _PAGE_ROOM:
            new_page()
            used = 0
        pen.save()
        pen.translate(_MARGIN, _MARGIN + used)
        block.paint(pen)
        pen.restore()
        used += block.height


def _with_true_kanji(table: re.Match[bytes]) -> bytes:
    """Qt tells a PDF reader that 足 is the radical ⾜, whose glyph it shares, so no search would find it."""

    def kanji(radical: re.Match[bytes]) -> bytes:
        return b"<%04X>" % ord(unicodedata.normalize("NFKC", chr(int(radical[1], 16))))

    return re.sub(rb"<(2F[0-9A-D][0-9A-F])>", kanji, table[0])


def _font(size: int, text: str) -> QFont:
    is_japanese = any(unicodedata.east_asian_width(letter) in ("W", "F", "H") for letter in text)
    font = QFont(QFontInfo(QFont(JAPANESE_FONTS) if is_japanese else QFont()).family())
    font.setPixelSize(size)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font
