"""Reading motions into the open project as takes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from buyofu_studio.formats.motions.options import AS_WRITTEN, MissingSkeletonError, ReadOptions
from buyofu_studio.gui.files.annotations import Annotations
from buyofu_studio.gui.files.glove_dialog import ask_glove_columns
from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.session.new_takes import stored_recording
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.banner import Tone
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.corrections import dancers_in
from buyofu_studio.motion.hands.conversions import hand_from
from buyofu_studio.progress import Progress, within
from buyofu_studio.project.commands.labels import Label, with_labels
from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.document import Recording
from buyofu_studio.warm_up import Kernels

_LABEL_SUFFIXES = (".eaf", ".xlsx")
Reading = tuple[Motion, Sequence[Label]]


class Importing:
    def __init__(
        self,
        window: QWidget,
        session: Session,
        actions: Actions,
        segment: Callable[[int], None],
        correct: Callable[[], None],
    ) -> None:
        """`segment` is told of each take that arrives without labels; `correct` asks about the one shown."""
        self._window, self._session, self._segment = window, session, segment
        self._annotations = Annotations(window, session, actions)
        self._correct = correct

    def add_files(self, paths: Sequence[Path]) -> None:
        labels = [path for path in paths if path.suffix.lower() in _LABEL_SUFFIXES]
        has_amc = any(".amc" in path.name.lower() for path in paths)
        motions = [
            path for path in paths if path not in labels and not (has_amc and path.suffix.lower() == ".asf")
        ]
        for path in motions:
            if path.name.lower().endswith((".csv", ".csv.gz")):
                self._add_table(path)
            else:
                self._add_file(path, show=path is motions[0])
        self._annotations.add_files(labels)

    def add_motion(self, name: str, read: Callable[[Progress], Motion], show: Callable[[int], None]) -> None:
        self._add(name, lambda progress: (read(progress), ()), None, show)

    def add_demo(self) -> None:
        def add(readings: dict[str, Reading]) -> None:
            for name, reading in readings.items():
                self._add(name, partial(_given, reading), None, None)

        self._session.jobs.submit(Job(tr("Making the demo…"), _demo, add))

    def _add_table(self, path: Path) -> None:
        def read_with(fingers: dict[str, str | None], label_column: str | None, side: str) -> None:
            self._add(
                path.name,
                partial(_read_glove, path, fingers, label_column, side),
                path,
                self._session.show_take,
            )

        def guess(progress: Progress) -> dict[str, str | None] | None:
            from buyofu_studio.formats.motions.glove import glove_columns, guess_fingers
            from buyofu_studio.formats.motions.motion_files import is_glove_table

            is_glove = is_glove_table(path)
            return guess_fingers(glove_columns(path)) if is_glove else None

        def go_on(guessed: dict[str, str | None] | None) -> None:
            if guessed is None:
                self._add_file(path, show=True)
            else:
                ask_glove_columns(self._window, path.name, guessed, read_with)

        self._session.jobs.submit(Job(tr("Reading {name}…", name=path.name), guess, go_on))

    def _add_file(self, path: Path, options: ReadOptions = AS_WRITTEN, *, show: bool) -> None:
        self._add(
            path.name, partial(_read_motion, path, options), path, self._session.show_take if show else None
        )

    def _ask_skeleton(self, motion: Path) -> None:
        def chosen(paths: list[Path]) -> None:
            self._add_file(motion, ReadOptions(skeleton=paths[0]), show=True)

        title = tr("Choose the skeleton of {name}", name=motion.name)
        dialogs.ask_files(self._window, title, [tr("Acclaim skeleton") + " (*.asf *.ASF)"], chosen)

    def _add(
        self,
        name: str,
        read: Callable[[Progress], Reading],
        source: Path | None,
        show: Callable[[int], None] | None,
    ) -> None:
        session = self._session

        def work(progress: Progress) -> tuple[Recording, Sequence[Label]] | MissingSkeletonError:
            try:
                motion, labels = read(within(progress, 0, 0.7))
            except MissingSkeletonError as error:
                return error
            return stored_recording(session, motion, within(progress, 0.7, 1)), labels

        def add(stored: tuple[Recording, Sequence[Label]] | MissingSkeletonError) -> None:
            if isinstance(stored, MissingSkeletonError):
                session.said.emit(str(stored), Tone.WARNING)
                self._ask_skeleton(source or stored.path)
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
                Preferences().note_recent(source)
            for warning in recording.motion.warnings:
                session.said.emit(f"{name}: {warning}", Tone.WARNING)
            if not labels:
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
