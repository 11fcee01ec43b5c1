"""The sound's waveform, and its lane on the timeline."""

import numpy as np
from PySide6.QtCore import QLineF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter

from buyofu_studio.drawing import theme
from buyofu_studio.formats.media.source import Source
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.timeline import painting
from buyofu_studio.gui.timeline.canvas import Canvas
from buyofu_studio.gui.timeline.viewport import GUTTER, Scale, Viewport
from buyofu_studio.gui.widgets.controls import plain_tip
from buyofu_studio.i18n import tr

_HEIGHT = 36


def paint_waveform(painter: QPainter, box: QRectF, source: Source, start: float, end: float) -> None:
    """Seconds `start` to `end` of the media across `box`. Where it has no sound, it is a flat line."""
    peaks, width = np.zeros(1) if source.peaks is None else source.peaks, int(box.width())
    edges = np.floor(np.linspace(start, end, width + 1) / source.seconds * len(peaks)).astype(int)
    columns = np.flatnonzero((edges[:-1] >= 0) & (edges[:-1] < len(peaks)))
    if not len(columns):
        return
    heights = np.maximum.reduceat(peaks[: edges[columns[-1] + 1] + 1], edges[columns]) * (
        box.height() / 2 - 2
    )
    middle = box.center().y()
    painter.setPen(theme.faded(theme.current().accent, 0.75))
    painter.drawLines(
        [
            QLineF(x, middle - height - 0.5, x, middle + height)
            for x, height in zip((box.left() + columns).tolist(), heights.tolist(), strict=True)
        ]
    )


class WaveformLane(Canvas):
    def __init__(self, session: Session, actions: Actions, viewport: Viewport) -> None:
        super().__init__(session)
        self._viewport, self._grid = viewport, actions["grid"]
        self._source: Source | None = None
        self._offset = 0.0
        self.setFixedHeight(_HEIGHT)
        self.setAccessibleName(tr("Waveform"))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addActions(
            [actions[name] for name in ("align_media", "media_beats", "mute_media", "detach_media")]
        )
        viewport.changed.connect(self.redraw)
        self._grid.toggled.connect(self.redraw)

    @property
    def scale(self) -> Scale:
        return self._viewport.scale(self.width())

    def show_sound(self, source: Source | None, offset: float) -> None:
        self._source, self._offset = source, offset
        self.setToolTip(plain_tip(str(source.path) if source else ""))
        self.setVisible(bool(source and source.has_sound))
        self.redraw()

    def paint_still(self, painter: QPainter, area: QRect) -> None:
        if self._source is None:
            return
        scale, fps = self.scale, self.session.clock.fps
        name = self.fontMetrics().elidedText(
            self._source.path.name, Qt.TextElideMode.ElideMiddle, GUTTER - 10
        )
        painter.setPen(QColor(theme.current().faint))
        painter.drawText(QRectF(4, 0, GUTTER, _HEIGHT), Qt.AlignmentFlag.AlignVCenter, name)
        box = QRectF(GUTTER, 0, self.width() - GUTTER, _HEIGHT)
        painter.setClipRect(area.intersected(box.toRect()))
        paint_waveform(
            painter, box, self._source, self._offset + scale.start / fps, self._offset + scale.end / fps
        )
        if self._grid.isChecked() and (pulse := self.session.pulse):
            painting.paint_beats(painter, box, scale, pulse, fps)

    def paint_over(self, painter: QPainter) -> None:
        """Only the playhead moves here."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.session.clock.seek(self.scale.frame(event.position().x()))
