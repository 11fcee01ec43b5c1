"""A widget that shows a video at whatever second it is told. It decodes in the background."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from buyofu_studio.drawing import theme
from buyofu_studio.formats.media.source import Source
from buyofu_studio.gui.session.jobs import Job, Jobs
from buyofu_studio.i18n import tr

if TYPE_CHECKING:
    from buyofu_studio.formats.media.pictures import Pictures


class _Reel:
    """One file's decoder, opened by the first job that needs it."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._pictures: Pictures | None = None

    def image(self, second: float, size: QSize) -> QImage | None:
        from buyofu_studio.formats.media.pictures import Pictures

        if not 0 <= second < self.source.seconds:
            return None
        self._pictures = self._pictures or Pictures(self.source.path)
        if (pixels := self._pictures.at(second, size.width(), size.height())) is None:
            return None
        height, width, _ = pixels.shape
        image = QImage(pixels.data, width, height, pixels.strides[0], QImage.Format.Format_RGB888)
        return image.convertToFormat(QImage.Format.Format_RGB32)


class VideoView(QWidget):
    """One picture is asked for at a time, always the latest, so a slow computer skips frames."""

    failed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._jobs = Jobs(self)
        self._reel: _Reel | None = None
        self._second = 0.0
        self._asked: tuple[_Reel, float, QSize] | None = None
        self._image: QImage | None = None
        self._jobs.busy_changed.connect(self._fetch)
        self._jobs.failed.connect(self._give_up)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName(tr("Video"))
        self.setMinimumSize(160, 120)

    @property
    def is_busy(self) -> bool:
        return self._jobs.is_busy

    def sizeHint(self) -> QSize:
        return QSize(360, 270)

    def load(self, source: Source | None) -> None:
        self._jobs.cancel_all()
        self._reel, self._asked = _Reel(source) if source and source.video_fps else None, None
        self._show(None)

    def go_to(self, second: float) -> None:
        self._second = second
        self._fetch()

    def shut_down(self) -> None:
        self._jobs.shut_down()
        self.load(None)

    def showEvent(self, event: QShowEvent) -> None:
        self._fetch()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fetch()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.current().sky))
            if self._image:
                box = QRect(self.rect())
                box.setSize(self._image.size().scaled(self.size(), Qt.AspectRatioMode.KeepAspectRatio))
                box.moveCenter(self.rect().center())
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                painter.drawImage(box, self._image)
            elif self._reel and not 0 <= self._second < self._reel.source.seconds:
                painter.setPen(QColor(theme.current().faint))
                text = tr("The video has not begun.") if self._second < 0 else tr("The video has ended.")
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, text)

    def _fetch(self) -> None:
        reel, second, size = self._reel, self._second, self.size() * self.devicePixelRatioF()
        if reel and self.isVisible() and not self._jobs.is_busy and self._asked != (reel, second, size):
            self._asked = (reel, second, size)
            self._jobs.submit(Job("", lambda _: reel.image(second, size), self._show))

    def _show(self, image: QImage | None) -> None:
        self._image = image
        self.update()

    def _give_up(self, message: str) -> None:
        self.load(None)
        self.failed.emit(message)
