"""Which frames the timeline shows, and where on the screen."""

from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

GUTTER = 104  # pixels for the lanes' names
_FEWEST_FRAMES = 12


@dataclass(frozen=True)
class Scale:
    """Frames `start` to `end` across a widget `width` pixels wide, to the right of the gutter."""

    start: float
    end: float
    width: int

    @property
    def pixels_per_frame(self) -> float:
        return max(self.width - GUTTER, 1) / (self.end - self.start)

    def x(self, frame: float) -> float:
        return GUTTER + (frame - self.start) * self.pixels_per_frame

    def frame(self, x: float) -> float:
        return self.start + (x - GUTTER) / self.pixels_per_frame


class Viewport(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.frame_count = 1
        self.start, self.span = 0.0, 1.0

    def scale(self, width: int) -> Scale:
        return Scale(self.start, self.start + self.span, width)

    def show(self, start: float, span: float) -> None:
        span = min(max(span, _FEWEST_FRAMES), self.frame_count)
        shown = (min(max(start, 0), self.frame_count - span), span)
        if shown != (self.start, self.span):
            self.start, self.span = shown
            self.changed.emit()

    def zoom(self, factor: float, around: float) -> None:
        """Frame `around` stays where it is on the screen."""
        span = min(max(self.span / factor, _FEWEST_FRAMES), self.frame_count)
        self.show(around - (around - self.start) * span / self.span, span)

    def reveal(self, start: float, end: float) -> None:
        """Turn the page if these frames are out of view."""
        if start < self.start or min(end, start + 0.9 * self.span) > self.start + self.span:
            self.show(start - 0.08 * self.span, self.span)
