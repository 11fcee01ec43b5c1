"""A map of which moments of the take resemble which. A click plays both."""

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from buyofu_studio.drawing import theme
from buyofu_studio.drawing.stage.scene import prepared
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.stage.preview import Preview
from buyofu_studio.gui.widgets.controls import column, label, named
from buyofu_studio.gui.widgets.lazy_panel import LazyPanel
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress

if TYPE_CHECKING:
    from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent

_MOST_MOMENTS = 900
_BEFORE, _AFTER = 0.5, 2.5  # seconds that are played around a moment
_ALIKE, _UNLIKE = 0.1, 1.0  # the distances at the two ends of the colours


class MapPanel(LazyPanel):
    """Time runs across and down. A repeat is a line beside the diagonal, and a held figure is a square."""

    def __init__(self, session: Session) -> None:
        super().__init__(session.tier_changed, session.restyled)
        self._session = session
        self._subject: tuple[Motion, str] | None = None
        self.preview = Preview(session)
        words = tr(
            "Lines beside the diagonal are repeats. Click anywhere to see both moments danced together."
        )
        self._layout = column(label(words, "faint", wraps=True), self.preview)
        self.setLayout(self._layout)
        self._is_built = False

    def refresh(self) -> None:
        if not self._is_built:
            self._build()
        self._recolour()
        session, part = self._session, self._session.part
        subject = (session.take.motion, part) if session.take else None
        if subject == self._subject:
            return
        self._subject = subject
        self.image.clear()
        self._spot.clear()
        self.preview.show_motion(None, [])
        if subject is None:
            return

        def work(progress: Progress) -> Floats:
            from buyofu_studio.similarity.self_similarity import map_of
            from buyofu_studio.similarity.traces import trace_of

            return map_of(trace_of(subject[0], part, progress=progress), _MOST_MOMENTS)

        def show(apart: Floats) -> None:
            seconds = subject[0].seconds
            self.image.setImage(apart, levels=(_ALIKE, _UNLIKE), rect=QRectF(0, 0, seconds, seconds))
            self.plot.getViewBox().setLimits(xMin=0, yMin=0, xMax=seconds, yMax=seconds)
            self.plot.setRange(xRange=(0, seconds), yRange=(0, seconds), padding=0)

        session.quiet_jobs.submit(Job("", work, show, key="map"))

    def _build(self) -> None:
        """Not before the map is first looked at: pyqtgraph's widgets would slow the start."""
        import pyqtgraph

        self.plot = named(pyqtgraph.PlotWidget(enableMenu=False), tr("Map of resemblance"))
        self.image, self._spot = pyqtgraph.ImageItem(), pyqtgraph.ScatterPlotItem(size=13, brush=None)
        self.plot.addItem(self.image)
        self.plot.addItem(self._spot)
        self.plot.invertY(True)
        self.plot.hideButtons()
        self.plot.setMinimumHeight(140)
        self.plot.scene().contextMenu.pop().setParent(None)  # pyqtgraph's own "Export...", in English only
        self.plot.scene().sigMouseClicked.connect(self._click)
        self._layout.insertWidget(0, self.plot, 1)
        self._is_built = True

    def _recolour(self) -> None:
        colours = theme.current()
        ends = [(end.red(), end.green(), end.blue()) for end in map(QColor, (colours.accent, colours.panel))]
        self.image.setLookupTable(np.linspace(ends[0], ends[1], 256).astype(np.uint8))
        self._spot.setPen(colours.playhead, width=2)
        self.plot.setBackground(colours.window)
        for side in ("left", "bottom"):
            self.plot.getAxis(side).setPen(colours.line)
            self.plot.getAxis(side).setTextPen(colours.faint)

    def _click(self, event: "MouseClickEvent") -> None:
        point: QPointF = self.plot.getViewBox().mapSceneToView(event.scenePos())
        if self._subject and all(0 <= second <= self._subject[0].seconds for second in point.toTuple()):
            self._play_both(self._subject[0], *sorted(point.toTuple()))
            self._spot.setData([point.x()], [point.y()])

    def _play_both(self, motion: Motion, earlier: float, later: float) -> None:
        before, after = min(_BEFORE, earlier), min(_AFTER, motion.seconds - later)
        frames = max(round((before + after) * motion.fps), 1)
        starts = [
            min(round((second - before) * motion.fps), len(motion) - frames) for second in (earlier, later)
        ]
        caption = tr(
            "{earlier} on the left, {later} on the right",
            earlier=clock_text(earlier, 1),
            later=clock_text(later, 1),
        )

        def work(progress: Progress) -> list[Motion]:
            return [prepared(motion.cut(max(start, 0), start + frames)) for start in starts]

        def play(both: list[Motion]) -> None:
            if self._subject and self._subject[0] is motion:
                self.preview.show_motion(both[1], [(0, caption)], companion=both[0])
                self.preview.clock.seek(0)
                self.preview.clock.play()

        self._session.quiet_jobs.submit(Job("", work, play, key="both moments"), urgent=True)
