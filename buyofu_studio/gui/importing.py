"""Reading motions into the open project as takes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from buyofu_studio.gui import heavy
from buyofu_studio.gui.hands.glove_dialog import ask_glove_columns
from buyofu_studio.gui.jobs import Job
from buyofu_studio.gui.new_takes import stored_recording
from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.session import Session, Tone
from buyofu_studio.i18n import tr
from buyofu_studio.motion import Motion
from buyofu_studio.motion.hands import hand_from
from buyofu_studio.progress import Progress, within
from buyofu_studio.project.document import Recording
from buyofu_studio.project.labels import Label, with_labels
from buyofu_studio.project.take_commands import add_take

Reading = tuple[Motion, Sequence[Label]]


class Importing:
    def __init__(self, window: QWidget, session: Session, segment: Callable[[int], None]) -> None:
        """`segment` is told of each take that has arrived without labels."""
        self._window, self._session, self._segment = window, session, segment

    def add_files(self, paths: Sequence[Path]) -> None:
        for path in paths:
            if path.name.lower().endswith((".csv", ".csv.gz")):
                self._add_table(path)
            else:
                self._add(
                    path.name,
                    partial(_read_motion, path),
                    path,
                    self._session.show_take if path is paths[0] else None,
                )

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

        def guess(progress: Progress) -> dict[str, str | None]:
            return heavy.glove.guess_fingers(heavy.glove.glove_columns(path))

        ask = partial(ask_glove_columns, self._window, path.name, chosen=read_with)
        self._session.jobs.submit(Job(tr("Reading {name}…", name=path.name), guess, ask))

    def _add(
        self,
        name: str,
        read: Callable[[Progress], Reading],
        source: Path | None,
        show: Callable[[int], None] | None,
    ) -> None:
        session = self._session

        def work(progress: Progress) -> tuple[Recording, Sequence[Label]]:
            motion, labels = read(within(progress, 0, 0.7))
            return stored_recording(session, motion, within(progress, 0.7, 1)), labels

        def add(stored: tuple[Recording, Sequence[Label]]) -> None:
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

        session.jobs.submit(
            Job(tr("Reading {name}…", name=name), work, add, kernels="reading" if source else None)
        )


def _read_motion(path: Path, progress: Progress) -> Reading:
    return heavy.motion_files.read_motion(path, progress=progress), ()


def _read_glove(
    path: Path, fingers: dict[str, str | None], label_column: str | None, side: str, progress: Progress
) -> Reading:
    table = heavy.glove.read_glove(path, fingers, label_column, progress)
    return replace(hand_from(table.channels, side), warnings=table.warnings), table.labels


def _given(reading: Reading, progress: Progress) -> Reading:
    return reading


def _demo(progress: Progress) -> dict[str, Reading]:
    """The dancers are left for the engine to cut. The hand comes labelled, as a glove table would."""
    hand = heavy.janken.janken()
    dancers: dict[str, Reading] = {dancer.name: (dancer.motion, ()) for dancer in heavy.demo.performances()}
    return dancers | {hand.name: (hand.motion, hand.steps)}
