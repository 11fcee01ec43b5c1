"""The export actions."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from buyofu_studio.drawing.png import SHARPNESS, save_png
from buyofu_studio.formats.annotations.eaf.curve_warning import curve_warning
from buyofu_studio.formats.output import name_part
from buyofu_studio.gui.files.handouts import Handouts
from buyofu_studio.gui.files.opening import suggested_stem
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.writing import Writer, write_in_background
from buyofu_studio.gui.stage.view import StageView
from buyofu_studio.gui.timeline.canvas import Canvas
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.banner import Tone
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress


class Exporting:
    def __init__(
        self, window: QWidget, session: Session, actions: Actions, stage: StageView, lanes: Canvas
    ) -> None:
        self._window, self._session, self._actions = window, session, actions
        self._handouts = Handouts(window, session, actions, stage.camera)
        actions.bind(
            export_table=self._table,
            export_elan=lambda: self._take("export_elan", {".eaf": tr("ELAN annotations")}),
            export_take=self._motion,
            export_clips=self._clips,
            export_codebook=self._codebook,
            picture_of_stage=lambda: self._picture(
                "picture_of_stage", stage.picture(stage.size() * SHARPNESS)
            ),
            picture_of_timeline=lambda: self._picture("picture_of_timeline", lanes.picture(SHARPNESS)),
        )

    def _ask(self, action_id: str, stem: str, kinds: dict[str, str], write: Writer) -> None:
        def chosen(target: Path) -> None:
            write_in_background(self._session, write, target)
            if warning := curve_warning(target):
                self._session.said.emit(warning, Tone.WARNING)

        dialogs.ask_target(self._window, self._actions[action_id].text().rstrip("…"), stem, kinds, chosen)

    @property
    def _take_stem(self) -> str:
        return name_part(self._session.take.stem) if self._session.take else ""

    def _write_segments(self, target: Path, progress: Progress) -> None:
        from buyofu_studio.project.exchange.exports import export

        export(self._session.document, target, progress)

    def _table(self) -> None:
        kinds = {".csv": tr("Table for spreadsheets"), ".json": tr("JSON for programs")}
        self._ask("export_table", suggested_stem(self._session), kinds, self._write_segments)

    def _clips(self) -> None:
        chosen = partial(write_in_background, self._session, self._write_segments)
        dialogs.ask_folder(self._window, tr("Choose an empty folder for the BVH files"), chosen)

    def _motion(self) -> None:
        kinds = {
            ".bvh": tr("BVH motion, with its table beside it"),
            ".glb": tr("A figure for Blender, Unity and the web"),
            ".npz": tr("Positions and labels for NumPy"),
            ".csv": tr("Table of joint positions"),
        }
        self._take("export_take", kinds, tr("_annotated"))

    def _take(self, action_id: str, kinds: dict[str, str], ending: str = "") -> None:
        document, take = self._session.document, self._session.take

        def write(target: Path, progress: Progress) -> None:
            from buyofu_studio.formats.motions.motion_files import format_suffix, write_motion
            from buyofu_studio.project.exchange.exports import TAKE_EXPORTS

            assert take
            if exporter := TAKE_EXPORTS.get(format_suffix(target)):
                exporter(document, take.id, target, progress)
            else:
                write_motion(take.motion, target, progress)

        self._ask(action_id, self._take_stem + ending, kinds, write)

    def _codebook(self) -> None:
        document, kinds = self._session.document, {".csv": tr("Table for spreadsheets")}

        def write(target: Path, progress: Progress) -> None:
            from buyofu_studio.project.exchange.annotation_import import export_codebook

            export_codebook(document, target)

        self._ask("export_codebook", tr("Codebook"), kinds, write)

    def _picture(self, action_id: str, image: QImage | None) -> None:
        if image:
            self._ask(
                action_id, self._take_stem, {".png": tr("Picture")}, lambda target, _: save_png(image, target)
            )
