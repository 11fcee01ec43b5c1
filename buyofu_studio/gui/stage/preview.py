"""A motion that is not a take yet, played on the stage by a small transport of its own."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QSlider, QToolButton, QWidget

from buyofu_studio.drawing.stage.framing import Framing, framing_of
from buyofu_studio.drawing.stage.scene import Scene, scene_of
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.clock import Clock
from buyofu_studio.gui.session.show import Viewing
from buyofu_studio.gui.widgets import appearance
from buyofu_studio.gui.widgets.controls import label, named, row
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.figure.solids import shifted
from buyofu_studio.notation.clock_text import clock_text

_ASIDE = 0.45  # body heights


class Preview(QWidget):
    """It has the stage for as long as it is in sight and has a motion."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.clock, self.framing = Clock(self), Framing()
        self.clock.loops = True
        self.motion: Motion | None = None
        self._companion: Motion | None = None
        self._captions: list[tuple[int, str]] = []
        self._play = named(QToolButton(), tr("Play or pause the preview"))
        self._play.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._play.clicked.connect(lambda: self.clock.pause() if self.clock.is_playing else self.clock.play())
        self._slider = named(QSlider(Qt.Orientation.Horizontal), tr("Preview position"))
        self._slider.valueChanged.connect(self.clock.seek)
        self._time = label(role="faint")
        self._time.setFixedSize(self.fontMetrics().horizontalAdvance("00:00.0 "), 24)
        self.setLayout(row(self._play, self._slider, self._time, spacing=8))
        self.clock.moved.connect(self._show_frame)
        for signal in (self.clock.state_changed, session.restyled):
            signal.connect(
                lambda: self._play.setIcon(appearance.icon("pause" if self.clock.is_playing else "play"))
            )
        self.setEnabled(False)

    @property
    def caption(self) -> str:
        return next((text for start, text in reversed(self._captions) if start <= self.clock.frame), "")

    def scene(self, viewing: Viewing) -> Scene:
        assert self.motion is not None
        scene = scene_of(self.motion, self.clock.frame, trails=viewing.trails, hand=viewing.hand)
        if self._companion is None:
            return scene
        frame = int(self.clock.frame / self.clock.fps * self._companion.fps) % len(self._companion)
        other, aside = scene_of(self._companion, frame, trails=viewing.trails), _ASIDE * viewing.rightward
        companion = shifted(other.solids, (scene.centre - other.centre) * [1, 0, 1] - aside)
        return replace(scene, solids=np.concatenate([shifted(scene.solids, aside), companion]))

    def show_motion(
        self, motion: Motion | None, captions: list[tuple[int, str]], companion: Motion | None = None
    ) -> None:
        """`captions` gives the frame from which each text is shown. A `companion` loops to its left."""
        frame, was_playing = self.clock.frame, self.clock.is_playing
        self._session.leave_stage(self)
        self.motion, self._captions, self._companion = motion, captions, companion
        self.setEnabled(motion is not None)
        self.clock.load(*((len(motion), motion.fps) if motion else (1, 30.0)))
        with QSignalBlocker(self._slider):
            self._slider.setRange(0, self.clock.frame_count - 1)
        self.clock.seek(frame)
        self._show_frame()
        if motion:
            self.framing = replace(framing_of(motion), half_width=2 * _ASIDE if companion else 0)
            self._take_stage()
            if was_playing:
                self.clock.play()

    def showEvent(self, event: QShowEvent) -> None:
        self._take_stage()

    def hideEvent(self, event: QHideEvent) -> None:
        self.clock.pause()
        self._session.leave_stage(self)

    def _take_stage(self) -> None:
        if self.motion and self.isVisible():
            self._session.clock.pause()
            self._session.put_on_stage(self)

    def _show_frame(self) -> None:
        with QSignalBlocker(self._slider):
            self._slider.setValue(self.clock.frame)
        self._time.setText(clock_text(self.clock.frame / self.clock.fps, 1))
        self._session.stage_outdated.emit()
