"""One step on the sheet: its name, its figures, its footwork and its words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPen

from buyofu_studio.drawing.lesson.contents import Step
from buyofu_studio.drawing.sheet.figures import Figures
from buyofu_studio.drawing.sheet.floor_plan import paint_footwork
from buyofu_studio.drawing.sheet.movement import Movement
from buyofu_studio.drawing.sheet.paper import (
    CENTRE,
    FAINT,
    RIGHT,
    RULE,
    WIDTH,
    Block,
    Pen,
    line_block,
    side_by_side,
    width_of,
    wrapped,
)
from buyofu_studio.i18n import tr
from buyofu_studio.notation.clock_text import clock_text

FIGURE, LINE, TEXT = 168, 14, 10
_BAND, _FLOOR, _GUTTER, _GAP = 20, 76, 12, 10
_ROOMY = 125  # for one figure; what is left over goes to the floor plan
_HALF = (WIDTH - _GUTTER) / 2
_MOST_ACROSS, _MOST_IN_HALF = 4, 2
_KEPT_LINES = 4  # of a step's text, which stay on the page of its figures


@dataclass(frozen=True)
class Card:
    number: int
    step: Step
    movement: Movement
    figures: Figures
    text: Sequence[str]

    @property
    def is_narrow(self) -> bool:
        """Its figures, its name and its text all fit in half the page's width."""
        band = width_of(self.title, 9) + width_of(self._facts, 8) + 20
        is_brief = len(self._lines(_HALF)) <= 2 * _KEPT_LINES
        return len(self.movement.stops) <= _MOST_IN_HALF and band < _HALF and is_brief

    def blocks(self, width: float) -> Iterator[Block]:
        rows, lines = -(-len(self.movement.stops) // _MOST_ACROSS), self._lines(width)
        yield Block(_GAP + _BAND, partial(self._paint_band, width), keeps_with_next=True)
        for row in range(rows):
            yield Block(
                FIGURE + LINE, partial(self._paint_figures, width, row), row < rows - 1 or bool(lines)
            )
        for number, line in enumerate(lines, 1):
            yield line_block(line, TEXT, keeps_with_next=number < min(len(lines), _KEPT_LINES))

    def _lines(self, width: float) -> list[str]:
        return list(wrapped("\n".join(self.text), TEXT, width))

    def _paint_band(self, width: float, pen: Pen) -> None:
        """Solid for a reviewed step; empty and dashed, like a proposal on the timeline, for another."""
        step, code, band = self.step, self.step.code, QRectF(0, _GAP, width, _BAND)
        colour = QColor(code.colour) if code else RULE
        if step.is_reviewed:
            pen.fillRect(band, QColor.fromRgbF(colour.redF(), colour.greenF(), colour.blueF(), 0.35))
        else:
            pen.setPen(QPen(colour.darker(130), 0.8, Qt.PenStyle.DashLine))
            pen.setBrush(Qt.BrushStyle.NoBrush)
            pen.drawRect(band)
        facts, room = self._facts, band.adjusted(6, 0, -6, 0)
        pen.write(room, facts, 8, FAINT, RIGHT)
        room.setRight(room.right() - width_of(facts, 8) - 8)
        pen.write(room, self.title, 12)

    def _paint_figures(self, width: float, row: int, pen: Pen) -> None:
        stops, has_floor = self.movement.stops, self.movement.has_footwork
        across = min(len(stops), _MOST_ACROSS)
        floor = min(max(width - across * _ROOMY, _FLOOR), FIGURE)
        each = (width - has_floor * (floor + 4)) / across
        if has_floor and not row:
            paint_footwork(pen, QRectF(width - floor, 6, floor, FIGURE), self.movement)
        for place in range(row * across, min((row + 1) * across, len(stops))):
            box = QRectF(place % across * each, 0, each, FIGURE)
            self.figures.paint(pen, box, stops[place], [0, *stops][place])
            pen.write(
                QRectF(box.left(), FIGURE - 2, each, LINE), self._moment(stops[place]), TEXT, side=CENTRE
            )

    @property
    def title(self) -> str:
        code = self.step.code
        reading = f" ({code.reading})" if code and code.reading else ""
        return f"{self.number}  {code.name if code else tr('Unnamed step')}{reading}"

    @property
    def _facts(self) -> str:
        step, facts = self.step, [] if self.step.is_reviewed else [tr("Not yet reviewed")]
        if len(step.beats) > 1:
            last = step.first_count + len(step.beats) - 1
            facts.append(tr("Counts {first}–{last}", first=step.first_count, last=last))
        return "   ".join([*facts, clock_text(step.start / self.movement.motion.fps, 1)])

    def _moment(self, sample: int) -> str:
        """The count that the pose is reached in, or without a tempo its time within the step."""
        step, frame, fps = self.step, self.movement.frames[sample], self.movement.motion.fps
        if not step.beats:
            return tr("{seconds:.1f} s", seconds=(frame - step.start) / fps)
        grace = (step.end - step.start) / len(step.beats) / 4  # a stop is held a little into the next count
        return str(step.first_count + sum(beat + grace < frame for beat in step.beats[1:]))


def card_blocks(cards: Sequence[Card]) -> Iterator[Block]:
    """Two narrow cards in a row stand side by side."""
    waiting = list(cards)
    while waiting:
        if all(card.is_narrow for card in waiting[:2]):
            yield side_by_side([list(card.blocks(_HALF)) for card in waiting[:2]], _HALF + _GUTTER)
            del waiting[:2]
        else:
            yield from waiting.pop(0).blocks(WIDTH)
