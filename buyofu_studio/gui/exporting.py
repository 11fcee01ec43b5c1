"""The export actions."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from buyofu_studio.formats.output import check_target, name_part
from buyofu_studio.gui import dialogs, heavy
from buyofu_studio.gui.actions import Actions
from buyofu_studio.gui.jobs import Job
from buyofu_studio.gui.opening import suggested_stem
from buyofu_studio.gui.preferences import Preferences
from buyofu_studio.gui.session import Session
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress


class Exporting:
    def __init__(self, window: QWidget, session: Session, actions: Actions) -> None:
        self._window, self._session = window, session
        actions.bind(export_table=self._table, export_clips=self._clips, export_take=self._take)

    def _table(self) -> None:
        kinds = {".csv": tr("Table for spreadsheets"), ".json": tr("JSON for programs")}
        dialogs.ask_target(
            self._window,
            tr("Export the segment table"),
            suggested_stem(self._session),
            kinds,
            self._write_document,
        )

    def _clips(self) -> None:
        dialogs.ask_folder(self._window, tr("Choose an empty folder for the BVH files"), self._write_document)

    def _take(self) -> None:
        if take := self._session.take:

            def write(target: Path, progress: Progress) -> None:
                heavy.motion_files.write_motion(take.motion, target, progress)

            kinds = {".bvh": tr("BVH motion"), ".csv": tr("Table of joint positions")}
            stem, chosen = (
                name_part(take.stem) + tr("_exported"),
                partial(write_in_background, self._session, write),
            )
            dialogs.ask_target(self._window, tr("Export this take's motion"), stem, kinds, chosen)

    def _write_document(self, target: Path) -> None:
        document = self._session.document
        write_in_background(
            self._session, lambda path, progress: heavy.exports.export(document, path, progress), target
        )


def write_in_background(session: Session, write: Callable[[Path, Progress], None], target: Path) -> None:
    recordings = Preferences().recent_files

    def work(progress: Progress) -> None:
        check_target(target, recordings)
        write(target, progress)

    done = tr("Exported to {path}", path=target)
    session.jobs.submit(Job(tr("Exporting {name}…", name=target.name), work, lambda _: session.hint(done)))
