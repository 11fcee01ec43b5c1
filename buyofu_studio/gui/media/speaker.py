"""Sound that chases a clock: it is told where the clock is, and jumps there whenever it has strayed."""

import math
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, QThread, Signal

from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.media import backend
from buyofu_studio.i18n import tr
from buyofu_studio.numerics.arrays import Floats

_LATENCY = 0.05  # seconds, as are the others
_TOLERANCE = 0.06
_SNATCH = 0.12
_PIECE = 512  # samples


@dataclass(frozen=True)
class _Cue:
    path: Path
    second: float
    speed: float
    lasts: float
    given: float = field(default_factory=time.monotonic)

    @property
    def age(self) -> float:
        return time.monotonic() - self.given


class Speaker(QThread):
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._cue: _Cue | None = None
        self._cued = threading.Event()
        self._is_off = False

    def follow(self, path: Path, second: float, speed: float) -> None:
        self._give(_Cue(path, second, speed, math.inf))

    def snatch(self, path: Path, second: float) -> None:
        """A moment of sound, for finding a place by ear."""
        self._give(_Cue(path, second, 1, _SNATCH))

    def hush(self) -> None:
        self._cue = None

    def try_again(self) -> None:
        """After a failure it stays silent until this is called."""
        self._is_off = False

    def shut_down(self) -> None:
        self._is_off, self._cue = True, None
        self.requestInterruption()
        self._cued.set()
        self.wait()

    def run(self) -> None:
        try:
            if problem := backend.sound_problem():
                raise BuyofuError(problem)
            while not self.isInterruptionRequested():
                self._cued.clear()
                if self._live_cue():
                    self._play()
                elif not self.isInterruptionRequested():
                    self._cued.wait()
        except BuyofuError as error:
            self._is_off = True
            self.failed.emit(str(error))

    def _give(self, cue: _Cue) -> None:
        if not self._is_off:
            self._cue = cue
            self._cued.set()
            self.start()

    def _live_cue(self) -> _Cue | None:
        cue = self._cue
        return cue if cue and cue.age < cue.lasts else None

    def _play(self) -> None:
        device = import_module("sounddevice")
        try:
            with device.OutputStream(
                backend.sound.RATE, channels=2, dtype="float32", latency=_LATENCY
            ) as out:
                self._feed(out)
        except device.PortAudioError as error:
            raise BuyofuError(tr("The sound device cannot be used ({cause}).", cause=error)) from error

    def _feed(self, out: Any) -> None:  # noqa: ANN401
        # Once the device's buffer is full, whatever is written is heard `out.latency` later.
        out.write(np.zeros((out.write_available, 2), np.float32))
        pieces: Iterator[Floats] = iter(())
        playing, position = None, 0.0
        while cue := self._live_cue():
            is_snatch = cue.lasts == _SNATCH
            due = cue.second + (cue.age + (0 if is_snatch else out.latency)) * cue.speed
            if playing != (cue.path, cue.speed) or abs(due - position) > _TOLERANCE * max(cue.speed, 1):
                playing, position, pieces = (cue.path, cue.speed), due, _pieces(cue.path, due, cue.speed)
            piece = next(pieces)
            out.write(piece)
            position += len(piece) / backend.sound.RATE * cue.speed


def _pieces(path: Path, second: float, speed: float) -> Iterator[Floats]:
    for block in backend.sound.at_speed(backend.sound.blocks_from(path, second), speed):
        yield from (block[start : start + _PIECE] for start in range(0, len(block), _PIECE))
