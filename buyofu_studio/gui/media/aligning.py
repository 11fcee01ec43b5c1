"""Lining media up with a take, by finding in it the moment that the playhead is on."""

from PySide6.QtCore import QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QHideEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QDoubleSpinBox, QFormLayout, QWidget

from buyofu_studio.drawing import theme
from buyofu_studio.formats.media.source import Source
from buyofu_studio.gui.media.speaker import Speaker
from buyofu_studio.gui.media.video import VideoView
from buyofu_studio.gui.media.waveform import paint_waveform
from buyofu_studio.gui.session.clock import Clock
from buyofu_studio.gui.widgets.controls import STRETCH, button, column, label, named, row
from buyofu_studio.i18n import tr
from buyofu_studio.notation.clock_text import clock_text

_CLOSE_UP_SECONDS = 4.0
_TICKS_A_SECOND = 1000
_FURTHEST = 1e6  # seconds


class Scrubber(QWidget):
    """A waveform `span` seconds wide, which turns its page when the mark leaves it."""

    picked = Signal(float)
    stepped = Signal(int)

    def __init__(self, source: Source, span: float) -> None:
        super().__init__()
        self.source, self._span = source, min(span, source.seconds)
        self._start = self._mark = 0.0
        self.setMinimumSize(560, 48)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def mark(self, second: float) -> None:
        self._mark = second
        if not self._start <= second <= self._start + self._span:
            self._start = min(max(second - self._span / 2, 0), self.source.seconds - self._span)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.current().panel))
            paint_waveform(painter, QRectF(self.rect()), self.source, self._start, self._start + self._span)
            x = (self._mark - self._start) / self._span * self.width()
            painter.fillRect(QRectF(x - 1, 0, 2, self.height()), QColor(theme.current().playhead))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.picked.emit(self._start + min(max(event.position().x() / self.width(), 0), 1) * self._span)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self.stepped.emit(-1 if event.key() == Qt.Key.Key_Left else 1)
        else:
            super().keyPressEvent(event)


class Aligner(QWidget):
    def __init__(self, source: Source, offset: float, take_second: float, speaker: Speaker) -> None:
        super().__init__()
        self._source, self._take_second, self._speaker = source, take_second, speaker
        self._clock = Clock(self)  # the take's own stands still on the moment to be found
        self._clock.load(round(source.seconds * _TICKS_A_SECOND) + 1, _TICKS_A_SECOND)
        self.video = VideoView()
        self.video.load(source)
        self.whole = named(Scrubber(source, source.seconds), tr("The whole recording"))
        self.close_up = named(Scrubber(source, _CLOSE_UP_SECONDS), tr("Close-up"))
        step = 1 / (source.video_fps or 100)
        self.moment, self.offset = (
            QDoubleSpinBox(
                decimals=3, minimum=-_FURTHEST, maximum=_FURTHEST, singleStep=step, suffix=tr(" s")
            )
            for _ in range(2)
        )
        self._play = button(tr("Play"), self._play_or_pause)
        self._lay_out()
        for scrubber in (self.whole, self.close_up):
            scrubber.picked.connect(self._pick)
            scrubber.stepped.connect(lambda steps: self._pick(self.moment.value() + steps * step))
        self.moment.valueChanged.connect(self._pick)
        self.offset.valueChanged.connect(lambda offset: self._pick(offset + take_second))
        self._clock.moved.connect(self._follow_clock)
        self._clock.state_changed.connect(self._show_state)
        self._show(offset + take_second)
        QTimer.singleShot(0, self.close_up, self.close_up.setFocus)

    def show_peaks(self, source: Source) -> None:
        for scrubber in (self.whole, self.close_up):
            scrubber.source = source
            scrubber.update()

    def hideEvent(self, event: QHideEvent) -> None:
        self._clock.pause()
        if not event.spontaneous():
            self.video.shut_down()

    def _lay_out(self) -> None:
        task = tr(
            "The playhead is at {time} of the dance. Find the same moment here, such as a clap or a first "
            "step. The lower strip is a close-up, and the arrow keys move in small steps.",
            time=clock_text(self._take_second),
        )
        form = QFormLayout()
        form.addRow(tr("That moment is at"), self.moment)
        form.addRow(tr("So the dance begins at"), self.offset)
        self._play.setAutoDefault(False)
        controls = row(form, STRETCH, self._play)
        layout = column(label(task, wraps=True), self.video, self.whole, self.close_up, controls, spacing=8)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.video.setVisible(bool(self._source.video_fps))

    def _pick(self, second: float) -> None:
        self._clock.pause()
        self._show(second)
        if self._source.has_sound:
            self._speaker.snatch(self._source.path, second)

    def _play_or_pause(self) -> None:
        if self._clock.is_playing:
            self._clock.pause()
        else:
            self._clock.seek(self.moment.value() * _TICKS_A_SECOND)
            self._clock.play()

    def _follow_clock(self, tick: int) -> None:
        self._show(tick / _TICKS_A_SECOND)
        if self._source.has_sound and self._clock.is_playing:
            self._speaker.follow(self._source.path, tick / _TICKS_A_SECOND, 1)

    def _show_state(self) -> None:
        self._play.setText(tr("Pause") if self._clock.is_playing else tr("Play"))
        self._speaker.hush()

    def _show(self, second: float) -> None:
        for field, value in ((self.moment, second), (self.offset, second - self._take_second)):
            if abs(field.value() - value) > 1e-6:  # the field that is being typed in keeps its text
                field.blockSignals(True)
                field.setValue(value)
                field.blockSignals(False)
        self.video.go_to(second)
        self.whole.mark(second)
        self.close_up.mark(second)
