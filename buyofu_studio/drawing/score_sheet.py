"""A dance on paper: its codes in order with key poses and times, and then the codebook."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import mean

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from buyofu_studio.drawing import theme
from buyofu_studio.drawing.paper import WIDTH, Block, Pen, as_pdf, as_svg, wrapped
from buyofu_studio.drawing.sketch import sketch_of
from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.output import written_bytes
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Code, Segment, Status
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.progress import Progress
from buyofu_studio.project.document import Document
from buyofu_studio.project.items.tempo import pulse_of

_STEPS_ACROSS, _POSES, _FIGURE, _LINE = 4, 3, 72, 15
_INK, _FAINT, _RULE = QColor("#1b1d23"), QColor("#666a74"), QColor("#d3cfc6")


def export_score(document: Document, tier: int, target: Path, progress: Progress) -> None:
    """As SVG or else PDF, by `target`'s suffix. It may be called from any thread."""
    render = as_svg if target.name.lower().removesuffix(".gz").endswith(".svg") else as_pdf
    content = render(list(_Sheet(document, tier).blocks()), document.take_of(tier).stem, progress)
    with written_bytes(target) as file:
        file.write(content)


class _Sheet:
    def __init__(self, document: Document, tier: int) -> None:
        self._document, self._take, self._part = document, document.take_of(tier), document.heads[tier].part
        self._steps = [
            segment for segment in document.tiers[tier].segments if segment.status != Status.REJECTED
        ]
        if not self._steps:
            raise BuyofuError(tr("There are no segments to export."))

    def blocks(self) -> Iterator[Block]:
        facts = [clock_text(self._take.motion.seconds, 0), tr("Steps: {count}", count=len(self._steps))]
        if pulse := pulse_of(self._document, self._take.id):
            facts.append(f"♩ = {pulse.bpm:.0f}")
        yield _heading(
            self._take.stem, 20, "    ".join([*facts, tr("Blue is the dancer's left, and orange the right.")])
        )
        for first in range(0, len(self._steps), _STEPS_ACROSS):
            yield Block(_FIGURE + 2 * _LINE + 12, partial(self._paint_steps, first))
        uses: dict[int, list[Segment]] = {}
        for step in self._steps:
            if step.code is not None:
                uses.setdefault(step.code, []).append(step)
        if uses:
            yield _heading(tr("Codebook"), 14)
        for code_id, steps in uses.items():
            code = self._document.codes[code_id]
            yield Block(_FIGURE + 8, partial(self._paint_code, code, steps), bool(code.note))
            yield from map(_note_line, wrapped(code.note, 9))

    def _paint_steps(self, first: int, pen: Pen) -> None:
        width, fps = WIDTH / _STEPS_ACROSS, self._take.motion.fps
        for place, step in enumerate(self._steps[first : first + _STEPS_ACROSS]):
            left = place * width
            self._paint_name(pen, QRectF(left, 0, width - 4, _LINE), self._document.codes.get(step.code or 0))
            self._paint_poses(pen, QRectF(left, _LINE, width - 4, _FIGURE), step, _POSES)
            times = (
                f"{first + place + 1}.  {clock_text(step.start / fps, 1)} – {clock_text(step.end / fps, 1)}"
            )
            pen.write(QRectF(left, _LINE + _FIGURE, width - 4, _LINE), times, 8, _FAINT)

    def _paint_code(self, code: Code, steps: list[Segment], pen: Pen) -> None:
        pen.fillRect(QRectF(0, 0, WIDTH, 0.5), _RULE)
        self._paint_name(pen, QRectF(0, 8, 190, _LINE), code)
        seconds = mean(step.length for step in steps) / self._take.motion.fps
        pen.write(
            QRectF(0, 12 + _LINE, 190, _LINE),
            tr("×{count}, about {seconds:.1f} s each", count=len(steps), seconds=seconds),
            9,
            _FAINT,
        )
        typical = sorted(steps, key=lambda step: step.length)[len(steps) // 2]
        self._paint_poses(pen, QRectF(200, 4, WIDTH - 200, _FIGURE), typical, 2 * _POSES)

    @staticmethod
    def _paint_name(pen: Pen, box: QRectF, code: Code | None) -> None:
        pen.fillRect(box, theme.faded(code.colour, 0.35) if code else _RULE)
        pen.write(box.adjusted(4, 0, -2, 0), code.name if code else "?", 10, _INK)

    def _paint_poses(self, pen: Pen, box: QRectF, step: Segment, count: int) -> None:
        """The last pose is the step's end: the stop that a dancer remembers it by."""
        sketch = sketch_of(
            self._take.motion, np.linspace(step.start, step.end - 1, count + 1)[1:], self._part
        )
        for pose in range(count):
            middle = box.left() + (pose + 0.5) * box.width() / count
            sketch.paint(pen, QRectF(middle - _FIGURE / 2, box.top(), _FIGURE, _FIGURE), pose)


def _heading(text: str, size: int, below: str = "") -> Block:
    def paint(pen: Pen) -> None:
        pen.write(QRectF(0, 0, WIDTH, 1.8 * size), text, size, _INK)
        pen.write(QRectF(0, 1.8 * size, WIDTH, _LINE), below, 9, _FAINT)

    return Block(1.8 * size + (1.8 * _LINE if below else 4), paint, keeps_with_next=True)


def _note_line(text: str) -> Block:
    return Block(_LINE, lambda pen: pen.write(QRectF(0, -3, WIDTH + 9, _LINE), text, 9, _INK))
