"""The picture that a video shows at any second. Only two frames are ever held."""

from collections.abc import Iterator
from pathlib import Path

import av
import numpy as np

from buyofu_studio.errors import FileError
from buyofu_studio.formats.media.opening import explained, frames_from, open_media, video_track
from buyofu_studio.i18n import tr
from buyofu_studio.numerics.arrays import Bytes

_WORTH_A_SEEK = 2.0  # seconds ahead
_ROUNDING = 0.001  # many files keep time in milliseconds


class Pictures:
    """For one thread at a time."""

    def __init__(self, path: Path) -> None:
        with explained(path):
            self._path, self._container = path, open_media(path)
        if (track := video_track(self._container)) is None:
            self.close()
            raise FileError(path, tr("there is no video in this file"))
        self._track, track.codec_context.thread_type = track, "AUTO"
        self._frames: Iterator[tuple[float, av.VideoFrame]] = iter(())
        self._shown: tuple[float, av.VideoFrame] | None = None
        self._next: tuple[float, av.VideoFrame] | None = None

    def close(self) -> None:
        self._container.close()

    def at(self, second: float, width: int, height: int) -> Bytes | None:
        """(rows, columns, 3) red, green and blue: upright, and shrunk if need be to fit the size given."""
        second += _ROUNDING
        with explained(self._path):
            if not (self._shown and 0 <= second - self._shown[0] < _WORTH_A_SEEK):
                self._frames = frames_from(self._container, self._track, second)
                self._shown, self._next = next(self._frames, None), next(self._frames, None)
            while self._next and self._next[0] <= second:
                self._shown, self._next = self._next, next(self._frames, None)
            return self._fitted(self._shown[1], width, height) if self._shown else None

    def _fitted(self, frame: av.VideoFrame, width: int, height: int) -> Bytes:
        turns = round(frame.rotation / 90)  # a phone held upright
        if turns % 2:
            width, height = height, width
        true_width = frame.width * float(self._track.sample_aspect_ratio or 1)  # a tape's pixels are oblong
        scale = min(width / true_width, height / frame.height, 1)
        width, height = max(round(true_width * scale), 2), max(round(frame.height * scale), 2)
        pixels = frame.to_ndarray(width=width, height=height, format="rgb24", interpolation="AREA")
        return np.ascontiguousarray(np.rot90(pixels, turns), np.uint8)
