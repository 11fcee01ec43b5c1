"""Blocks of drawing laid out down pages as PDF, or down one long sheet as SVG.

Lengths are points on A4. Another paper shows the same width, larger or smaller.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from xml.sax.saxutils import escape, quoteattr

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QImage, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from buyofu_studio.drawing.choices import Paper
from buyofu_studio.drawing.theme import JAPANESE_FONTS
from buyofu_studio.progress import Progress, silent

_PAGE_WIDTH, _MARGIN, _FOOTER = 595, 36, 14
WIDTH = _PAGE_WIDTH - 2 * _MARGIN
_LEADING = 1.4
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
INK, FAINT, RULE = QColor("#1b1d23"), QColor("#666a74"), QColor("#d3cfc6")
_SIZES = {
    Paper.A4: QPageSize.PageSizeId.A4,
    Paper.A3: QPageSize.PageSizeId.A3,
    Paper.B4: QPageSize.PageSizeId.JisB4,
    Paper.B5: QPageSize.PageSizeId.JisB5,
    Paper.LETTER: QPageSize.PageSizeId.Letter,
}


class Pen(QPainter):
    def write(self, box: QRectF, text: str, size: int, colour: QColor = INK, side: float = LEFT) -> None:
        """One line. A long one is set smaller rather than cut, as far as it can still be read."""
        text = _printable(text)
        while size > 6 and width_of(text, size) > box.width():
            size -= 1
        font = _font(size, text)
        if shown := QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideRight, box.width() + 1):
            left = box.left() + side * (box.width() - width_of(shown, size))
            self._set(QPointF(left, box.center().y() + 0.36 * size), shown, font, colour)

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


@dataclass(frozen=True)
class Printout:
    title: str
    blocks: Sequence[Block]
    footer: str  # on every page, beside its number
    paper: Paper

    @cached_property
    def pages(self) -> list[list[Block]]:
        """Blocks that keep together go to a new page together, unless they would overflow that too."""
        room = self._height - 2 * _MARGIN - _FOOTER
        pages: list[list[Block]] = [[]]
        used = 0.0
        for run in _runs(self.blocks):
            for blocks in [run] if sum(block.height for block in run) <= room else [[block] for block in run]:
                needed = sum(block.height for block in blocks)
                if used and used + needed > room:
                    pages.append([])
                    used = 0
                pages[-1] += blocks
                used += needed
        return pages

    def as_pdf(self, progress: Progress) -> bytes:
        content = QBuffer()
        content.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(content)
        writer.setPageSize(QPageSize(_SIZES[self.paper]))
        writer.setPageMargins(QMarginsF())
        writer.setResolution(72)
        writer.setTitle(self.title)
        pen = Pen(writer)
        with pen:
            pen.scale(*2 * [writer.width() / _PAGE_WIDTH])
            for number in range(len(self.pages)):
                progress(number / len(self.pages))
                if number:
                    writer.newPage()
                self._paint_page(pen, number)
        return re.sub(rb"(?s)begincmap.*?endcmap", _with_true_kanji, content.data().data())

    def as_svg(self, progress: Progress) -> bytes:
        content, sheet = QBuffer(), QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        sheet.setOutputDevice(content)
        sheet.setSize(QSize(_PAGE_WIDTH, round(sum(block.height for block in self.blocks)) + 2 * _MARGIN))
        sheet.setViewBox(QRectF(QPointF(), sheet.size()))
        sheet.setTitle(_printable(self.title))
        pen = _SvgPen(sheet)
        with pen:
            pen.fillRect(sheet.viewBoxF(), QColor("white"))
            _stack(pen, self.blocks, QPointF(_MARGIN, _MARGIN), progress)
        drawing, end, _ = bytes(content.data().data()).rpartition(b"</svg>")
        return drawing + "".join(pen.texts).encode() + end

    def picture(self, number: int, height: int) -> QImage:
        """One page, `height` pixels tall."""
        scale = height / self._height
        image = QImage(round(_PAGE_WIDTH * scale), height, QImage.Format.Format_RGB32)
        image.fill(QColor("white"))
        pen = Pen(image)
        with pen:
            pen.scale(scale, scale)
            self._paint_page(pen, number)
        return image

    @property
    def _height(self) -> float:
        size = QPageSize(_SIZES[self.paper]).sizePoints()
        return size.height() * _PAGE_WIDTH / size.width()

    def _paint_page(self, pen: Pen, number: int) -> None:
        _stack(pen, self.pages[number], QPointF(_MARGIN, _MARGIN))
        line = QRectF(_MARGIN, self._height - _MARGIN - _FOOTER / 2, WIDTH, _FOOTER)
        pen.write(line.adjusted(0, 0, -44, 0), self.footer, 8, FAINT)
        pen.write(line, f"{number + 1} / {len(self.pages)}", 9, FAINT, RIGHT)


def line_block(text: str, size: int, colour: QColor = INK, *, keeps_with_next: bool = False) -> Block:
    box = QRectF(0, 0, WIDTH + 1, _LEADING * size)
    return Block(box.height(), lambda pen: pen.write(box, text, size, colour), keeps_with_next)


def side_by_side(columns: Sequence[Sequence[Block]], pitch: float) -> Block:
    """Each column is written whole before the next, which is the order that a PDF is read aloud in."""

    def paint(pen: Pen) -> None:
        for number, blocks in enumerate(columns):
            _stack(pen, blocks, QPointF(number * pitch, 0))

    return Block(max(sum(block.height for block in blocks) for blocks in columns), paint)


def width_of(text: str, size: int) -> float:
    return QFontMetricsF(_font(size, text)).horizontalAdvance(text)


def wrapped(text: str, size: int, width: float = WIDTH) -> Iterator[str]:
    """Lines that fit `width`, broken after a space or between any two Japanese characters."""
    for paragraph in text.splitlines():
        line = ""
        for piece in re.findall(r"[!-~À-ɏ\u0300-\u036fḀ-ỿ]{1,20} *|.[、。）」]* *", _printable(paragraph)):
            if line and width_of((line + piece).rstrip(), size) > width:
                yield line.rstrip()
                line = ""
            line += piece
        yield line


def _runs(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    run = []
    for block in blocks:
        run.append(block)
        if not block.keeps_with_next or block is blocks[-1]:
            yield run
            run = []


def _stack(pen: Pen, blocks: Sequence[Block], corner: QPointF, progress: Progress = silent) -> None:
    pen.setRenderHint(QPainter.RenderHint.Antialiasing)
    top = corner.y()
    for number, block in enumerate(blocks):
        progress(number / len(blocks))
        pen.save()
        pen.translate(corner.x(), top)
        block.paint(pen)
        pen.restore()
        top += block.height


def _printable(text: str) -> str:
    """With a space for each letter that has no shape. The ideographic space keeps its width."""
    return "".join(letter if letter.isprintable() or letter == "\u3000" else " " for letter in text)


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
