"""The one clock that everything on screen follows."""

from collections.abc import Callable

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal

_TICK_MS = 16

SPEEDS = (0.1, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 4.0)


class Clock(QObject):
    """Plays by the time that has really passed, so a slow computer drops frames and keeps the tempo."""

    moved = Signal(int)
    crept = Signal()  # moved, but within one frame
    state_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.frame_count, self.fps = 1, 30.0
        self.speed = 1.0
        self.loops = False
        self.passage: tuple[int, int] | None = None  # the frames to play or loop, in place of the whole take
        self.pace: Callable[[float], float] | None = None  # a further factor of speed, by frame
        self._position = 0.0
        self._since_tick = QElapsedTimer()
        self._timer = QTimer(self, interval=_TICK_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)

    @property
    def frame(self) -> int:
        return int(self._position)

    @property
    def position(self) -> float:
        return self._position

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    def load(self, frame_count: int, fps: float) -> None:
        self.pause()
        self.frame_count, self.fps, self._position = frame_count, fps, 0.0

    def seek(self, frame: float) -> None:
        before, self._position = self._position, float(min(max(frame, 0), self.frame_count - 0.001))
        if self.frame != int(before):
            self.moved.emit(self.frame)
        elif self._position != before:
            self.crept.emit()

    def play(self, passage: tuple[int, int] | None = None) -> None:
        self.passage = passage
        start, end = self._limits
        if not start <= self.frame < end - 1:
            self.seek(start)
        self._since_tick.start()
        self._timer.start()
        self.state_changed.emit()

    def pause(self) -> None:
        self._timer.stop()
        self.passage = None
        self.state_changed.emit()

    def set_speed(self, speed: float) -> None:
        self.speed = speed
        self.state_changed.emit()

    def advance(self, seconds: float) -> None:
        start, end = self._limits
        position = self._position + seconds * self.fps * self.speed * (
            self.pace(self._position) if self.pace else 1
        )
        if position < end:
            self.seek(position)
        elif self.loops:
            self.seek(start + (position - start) % (end - start))
        else:
            self.seek(end - 1)
            self.pause()

    @property
    def _limits(self) -> tuple[int, int]:
        return self.passage or (0, self.frame_count)

    def _tick(self) -> None:
        nanoseconds = self._since_tick.nsecsElapsed()  # whole milliseconds would lose 2% of the tempo
        self._since_tick.start()
        self.advance(nanoseconds / 1e9)
