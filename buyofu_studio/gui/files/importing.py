"""Taking in what is opened or dropped: motions become takes, and labels and media join theirs."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from buyofu_studio.formats.motions.options import MissingSkeletonError, ReadOptions, SeveralAnimationsError
from buyofu_studio.gui.files.annotations import Annotations
from buyofu_studio.gui.files.arrivals import Arrival, Arrivals, Extras, sorted_arrivals
from buyofu_studio.gui.files.glove_dialog import ask_glove_columns
from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.session.new_takes import stored_recording
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.banner import Tone
from buyofu_studio.gui.widgets.controls import combo, fill_combo, label
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.corrections import dancers_in
from buyofu_studio.motion.hands.conversions import hand_from
from buyofu_studio.progress import Progress, within
from buyofu_studio.project.commands.labels import Label, with_labels
from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.document import Recording
from buyofu_studio.warm_up import Kernels

_ASKING = ReadOptions(asks=True)
Question = MissingSkeletonError | SeveralAnimationsError
Reading = tuple[Motion, Sequence[Label]]


class Importing:
    def __init__(
        self,
        window: QWidget,
        session: Session,
        actions: Actions,
        segment: Callable[[int], None],
        correct: Callable[[], None],
        attach: Callable[[Path], None],
    ) -> None:
        """`segment` is told of each take that arrives without labels; `correct` asks about the one shown.

        `attach` gives music or video to the one shown.
        """
        self._window, self._session, self._segment = window, session, segment
        self._annotations = Annotations(window, session, actions)
        self._correct, self._attach = correct, attach

    def add_files(
        self, paths: Sequence[Path], make_room: Callable[[Callable[[], None]], None] | None = None
    ) -> None:
        """If there are motions among them, `make_room` is first given the rest of the work to call."""

        def add(arrivals: Arrivals) -> None:
            for failure in arrivals.failures:
                self._session.said.emit(failure, Tone.WARNING)
            for arrival in arrivals.motions:
                if arrival.fingers is None:
                    self._add_file(arrival, _ASKING, show=arrival is arrivals.motions[0])
                else:
                    ask_glove_columns(
                        self._window, arrival.path.name, arrival.fingers, partial(self._add_glove, arrival)
                    )
            if arrivals.extras.labels or arrivals.extras.media:
                # In its turn, so that the motions which came with them are there.
                self._session.jobs.submit(Job(title, lambda _: arrivals.extras, self._add_extras))

        def go_on(arrivals: Arrivals) -> None:
            if make_room and arrivals.motions:
                make_room(partial(add, arrivals))
            else:
                add(arrivals)

        if paths:
            title = tr("Reading {name}…", name=paths[0].name)
            self._session.jobs.submit(Job(title, partial(sorted_arrivals, paths), go_on))

    def add_motion(self, name: str, read: Callable[[Progress], Motion], show: Callable[[int], None]) -> None:
        self._add(name, lambda progress: (read(progress), ()), None, show)

    def add_demo(self) -> None:
        def add(readings: dict[str, Reading]) -> None:
            for name, reading in readings.items():
                self._add(name, partial(_given, reading), None, None)

        self._session.jobs.submit(Job(tr("Making the demo…"), _demo, add))

    def _add_extras(self, extras: Extras, take: int | None = None) -> None:
        session = self._session
        self._annotations.add_files(extras.labels, None if take is None else session.document.takes[take])
        if extras.media and take is not None:
            session.show_take(take)
        if extras.media and session.take is None:
            session.said.emit(tr("Open the motion first, and then its music or video."), Tone.WARNING)
        elif extras.media:
            self._attach(extras.media[0])
            if len(extras.media) > 1:
                message = tr(
                    "A take has one file of music or video; {name} was used.", name=extras.media[0].name
                )
                session.said.emit(message, Tone.WARNING)

    def _add_glove(
        self, arrival: Arrival, fingers: dict[str, str | None], label_column: str | None, side: str
    ) -> None:
        read = partial(_read_glove, arrival.path, fingers, label_column, side)
        self._add(arrival.path.name, read, arrival, self._session.show_take)

    def _add_file(self, arrival: Arrival, options: ReadOptions, *, show: bool) -> None:
        read = partial(_read_motion, arrival.path, options)
        self._add(arrival.path.name, read, arrival, self._session.show_take if show else None)

    def _ask_skeleton(self, arrival: Arrival) -> None:
        def chosen(paths: list[Path]) -> None:
            self._add_file(arrival, ReadOptions(skeleton=paths[0]), show=True)

        title = tr("Choose the skeleton of {name}", name=arrival.path.name)
        dialogs.ask_files(self._window, title, [tr("Acclaim skeleton") + " (*.asf *.ASF)"], chosen)

    def _ask_animation(self, arrival: Arrival, several: SeveralAnimationsError) -> None:
        def chosen() -> None:
            self._add_file(arrival, ReadOptions(animation=box.currentData()), show=True)

        box = combo(tr("Animation"))
        fill_combo(box, dict(enumerate(several.titles)), several.longest)
        question = label(
            tr("“{name}” holds several animations. Which one is the dance?", name=arrival.path.name),
            wraps=True,
        )
        dialogs.form_dialog(self._window, tr("Open"), question, box, accepted=chosen)

    def _add(
        self,
        name: str,
        read: Callable[[Progress], Reading],
        source: Arrival | None,
        show: Callable[[int], None] | None,
    ) -> None:
        session = self._session

        def work(progress: Progress) -> tuple[Recording, Sequence[Label]] | Question:
            try:
                motion, labels = read(within(progress, 0, 0.7))
            except (MissingSkeletonError, SeveralAnimationsError) as error:
                return error
            return stored_recording(session, motion, within(progress, 0.7, 1)), labels

        def add(stored: tuple[Recording, Sequence[Label]] | Question) -> None:
            if isinstance(stored, MissingSkeletonError):
                session.said.emit(str(stored), Tone.WARNING)
                self._ask_skeleton(source or Arrival(stored.path))
                return
            if isinstance(stored, SeveralAnimationsError):
                self._ask_animation(source or Arrival(stored.path), stored)
                return
            (recording, labels), document = stored, session.document
            addition = add_take(document, name, recording)
            head = addition.heads.added[0]
            if not session.apply(
                document.change_to(with_labels(document.after(addition), head.id, labels), addition.label)
            ):
                return
            if show:
                show(head.take)
            if source:
                Preferences().note_recent(source.path)
                self._add_extras(source.extras, head.take)
            for warning in recording.motion.warnings:
                session.said.emit(f"{name}: {warning}", Tone.WARNING)
            if not labels and not (source and source.extras.labels):
                self._segment(head.take)
            if show and len(dancers_in(recording.motion)) > 1:
                self._correct()

        session.jobs.submit(
            Job(tr("Reading {name}…", name=name), work, add, kernels=Kernels.READING if source else None)
        )


def _read_motion(path: Path, options: ReadOptions, progress: Progress) -> Reading:
    from buyofu_studio.formats.motions.motion_files import read_motion

    return read_motion(path, options, progress), ()


def _read_glove(
    path: Path, fingers: dict[str, str | None], label_column: str | None, side: str, progress: Progress
) -> Reading:
    from buyofu_studio.formats.motions.glove import read_glove

    table = read_glove(path, fingers, label_column, progress)
    return replace(hand_from(table.channels, side), warnings=table.warnings), table.labels


def _given(reading: Reading, progress: Progress) -> Reading:
    return reading


def _demo(progress: Progress) -> dict[str, Reading]:
    """The dancers are left for the engine to cut. The hand comes labelled, as a glove table would."""
    from buyofu_studio.demo import performances
    from buyofu_studio.demo.janken import janken

    hand = janken()
    dancers: dict[str, Reading] = {dancer.name: (dancer.motion, ()) for dancer in performances()}
    return dancers | {hand.name: (hand.motion, hand.steps)}
