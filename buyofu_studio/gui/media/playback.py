"""Keeps the current take's media open, and its picture, sound and waveform in step with the clock."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from buyofu_studio.formats.media.source import Source, located, source_at, with_peaks
from buyofu_studio.gui.media.speaker import Speaker
from buyofu_studio.gui.media.video import VideoView
from buyofu_studio.gui.media.waveform import WaveformLane
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.jobs import Job, Jobs
from buyofu_studio.gui.timeline.panel import TimelinePanel
from buyofu_studio.gui.widgets.banner import Tone
from buyofu_studio.project.items.media import Media, media_of


class Playback(QObject):
    lost = Signal(Path)
    peaks_found = Signal(Source)

    def __init__(self, session: Session, actions: Actions, timeline: TimelinePanel) -> None:
        super().__init__(session)
        self._session, self._mute, self._show_video = session, actions["mute_media"], actions["show_video"]
        self.media: Media | None = None  # as the project has it
        self.source: Source | None = None  # once its file has been found and opened
        self._jobs = Jobs(self)  # its own, since a long waveform should hold up nothing else
        self.video, self.speaker = VideoView(), Speaker(self)
        self.lane = WaveformLane(session, actions, timeline.viewport)
        self.video.hide()
        timeline.add_lanes(self.lane)
        for failed in (self._jobs.failed, self.video.failed):
            failed.connect(lambda message: session.said.emit(message, Tone.WARNING))
        self.speaker.failed.connect(self._mute_because)
        for signal in (session.take_changed, session.changed):
            signal.connect(self._follow_project)
        session.clock.moved.connect(self._follow_playhead)
        session.clock.state_changed.connect(self._cue_sound)
        self._show_video.setChecked(True)
        actions.bind(mute_media=self._mute_or_not, show_video=self._refresh)

    @property
    def is_busy(self) -> bool:
        return self._jobs.is_busy or self.video.is_busy

    def reopen(self) -> None:
        self._jobs.cancel_all()
        self._use(None)
        if self.media and (project := self._session.project):
            path, beside = self.media.path, project.path

            def find(_: object) -> Source | None:
                found = located(path, beside)
                return source_at(found) if found else None

            self._jobs.submit(
                Job("", find, lambda source: self._use(source) if source else self.lost.emit(path))
            )

    def shut_down(self) -> None:
        for part in (self._jobs, self.video, self.speaker):
            part.shut_down()

    @property
    def _second(self) -> float:
        clock = self._session.clock
        return clock.frame / clock.fps + (self.media.offset if self.media else 0)

    @property
    def _audible(self) -> Path | None:
        """A paced clock runs a blend, whose timing is not the music's."""
        is_silenced = self._mute.isChecked() or self._session.clock.pace
        return self.source.path if self.source and self.source.has_sound and not is_silenced else None

    def _follow_project(self) -> None:
        take, before = self._session.take, self.media
        self.media = media = media_of(self._session.document, take.id) if take else None
        if (media and media.path) != (before and before.path):
            self.reopen()
        elif media != before:
            self._refresh()

    def _use(self, source: Source | None) -> None:
        self.source = source
        self.video.load(source)
        self._refresh()
        if source and source.has_sound:
            self._jobs.submit(Job("", partial(with_peaks, source), self._use_peaks))

    def _use_peaks(self, source: Source) -> None:
        self.source = source
        self._refresh()
        self.peaks_found.emit(source)

    def _refresh(self) -> None:
        self.lane.show_sound(self.source, self.media.offset if self.media else 0)
        self.video.go_to(self._second)
        self.video.setVisible(bool(self.source and self.source.video_fps) and self._show_video.isChecked())
        self._cue_sound()

    def _follow_playhead(self) -> None:
        self.video.go_to(self._second)
        if self._session.clock.is_playing:
            self._cue_sound()
        elif path := self._audible:
            self.speaker.snatch(path, self._second)

    def _cue_sound(self) -> None:
        clock = self._session.clock
        if clock.is_playing and (path := self._audible):
            # On average, the clock is half-way through its frame.
            self.speaker.follow(path, self._second + 0.5 / clock.fps, clock.speed)
        else:
            self.speaker.hush()

    def _mute_or_not(self) -> None:
        self.speaker.try_again()
        self._cue_sound()

    def _mute_because(self, problem: str) -> None:
        self._mute.setChecked(True)
        self._session.said.emit(problem, Tone.WARNING)
