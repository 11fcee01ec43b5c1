"""Draws the manual's pictures of a lesson and a teaching sheet, from the demo, in each language."""

import tempfile
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage, QPainter

from buyofu_studio.drawing.choices import PageChoices, SheetChoices
from buyofu_studio.drawing.fonts import windowless_application
from buyofu_studio.drawing.lesson.contents import lesson_of
from buyofu_studio.drawing.lesson.page import export_page
from buyofu_studio.drawing.sheet.teaching_sheet import Sheet
from buyofu_studio.i18n import LANGUAGES, language, use_language
from buyofu_studio.project.commands.codes import describe_codes
from buyofu_studio.project.commands.takes import catalogue_takes
from buyofu_studio.project.items.blends import blend_setup
from tests.drawing.browser import Pupil, chromium
from tests.drawing.lessons import edited, prepared
from tests.support import dancers

IMAGES = Path(__file__).parents[2] / "docs" / "images"
GAP = 12
IN_JAPANESE = {
    "掘って": ("ほって", "右足を前に出し、すきを振り上げて二度掘ります。"),
    "担いで": ("かついで", "歩きながら、荷を左右の肩に担ぎます。"),
    "眺めて": ("ながめて", "二歩さがり、手をかざして月を見上げます。"),
    "押して": ("おして", "手を引いて、車を二度押します。"),
    "開いて": ("ひらいて", "低く手を寄せてから、大きく開きます。"),
    "手拍子": ("てびょうし", "足をそろえて、チョチョンがチョン。"),
}
CREDITS = {"dance": "盆踊り（デモ）", "performer": "人工データの踊り手", "rights": "稽古のための複製可"}


def demo():
    document = prepared()
    if language() == "ja":
        for name, (reading, description) in IN_JAPANESE.items():
            code = document.codes.named(name).id
            document = document.after(
                describe_codes(document, [code], reading=reading, description=description)
            )
        document = edited(document.after(catalogue_takes(document, {1: CREDITS})), 1, note="肘は低く。")
    return document


def in_a_row(images):
    width = sum(image.width() + GAP for image in images) + GAP
    whole = QImage(width, images[0].height() + 2 * GAP, QImage.Format.Format_RGB32)
    whole.fill(QColor("#c9c6be"))
    with QPainter(whole) as painter:
        for number, image in enumerate(images):
            painter.drawImage(GAP + number * (image.width() + GAP), GAP, image)
    return whole


def lesson(browser, folder):
    document, steps = demo(), dancers()[0].steps
    export_page(document, 1, folder / "lesson.html", PageChoices(blend=blend_setup(document)))
    pupil, shots = Pupil(browser, folder / "lesson.html"), []
    for step, taps, scroll in ((2, (), 0), (4, ("#behind", "#loop"), 150), (0, ("#front", "#mirror"), 520)):
        pupil.seek(steps[step][1] - 15)
        pupil.tap(*taps)
        pupil(f"document.activeElement.blur(), document.getElementById('notes').scrollTop = {scroll}")
        pupil.page.wait_for_timeout(1000)  # for the glow of a tap to fade
        shots.append(QImage.fromData(pupil.page.screenshot()))
    return in_a_row(shots)


def sheet():
    printout = Sheet(lesson_of(demo(), 1), SheetChoices()).printout()
    pages = (printout.picture(number, 1800) for number in range(len(printout.pages)))
    return in_a_row([page.scaledToHeight(900, Qt.TransformationMode.SmoothTransformation) for page in pages])


if __name__ == "__main__":
    windowless_application()
    with tempfile.TemporaryDirectory() as scratch, chromium() as started:
        for code in LANGUAGES:
            use_language(code)
            prepared.cache_clear()
            dancers.cache_clear()
            ending = "" if code == "en" else f"-{code}"
            lesson(started, Path(scratch)).save(str(IMAGES / f"lesson{ending}.png"))
            sheet().save(str(IMAGES / f"teaching-sheet{ending}.png"))
