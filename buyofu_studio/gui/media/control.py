"""The actions on a take's music or video."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QWidget

from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.media.source import Source, pulse_in, source_at
from buyofu_studio.formats.media.suffixes import MEDIA_SUFFIXES
from buyofu_studio.gui.media.aligning import Aligner
from buyofu_studio.gui.media.playback import Playback
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.session.keys import key_of
from buyofu_studio.gui.timeline.panel import TimelinePanel
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.banner import Banner, Tone
from buyofu_studio.i18n import tr
from buyofu_studio.notation.pulse import Pulse
from buyofu_studio.project.document import Take
from buyofu_studio.project.items.media import Media, media_of, set_media
from buyofu_studio.project.items.tempo import set_pulse

_STEADY = 0.8


class MediaControl(QObject):
    def __init__(
        self,
        window: QWidget,
        session: Session,
        actions: Actions,
        timeline: TimelinePanel,
        banner: Banner,
    ) -> None:
        super().__init__(window)
        self._window, self._session, self._banner = window, session, banner
        self.playback = Playback(session, actions, timeline)
        self.video = self.playback.video
        self._lost_message = ""
        self.playback.lost.connect(self._offer_relinking)
        window.installEventFilter(self)
        actions.bind(
            attach_media=lambda: self._ask_file(tr("Attach music or video"), 0),
            align_media=self._align,
            relink_media=self._relink,
            detach_media=self._detach,
            media_beats=self._find_beats,
        )

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Close:
            self.playback.shut_down()
            for aligner in watched.findChildren(Aligner):
                aligner.video.shut_down()
        return False

    def attach(self, path: Path, offset: float = 0.0) -> None:
        """Attach a file to the current take, once it has proved readable."""
        if take := self._session.take:
            title = tr("Opening {name}…", name=path.name)
            attach = partial(self._attach_readable, take, Media(path.absolute(), offset))
            self._session.jobs.submit(Job(title, lambda _: source_at(path), lambda _: attach()))

    def _attached(self) -> tuple[Take, Media]:
        if not (self._session.take and self.playback.media):
            raise BuyofuError(tr("This take has no music or video. Attach some first."))
        return self._session.take, self.playback.media

    def _opened(self) -> tuple[Take, Media, Source]:
        take, media = self._attached()
        if self.playback.source is None:
            self.playback.reopen()  # which says what is wrong, if anything still is
            raise BuyofuError(tr("{name} is not open.", name=media.path.name))
        return take, media, self.playback.source

    def _set(self, take: Take, media: Media | None) -> bool:
        document = self._session.document
        return take.id in document.takes and self._session.apply(set_media(document, take.id, media))

    def _ask_file(self, title: str, offset: float) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in MEDIA_SUFFIXES)
        kinds = [f"{tr('Music and video')} ({patterns})"]
        dialogs.ask_files(self._window, title, kinds, lambda paths: self.attach(paths[0], offset))

    def _attach_readable(self, take: Take, media: Media) -> None:
        if self._banner.messages == [self._lost_message]:
            self._banner.dismiss()
        before = media_of(self._session.document, take.id)
        if before and before.path == media.path:  # the file is back, or has been replaced
            self.playback.reopen()
        if self._set(take, media):
            self._session.hint(
                tr("Attached {name}. Line it up with the dance if need be.", name=media.path.name)
            )

    def _relink(self) -> None:
        _, media = self._attached()
        self._ask_file(tr("Find {name}", name=media.path.name), media.offset)

    def _offer_relinking(self, path: Path) -> None:
        (take, _), session = self._attached(), self._session

        def relink() -> None:
            if take.id in session.document.takes:  # the offer outlasts a change of take
                if session.take is None or session.take.id != take.id:
                    session.show_take(take.id)
                session.attempt(self._relink)

        self._lost_message = tr(
            "The music or video of {take} is no longer at {path}.", take=take.name, path=path
        )
        self._banner.say(self._lost_message, Tone.WARNING, (tr("Find its file…"), relink))

    def _detach(self) -> None:
        take, media = self._attached()
        if self._set(take, None):
            self._session.hint(tr("Detached {name}. The file itself is untouched.", name=media.path.name))

    def _align(self) -> None:
        (take, media, source), clock = self._opened(), self._session.clock
        clock.pause()
        aligner = Aligner(source, media.offset, clock.frame / clock.fps, self.playback.speaker)
        self.playback.peaks_found.connect(aligner.show_peaks)
        dialogs.form_dialog(
            self._window,
            tr("Line up {name}", name=source.path.name),
            aligner,
            accepted=lambda: self._set(take, replace(media, offset=aligner.offset.value())),
        )

    def _find_beats(self) -> None:
        take, media, source = self._opened()
        if not source.has_sound:
            raise BuyofuError(tr("{name} has no sound.", name=source.path.name))
        work = partial(pulse_in, source, media.offset, len(take.motion) / take.motion.fps)
        self._session.jobs.submit(
            Job(tr("Finding the beat…"), work, lambda found: self._use_pulse(take, *found))
        )

    def _use_pulse(self, take: Take, pulse: Pulse, steadiness: float) -> None:
        session = self._session
        if take.id in session.document.takes and session.apply(set_pulse(session.document, take.id, pulse)):
            session.hint(
                tr(
                    "The tempo is {bpm:g}. Segment again ({key}) to cut on these beats.",
                    key=key_of("segment"),
                    bpm=round(pulse.bpm, 1),
                )
            )
            if steadiness < _STEADY:
                warning = tr(
                    "The music's tempo varies: only {share:.0%} of it keeps to this grid.", share=steadiness
                )
                session.said.emit(warning, Tone.WARNING)
