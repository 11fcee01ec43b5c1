"""The sheet that a teacher hands out: a heading with the floor plan, the steps in order, and the credits."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from buyofu_studio.drawing.choices import Extent, SheetChoices, Stretch, View
from buyofu_studio.drawing.fonts import font_warning, require_fonts
from buyofu_studio.drawing.lesson.contents import Lesson, Step, checked_stretch, credits_of, lesson_of
from buyofu_studio.drawing.sheet.cards import FIGURE, LINE, TEXT, Card, card_blocks
from buyofu_studio.drawing.sheet.figures import Figures
from buyofu_studio.drawing.sheet.floor_plan import paint_path
from buyofu_studio.drawing.sheet.movement import Movement
from buyofu_studio.drawing.sheet.paper import (
    CENTRE,
    FAINT,
    INK,
    WIDTH,
    Block,
    Pen,
    Printout,
    line_block,
    side_by_side,
    wrapped,
)
from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.motions.motion_files import format_suffix
from buyofu_studio.formats.output import written_bytes
from buyofu_studio.i18n import tr
from buyofu_studio.i18n import translatable as _
from buyofu_studio.motion import Motion
from buyofu_studio.motion.hands.conversions import hand_motion, has_hand
from buyofu_studio.motion.parts import HAND_SIDES
from buyofu_studio.notation.catalogue import field_title
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.project.document import Document

_PLAN, _START = 170, 100  # widths
_SPACE = line_block("", 4)
_SEEN = {
    View.FRONT: _("The dancer is seen from the front."),
    View.BACK: _("The dancer is seen from behind."),
    View.SIDE: _("The dancer is seen from the side."),
}


def export_sheet(
    document: Document, take: int, target: Path, choices: SheetChoices, progress: Progress = silent
) -> list[str]:
    """Write SVG or else PDF, by `target`'s suffix, and return any warnings. Any thread may call it."""
    require_fonts()
    sheet = Sheet(lesson_of(document, take, choices.tier), choices, within(progress, 0, 0.3))
    printout = sheet.printout()
    render = printout.as_svg if format_suffix(target) == ".svg" else printout.as_pdf
    content = render(within(progress, 0.3, 1))
    with written_bytes(target) as file:
        file.write(content)
    return [warning] if (warning := font_warning(sheet.texts())) else []


class Sheet:
    def __init__(self, lesson: Lesson, choices: SheetChoices, progress: Progress = silent) -> None:
        self._lesson, self._choices = lesson, choices
        steps, motion, described = _chosen_steps(lesson, choices.extent), _shown_motion(lesson), set()
        self.cards: list[Card] = []
        for number, step in enumerate(steps):
            progress(number / len(steps))
            movement = Movement(motion, step.start, step.end)
            heading = median(movement.headings[movement.stops].tolist())
            figures = Figures(
                movement, heading, choices.view, mirrored=choices.mirrored, pale=not step.is_reviewed
            )
            words = [f"♪ {line}" for line in lesson.words_in(step.start, step.end)]
            paragraphs = [
                text for text in step.paragraphs(notes=choices.notes) if (step.code, text) not in described
            ]
            described |= {(step.code, text) for text in paragraphs if text != step.note}
            self.cards.append(Card(number + 1, step, movement, figures, words + paragraphs))

    def printout(self) -> Printout:
        title, credited = self._lesson.title, credits_of(self._lesson.take)
        blocks = [*_paragraph(title, 20), *self._overview(), *card_blocks(self.cards)]
        if credited:
            blocks += _paragraph("\n" + "   ".join(self._credits()), 8, FAINT)
        footer = "   ".join(filter(None, [title, credited.get("performer"), credited.get("rights")]))
        return Printout(title, blocks, footer, self._choices.paper)

    def texts(self) -> Iterator[str]:
        yield from (self._lesson.title, self._lesson.score, *self._credits(), *self._legend())
        for card in self.cards:
            yield from (card.title, *card.text)

    def _overview(self) -> Iterator[Block]:
        """The facts and the legend, beside the opening pose and the floor plan where the steps run on."""
        first, choices = self.cards[0].movement, self._choices
        opening = Figures(first, first.headings[0], choices.view, mirrored=choices.mirrored, pale=False)
        is_sequence = choices.extent != Extent.CODES
        has_plan = is_sequence and any(card.movement.has_footwork for card in self.cards)
        width = WIDTH - is_sequence * _START - has_plan * _PLAN
        facts = _paragraph("\n".join(self._facts()), TEXT, INK, width - 8)
        legend = _paragraph(" ".join(self._legend()), 8, FAINT, width - 8)

        def paint(pen: Pen) -> None:
            opening.paint(pen, QRectF(0, -LINE, _START, FIGURE), 0)
            pen.write(QRectF(0, FIGURE - LINE - 2, _START, LINE), tr("To begin"), 9, side=CENTRE)
            if has_plan:
                paint_path(pen, QRectF(_START, 0, _PLAN, FIGURE), [card.movement for card in self.cards])

        yield from (*_paragraph(self._lesson.score, TEXT + 1), _SPACE)
        yield side_by_side([[*facts, _SPACE, *legend], [Block(FIGURE, paint)] * is_sequence], width)

    def _facts(self) -> Iterator[str]:
        lesson, steps = self._lesson, tuple(card.step for card in self.cards)
        if self._choices.extent == Extent.CODES:
            yield tr("One example of each step")
        elif self._choices.extent == Extent.TURN and lesson.turns:
            for turn in lesson.typical_turns():
                place = tr(
                    "Turn {number} of {count}", number=lesson.turns.index(turn) + 1, count=len(lesson.turns)
                )
                yield f"{place}   {self._times(turn)}"
        else:
            yield self._times(steps)
        yield tr("Steps: {count}", count=len(steps))
        if lesson.pulse:
            yield tr("{bpm:.0f} counts a minute", bpm=lesson.pulse.bpm)

    def _times(self, steps: Sequence[Step]) -> str:
        fps = self._lesson.take.motion.fps
        return f"{clock_text(steps[0].start / fps, 1)} – {clock_text(steps[-1].end / fps, 1)}"

    def _legend(self) -> Iterator[str]:
        yield tr(_SEEN[self._choices.view])
        if self._choices.mirrored:
            yield tr("The figures are mirrored; the footprints are as you will dance them.")
        yield tr("Blue is the dancer's left, and orange the right.")
        if self.cards[0].movement.body.is_human:
            yield tr("Solid arrows are the hands, and dashed ones the feet.")
        if any(card.movement.has_footwork for card in self.cards):
            yield tr(
                "On each floor plan you begin facing up the page. The left footprint is hollow, "
                "grey ones are where you stand, and the numbers give the order."
            )
        if not all(card.step.is_reviewed for card in self.cards):
            yield tr("A pale step in a dashed frame is the studio's guess, which nobody has reviewed.")

    def _credits(self) -> list[str]:
        return [f"{field_title(key)}: {value}" for key, value in credits_of(self._lesson.take).items()]


def _chosen_steps(lesson: Lesson, extent: Extent | Stretch) -> Sequence[Step]:
    steps = lesson.steps
    if isinstance(extent, tuple):
        start, end = checked_stretch(lesson.take, extent)
        touched = tuple(step for step in steps if step.start < end and start < step.end)
        steps = tuple(step for step in touched if start <= (step.start + step.end) // 2 < end) or touched
    if not steps:
        raise BuyofuError(tr("There are no segments to export."))
    if extent == Extent.CODES:
        return lesson.examples()
    if extent == Extent.TURN and lesson.turns:
        return [step for turn in lesson.typical_turns() for step in turn]
    return steps


def _shown_motion(lesson: Lesson) -> Motion:
    """The dancer, or the hand alone where the tier is about one."""
    motion, side = lesson.take.motion, HAND_SIDES.get(lesson.part)
    return hand_motion(motion, side) if side and has_hand(motion, side) else motion


def _paragraph(text: str, size: int, colour: QColor = INK, width: float = WIDTH) -> list[Block]:
    return [line_block(line, size, colour) for line in wrapped(text, size, width)]
