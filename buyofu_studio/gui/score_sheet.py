"""A dance on paper: its codes in order with key poses and times, and then the codebook."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import mean

import numpy as np
from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.output import written_bytes
from buyofu_studio.gui import theme
from buyofu_studio.gui.sketch import sketch_of
from buyofu_studio.gui.widgets import clock_text
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Code, Segment, Status
from buyofu_studio.progress import Progress
from buyofu_studio.project.document import Document
from buyofu_studio.project.tempo import pulse_of

# In points, on A4.
_PAGE, _MARGIN = QSize(595, 842), 42
_WIDTH, _PAGE_ROOM = _PAGE.width() - 2 * _MARGIN, _PAGE.height() - 2 * _MARGIN
_STEPS_ACROSS, _POSES, _FIGURE, _LINE = 4, 3, 72, 15
_INK, _FAINT, _RULE = QColor("#1b1d23"), QColor("#666a74"), QColor("#d3cfc6")
_WRAPPED = Qt.TextFlag.TextWordWrap | Qt.TextFlag.TextWrapAnywhere


@dataclass(frozen=True)
class _Block:
    height: float
    paint: Callable[[QPainter], None]  # with its upper left at the origin
    keeps_with_next: bool = False


def export_score(document: Document, tier: int, target: Path, progress: Progress) -> None:
    """A PDF has pages; an SVG is one long sheet. It may be called from any thread."""
    blocks, content = list(_Sheet(document, tier).blocks()), QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    title = document.take_of(tier).stem
    if target.name.lower().removesuffix(".gz").endswith(".svg"):
        size = QSize(_PAGE.width(), round(sum(block.height for block in blocks)) + 2 * _MARGIN)
        sheet = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        sheet.setOutputDevice(content)
        sheet.setSize(size)
        sheet.setViewBox(QRectF(0, 0, size.width(), size.height()))
        sheet.setTitle(title)
        with QPainter(sheet) as painter:
            painter.fillRect(sheet.viewBoxF(), QColor("white"))
            _paint_pages(painter, blocks, None, progress)
    else:
        pages = QPdfWriter(content)
        pages.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        pages.setPageMargins(QMarginsF())
        pages.setResolution(72)
        pages.setTitle(title)
        with QPainter(pages) as painter:
            _paint_pages(painter, blocks, pages.newPage, progress)
    with written_bytes(target) as file:
        file.write(_with_true_kanji(bytes(content.data().data())))


def _with_true_kanji(sheet: bytes) -> bytes:
    """Qt tells a PDF reader that 足 is the radical ⾜, whose glyph it shares, so no search would find it."""

    def kanji(radical: re.Match[bytes]) -> bytes:
        return b"<%04X>" % ord(unicodedata.normalize("NFKC", chr(int(radical[1], 16))))

    return re.sub(
        rb"(?s)begincmap.*?endcmap", lambda table: re.sub(rb"<(2F[0-9A-D][0-9A-F])>", kanji, table[0]), sheet
    )


def _paint_pages(
    painter: QPainter, blocks: Sequence[_Block], new_page: Callable[[], object] | None, progress: Progress
) -> None:
    used = 0.0
    for number, block in enumerate(blocks):
        progress(number / len(blocks))
        needed = block.height + (blocks[number + 1].height if block.keeps_with_next else 0)
        if new_page and used and used + needed > _PAGE_ROOM:
            new_page()
            used = 0
        painter.save()
        painter.translate(_MARGIN, _MARGIN + used)
        block.paint(painter)
        painter.restore()
        used += block.height


class _Sheet:
    def __init__(self, document: Document, tier: int) -> None:
        self._document, self._take, self._part = document, document.take_of(tier), document.heads[tier].part
        self._steps = [
            segment for segment in document.tiers[tier].segments if segment.status != Status.REJECTED
        ]
        if not self._steps:
            raise BuyofuError(tr("There are no segments to export."))

    def blocks(self) -> Iterator[_Block]:
        facts = [clock_text(self._take.motion.seconds, 0), tr("Steps: {count}", count=len(self._steps))]
        if pulse := pulse_of(self._document, self._take.id):
            facts.append(f"♩ = {pulse.bpm:.0f}")
        yield _heading(
            self._take.stem, 20, "    ".join([*facts, tr("Blue is the dancer's left, and orange the right.")])
        )
        for first in range(0, len(self._steps), _STEPS_ACROSS):
            yield _Block(_FIGURE + 2 * _LINE + 12, partial(self._paint_steps, first))
        uses: dict[int, list[Segment]] = {}
        for step in self._steps:
            if step.code is not None:
                uses.setdefault(step.code, []).append(step)
        if uses:
            yield _heading(tr("Codebook"), 14)
        for code_id, steps in uses.items():
            code = self._document.codes[code_id]
            yield _Block(_FIGURE + 8, partial(self._paint_code, code, steps), bool(code.note))
            yield from map(_paragraph, code.note.splitlines())

    def _paint_steps(self, first: int, painter: QPainter) -> None:
        width, fps = _WIDTH / _STEPS_ACROSS, self._take.motion.fps
        for place, step in enumerate(self._steps[first : first + _STEPS_ACROSS]):
            left = place * width
            self._paint_name(
                painter, QRectF(left, 0, width - 4, _LINE), self._document.codes.get(step.code or 0)
            )
            self._paint_poses(painter, QRectF(left, _LINE, width - 4, _FIGURE), step, _POSES)
            times = (
                f"{first + place + 1}.  {clock_text(step.start / fps, 1)} – {clock_text(step.end / fps, 1)}"
            )
            _write(painter, QRectF(left, _LINE + _FIGURE, width - 4, _LINE), times, 8, _FAINT)

    def _paint_code(self, code: Code, steps: list[Segment], painter: QPainter) -> None:
        painter.fillRect(QRectF(0, 0, _WIDTH, 0.5), _RULE)
        self._paint_name(painter, QRectF(0, 8, 190, _LINE), code)
        seconds = mean(step.length for step in steps) / self._take.motion.fps
        _write(
            painter,
            QRectF(0, 12 + _LINE, 190, _LINE),
            tr("×{count}, about {seconds:.1f} s each", count=len(steps), seconds=seconds),
            9,
            _FAINT,
        )
        typical = sorted(steps, key=lambda step: step.length)[len(steps) // 2]
        self._paint_poses(painter, QRectF(200, 4, _WIDTH - 200, _FIGURE), typical, 2 * _POSES)

    @staticmethod
    def _paint_name(painter: QPainter, box: QRectF, code: Code | None) -> None:
        painter.fillRect(box, theme.faded(code.colour, 0.35) if code else _RULE)
        _write(painter, box.adjusted(4, 0, -2, 0), code.name if code else "?", 10, _INK)

    def _paint_poses(self, painter: QPainter, box: QRectF, step: Segment, count: int) -> None:
        """The last pose is the step's end: the stop that a dancer remembers it by."""
        sketch = sketch_of(
            self._take.motion, np.linspace(step.start, step.end - 1, count + 1)[1:], self._part
        )
        for pose in range(count):
            middle = box.left() + (pose + 0.5) * box.width() / count
            sketch.paint(painter, QRectF(middle - _FIGURE / 2, box.top(), _FIGURE, _FIGURE), pose)


def _heading(text: str, size: int, below: str = "") -> _Block:
    def paint(painter: QPainter) -> None:
        _write(painter, QRectF(0, 0, _WIDTH, 1.8 * size), text, size, _INK)
        _write(painter, QRectF(0, 1.8 * size, _WIDTH, _LINE), below, 9, _FAINT)

    return _Block(1.8 * size + (1.8 * _LINE if below else 4), paint, keeps_with_next=True)


def _paragraph(text: str) -> _Block:
    box = QFontMetricsF(_font(9, text)).boundingRect(QRectF(0, 0, _WIDTH, _PAGE_ROOM), _WRAPPED, text or " ")

    def paint(painter: QPainter) -> None:
        painter.setFont(_font(9, text))
        painter.setPen(_INK)
        painter.drawText(QRectF(0, 0, _WIDTH, _PAGE_ROOM), _WRAPPED, text)

    return _Block(box.height() + 5, paint)


def _write(painter: QPainter, box: QRectF, text: str, size: int, colour: QColor) -> None:
    """A long name is set smaller rather than cut, as far as it can still be read."""
    while size > 5 and QFontMetricsF(_font(size, text)).horizontalAdvance(text) > box.width():
        size -= 1
    painter.setFont(_font(size, text))
    painter.setPen(colour)
    shown = QFontMetricsF(_font(size, text)).elidedText(text, Qt.TextElideMode.ElideRight, box.width() + 1)
    painter.drawText(box, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip, shown)


def _font(size: int, text: str) -> QFont:
    """One font for the whole text: where Qt mixes two, an SVG gets outlines in place of letters."""
    is_japanese = any(unicodedata.east_asian_width(letter) in "WFH" for letter in text)
    font = QFont(QFontInfo(QFont(theme.JAPANESE_FONTS) if is_japanese else QFont()).family())
    font.setPixelSize(size)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font
