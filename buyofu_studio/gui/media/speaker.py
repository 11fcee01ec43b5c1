"""Sound that chases a clock: it is told where the clock is, and jumps there whenever it has strayed."""

import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, repeat
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, QThread, Signal

from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.media.backend import list_devices_again, sound_problem
from buyofu_studio.i18n import tr
from buyofu_studio.numerics.arrays import Floats

_LATENCY = 0.05  # seconds, as are the next three
_TOLERANCE = 0.06
_WORTH_A_SEEK = 1.0
_LINGER = 2.0  # a device is slow to open, so it stays open between one snatch and the next
_PIECE = 512  # samples
_SNATCH_PIECES = 10
_SILENCE = np.zeros((_PIECE, 2), np.float32)


@dataclass(frozen=True)
class _Cue:
    path: Path
    second: float
    speed: float = 1.0
    given: float = field(default_factory=time.monotonic)


class Speaker(QThread):
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._cue: _Cue | None = None
        self._snatch: _Cue | None = None
        self._woken = threading.Event()
        self._is_off = False

    def follow(self, path: Path, second: float, speed: float) -> None:
        self._cue, self._snatch = _Cue(path, second, speed), None
        self._wake()

    def snatch(self, path: Path, second: float) -> None:
        """A moment of sound, for finding a place by ear."""
        self._cue, self._snatch = None, _Cue(path, second)
        self._wake()

    def hush(self) -> None:
        self._cue = self._snatch = None

    def try_again(self) -> None:
        """After a failure it stays silent until this is called."""
        self._is_off = False

    def shut_down(self) -> None:
        self._is_off = True
        self.hush()
        self.requestInterruption()
        self._woken.set()
        self.wait()

    def run(self) -> None:
        try:
            while not self.isInterruptionRequested():
                self._woken.wait()
                if not self.isInterruptionRequested():
                    list_devices_again()  # a speaker may have been connected, or chosen, since
                    if problem := sound_problem():
                        raise BuyofuError(problem)
                    self._play()
        except BuyofuError as error:
            self._is_off = True
            self.failed.emit(str(error))

    def _wake(self) -> None:
        if not self._is_off:
            self._woken.set()
            self.start()

    def _play(self) -> None:
        import sounddevice

        from buyofu_studio.formats.media.sound import RATE

        try:
            with sounddevice.OutputStream(RATE, channels=2, dtype="float32", latency=_LATENCY) as out:
                for piece in self._programme(out.latency):
                    out.write(piece)
        except sounddevice.PortAudioError as error:
            raise BuyofuError(tr("The sound device cannot be used ({cause}).", cause=error)) from error

    def _programme(self, latency: float) -> Iterator[Floats]:
        # Once the device's buffer is full, whatever is written is heard `latency` later.
        from buyofu_studio.formats.media.sound import RATE

        yield from repeat(_SILENCE, round(latency * RATE / _PIECE))
        last_sound = time.monotonic()
        while time.monotonic() - last_sound < _LINGER and not self.isInterruptionRequested():
            self._woken.clear()
            if snatch := self._snatch:
                self._snatch = None
                yield from islice(_pieces(snatch.path, snatch.second, 1), _SNATCH_PIECES)
            elif self._cue:
                yield from self._chase(latency)
            else:
                yield _SILENCE
                continue
            last_sound = time.monotonic()

    def _chase(self, latency: float) -> Iterator[Floats]:
        from buyofu_studio.formats.media.sound import RATE

        pieces: Iterator[Floats] = iter(())
        playing, position, is_catching_up = None, 0.0, False
        while cue := self._cue:
            due = cue.second + (time.monotonic() - cue.given + latency) * cue.speed
            late, tolerance = (due - position) / cue.speed, _TOLERANCE / min(cue.speed, 1)
            if playing != (cue.path, cue.speed) or not -tolerance < late < _WORTH_A_SEEK:
                playing, position, late = (cue.path, cue.speed), due, 0
                pieces = _pieces(cue.path, due, cue.speed)
            piece = next(pieces)
            position += len(piece) / RATE * cue.speed
            # Skipping, since another seek would be as slow as the one that made us late.
            is_catching_up = late > (0 if is_catching_up else tolerance)
            if not is_catching_up:
                yield piece


def _pieces(path: Path, second: float, speed: float) -> Iterator[Floats]:
    from buyofu_studio.formats.media.sound import at_speed, blocks_from

    for block in at_speed(blocks_from(path, second), speed):
        yield from (block[start : start + _PIECE] for start in range(0, len(block), _PIECE))
