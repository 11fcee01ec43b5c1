"""The teaching sheet, against what the demo's choreography says was danced."""

from dataclasses import replace
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage

from buyofu_studio import read_motion
from buyofu_studio.demo.janken import janken
from buyofu_studio.drawing.choices import Extent, Paper, SheetChoices, View
from buyofu_studio.drawing.sheet.figures import Figures, side_ink
from buyofu_studio.drawing.sheet.floor_plan import paint_footwork
from buyofu_studio.drawing.sheet.movement import Movement
from buyofu_studio.drawing.sheet.paper import Pen
from buyofu_studio.drawing.sheet.teaching_sheet import export_sheet
from buyofu_studio.errors import BuyofuError
from buyofu_studio.i18n import use_language
from buyofu_studio.notation.cycles import Cycle
from buyofu_studio.project.commands.codes import describe_codes, rename_code
from buyofu_studio.project.items.cycles import set_cycles
from tests.drawing.lessons import TOLD, WORDS, blue_lead, prepared
from tests.gui.driver import pixels
from tests.support import dancers, demo_document, document_with, short_motion

pytestmark = pytest.mark.usefixtures("qapp")
BOX = QRectF(0, 0, 170, 170)


def movement_of(number):
    return Movement(dancers()[0].motion, *dancers()[0].steps[number][:2])


def painted(paint):
    image = QImage(680, 680, QImage.Format.Format_RGB32)
    image.fill(0xFFFFFF)
    pen = Pen(image)
    with pen:
        pen.scale(4, 4)
        paint(pen)
    return pixels(image)


def figure(movement, since=None, view=View.FRONT, mirrored=False, pale=False):
    stop = movement.stops[-1]
    figures = Figures(movement, movement.headings[stop], view, mirrored=mirrored, pale=pale)
    return painted(lambda pen: figures.paint(pen, BOX, stop, since))


def inked(image, side):
    """The rows and the columns that are in the ink of that side's arrows and footprints."""
    return np.nonzero(abs(image - side_ink(side).getRgb()[:3]).max(axis=2) <= 1)


@pytest.fixture
def pages(tmp_path):
    def printed(document, **choices):
        assert export_sheet(document, 1, tmp_path / "譜.pdf", SheetChoices(**choices)) == []
        return [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "譜.pdf").pages]

    return printed


def test_the_figures_are_at_the_stops():
    """Shouldering, gazing and opening are two moves each, and digging and pushing four."""
    assert [len(movement_of(number).stops) for number in range(6, 11)] == [4, 2, 2, 4, 2]
    shouldering = movement_of(7)
    beats = 4 * np.array(shouldering.stops) / len(shouldering.frames)
    assert beats == pytest.approx([1.85, 3.75], abs=0.3)


def test_standing_still_is_one_figure_and_no_footwork():
    still = Movement(short_motion().at(np.zeros(600), 60), 0, 600)
    assert (len(still.stops), still.has_footwork) == (1, False)


def test_the_footprints_are_in_the_order_and_the_direction_of_the_dance():
    for number, sides, onward in ((7, ["left", "right"], 1), (8, ["right", "left"], -1)):
        movement = movement_of(number)
        assert [fall.side for fall in movement.footfalls if fall.is_new] == sides
        image = painted(lambda pen, movement=movement: paint_footwork(pen, BOX, movement))
        (first_rows, _), (second_rows, _) = (inked(image, side) for side in sides)
        assert onward * (first_rows.mean() - second_rows.mean()) > 50
        assert inked(image, "left")[1].mean() < inked(image, "right")[1].mean()


@pytest.mark.parametrize("name", ["walk_feminine", "run_feminine", "run_masculine"])
def test_in_a_real_walk_or_run_the_feet_take_turns(data, name):
    motion = read_motion(next((data / "style").rglob(f"dataset-2_{name}_001.*")))
    sides = [fall.side for fall in Movement(motion, 0, len(motion)).footfalls if fall.is_new]
    assert len(sides) > 1.5 * motion.seconds
    assert all(one != other for one, other in pairwise(sides))


def test_arrows_show_where_hands_and_feet_came_from():
    opening = movement_of(10)
    bare, arrowed = figure(opening), figure(opening, since=opening.stops[0])
    assert not any(len(inked(bare, side)[0]) for side in ("left", "right"))
    (left_rows, left_columns), (right_rows, right_columns) = (
        inked(arrowed, side) for side in ("left", "right")
    )
    assert right_columns[right_rows < 500].mean() < 340 < left_columns.mean()
    assert right_rows.max() > 580 > left_rows.max()  # only the right foot steps


def test_the_figure_has_a_face_and_can_be_seen_from_behind_or_mirrored():
    clapping = movement_of(11)
    front, back, mirrored = (figure(clapping, **how) for how in ({}, {"view": View.BACK}, {"mirrored": True}))
    assert [np.sign(blue_lead(image)) for image in (front, back, mirrored)] == [1, -1, -1]
    is_dark = front.max(axis=2) < 90
    top = np.flatnonzero(is_dark.any(axis=1))[0]
    eyes = is_dark[top + 20 : top + 45, 300:350]
    assert 20 < eyes.sum() < 0.3 * (back.max(axis=2) < 90)[top + 20 : top + 45].sum()
    assert np.ptp(figure(clapping, pale=True), axis=2).mean() < 0.5 * np.ptp(front, axis=2).mean()


def test_the_sheet_is_one_turn_with_counts_words_notes_and_credits(pages):
    printed = pages(prepared())
    text = " ".join(printed)
    for number, (name, (reading, description)) in enumerate(TOLD.items()):
        assert f"{number + 1} {name} ({reading})" in text
        assert f"Counts {4 * number + 1}–{4 * number + 4}" in text
        assert text.count(description) == text.count(WORDS[number]) == 1
    assert "Turn 1 of 4" in text and ")×4" in text and "Keep the elbows low." in text
    assert text.count("Not yet reviewed") == 1
    assert "Performer: A synthetic dancer" in text and "Shelf 12" not in text
    for number, page in enumerate(printed, 1):
        assert page.endswith(f"May be copied for teaching {number} / {len(printed)}")


def test_a_dance_of_two_cycles_gets_a_turn_of_each(pages):
    document = document_with("ABABCDCDCD", short_motion(100))
    cycles = [Cycle(((40, 60), (60, 80), (80, 100))), Cycle(((0, 20), (20, 40)))]
    text = " ".join(pages(document.after(set_cycles(document, 1, cycles, marked=True))))
    assert all(part in text for part in ("Turn 1 of 5", "Turn 3 of 5", "Steps: 4", "2 B", "3 C", "4 D"))


def test_the_range_the_paper_and_the_language_can_be_chosen(pages, tmp_path):
    steps = dancers()[0].steps
    [page] = pages(prepared(), extent=(steps[1][0] - 9, steps[2][1] + 9), notes=False, paper=Paper.B5)
    assert "1 担いで" in page and "2 眺めて" in page and "Steps: 2" in page and "elbows" not in page
    assert list(PdfReader(tmp_path / "譜.pdf").pages[0].mediabox)[2:] == [516, 729]
    assert "Steps: 4" in pages(document_with("ABAC"))[0]
    use_language("ja")
    assert "振りの数: 3" in pages(document_with("ABAC"), extent=Extent.CODES)[0]
    with pytest.raises(BuyofuError):
        pages(demo_document(0))


def test_japanese_markup_and_a_very_long_note_stay_whole(pages, tmp_path):
    document, note = document_with("ABA"), "".join(f"足{number}を送る。" for number in range(900))
    document = document.after(rename_code(document, 1, "送り足 <b>"))
    document = document.after(describe_codes(document, [1], note=f"{note}\x07"))
    printed = pages(document)
    text = "".join(page.rpartition(" dance ")[0] for page in printed).replace(" ", "")
    assert (text.count("送り足<b>"), text.count(note)) == (2, 1)
    export_sheet(document, 1, tmp_path / "譜.svg", SheetChoices())
    assert "".join(ElementTree.parse(tmp_path / "譜.svg").getroot().itertext()).count("送り足 <b>") == 2


@pytest.mark.parametrize(
    "motion",
    [lambda: short_motion(1), lambda: janken().motion.cut(0, 90), lambda: replace(short_motion(9), fps=0.5)],
    ids=["one frame", "a hand", "a frame every two seconds"],
)
def test_any_take_can_be_printed(pages, motion):
    assert "1 A" in pages(document_with("A", motion()))[0]
