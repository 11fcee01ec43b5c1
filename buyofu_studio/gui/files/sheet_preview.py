"""The teaching sheet as it will be printed, a page at a time."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from buyofu_studio.drawing import theme
from buyofu_studio.drawing.choices import SheetChoices
from buyofu_studio.drawing.lesson.contents import Lesson
from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.session.jobs import Job, Jobs
from buyofu_studio.gui.widgets.controls import button, column, label, row
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress

if TYPE_CHECKING:
    from buyofu_studio.drawing.sheet.paper import Printout

_HEIGHT = 1400  # pixels: enough for a dialog that fills a screen


class _Page(QWidget):
    def __init__(self) -> None:
        super().__init__(accessibleName=tr("Preview of the page"))
        self.image: QImage | None = None
        self.setMinimumSize(300, 300)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.current().line))
            if self.image:
                sharpness, room = self.devicePixelRatioF(), QSizeF(self.size()) - QSizeF(12, 12)
                shown = self.image.scaled(
                    (room * sharpness).toSize(),
                    Qt.AspectRatioMode.KeepAspectRatio,
                    Qt.TransformationMode.SmoothTransformation,
                )
                shown.setDevicePixelRatio(sharpness)
                place = QRectF(shown.rect().topLeft(), shown.deviceIndependentSize())
                place.moveCenter(QRectF(self.rect()).center())
                painter.drawImage(place.topLeft().toPoint(), shown)


class SheetPreview(QWidget):
    def __init__(self, jobs: Jobs, lesson: Lesson) -> None:
        super().__init__()
        self._jobs, self._lesson = jobs, lesson
        self._printout: Printout | None = None
        self._number = 0
        self.page, self.status = _Page(), label(wraps=True)
        self.status.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.previous = button(tr("Previous page"), lambda: self._turn(-1))
        self.next = button(tr("Next page"), lambda: self._turn(1))
        pages = row(self.previous, self.status, self.next)
        pages.setStretchFactor(self.status, 1)
        layout = column(self.page, pages)
        layout.setStretchFactor(self.page, 1)
        self.setLayout(layout)

    def show_sheet(self, choices: SheetChoices) -> None:
        lesson = self._lesson

        def work(progress: Progress) -> "tuple[Printout, QImage] | str":
            from buyofu_studio.drawing.sheet.teaching_sheet import Sheet

            try:
                printout = Sheet(lesson, choices, progress).printout()
            except BuyofuError as error:
                return str(error)
            return printout, printout.picture(0, _HEIGHT)

        self._printout, self._number = None, 0
        self._tell(tr("Drawing the page…"))
        self._jobs.submit(Job("", work, self._receive, key=SheetPreview), urgent=True)

    def abandon(self) -> None:
        """The dialog has closed: a job that does nothing takes the place of any that is drawing."""
        self._jobs.submit(Job("", lambda _: None, lambda _: None, key=SheetPreview))

    def _turn(self, by: int) -> None:
        if (printout := self._printout) and 0 <= (number := self._number + by) < len(printout.pages):
            self._number = number
            job = Job(
                "", lambda _: (printout, printout.picture(number, _HEIGHT)), self._receive, SheetPreview
            )
            self._jobs.submit(job, urgent=True)

    def _receive(self, outcome: "tuple[Printout, QImage] | str") -> None:
        if isinstance(outcome, str):
            self.page.image = None
            self._tell(outcome)
        else:
            self._printout, self.page.image = outcome
            self._tell(tr("Page {number} of {count}", number=self._number + 1, count=len(outcome[0].pages)))
        self.page.update()

    def _tell(self, text: str) -> None:
        self.status.setText(text)
        self.previous.setEnabled(self._number > 0)
        self.next.setEnabled(bool(self._printout and self._number + 1 < len(self._printout.pages)))
