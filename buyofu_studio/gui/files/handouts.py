"""The actions that hand a dance on: a lesson, a teaching sheet and a video."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from buyofu_studio.drawing.choices import Extent, PageChoices, SheetChoices, VideoChoices
from buyofu_studio.drawing.lesson.contents import Lesson, lesson_of
from buyofu_studio.drawing.stage.camera import Camera
from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.media.backend import require_pyav
from buyofu_studio.formats.output import name_part
from buyofu_studio.gui.files.handout_forms import PageForm, SheetForm, VideoForm
from buyofu_studio.gui.files.sheet_preview import SheetPreview
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.writing import Writer, write_in_background
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.gui.widgets.controls import STRETCH, column, row
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress


class Handouts:
    """Each writes the document as it was when its dialog opened, which is what the person was shown."""

    def __init__(self, window: QWidget, session: Session, actions: Actions, camera: Camera) -> None:
        self._window, self._session, self._actions, self._camera = window, session, actions, camera
        actions.bind(export_lesson=self._page, export_score=self._sheet, export_video=self._video)

    def _page(self) -> None:
        lesson, document, project = self._lesson(), self._session.document, self._project()

        def write(choices: PageChoices, target: Path, progress: Progress) -> list[str]:
            from buyofu_studio.drawing.lesson.page import export_page

            return export_page(document, lesson.take.id, target, choices, progress, project)

        form, kinds = PageForm(self._session, lesson), {".html": tr("Web page")}
        title = self._title("export_lesson")
        dialogs.form_dialog(
            self._window,
            title,
            form,
            accepted=lambda: self._ask_target(title, lesson.title, kinds, partial(write, form.choices)),
        )

    def _sheet(self) -> None:
        lesson, document = self._lesson(), self._session.document
        if not lesson.steps:
            raise BuyofuError(tr("There are no segments to export."))

        def write(choices: SheetChoices, target: Path, progress: Progress) -> list[str]:
            from buyofu_studio.drawing.sheet.teaching_sheet import export_sheet

            return export_sheet(document, lesson.take.id, target, choices, progress)

        form, preview = SheetForm(self._session, lesson), SheetPreview(self._session.quiet_jobs, lesson)
        kinds = {".pdf": tr("Pages for printing"), ".svg": tr("One sheet for drawing programs")}
        title, layout = self._title("export_score"), row(column(form, STRETCH), preview, spacing=14)
        layout.setStretchFactor(preview, 1)
        dialog = dialogs.form_dialog(
            self._window,
            title,
            layout,
            accepted=lambda: self._ask_target(title, lesson.title, kinds, partial(write, form.choices)),
        )
        dialog.resize(min(880, self._window.width()), round(0.92 * self._window.height()))
        dialog.finished.connect(preview.abandon)
        form.changed.connect(lambda: preview.show_sheet(form.choices))
        preview.show_sheet(form.choices)

    def _video(self) -> None:
        require_pyav()
        lesson, document, project = self._lesson(), self._session.document, self._project()
        form, title = VideoForm(self._session, lesson, self._camera), self._title("export_video")

        def write(choices: VideoChoices, target: Path, progress: Progress) -> list[str]:
            from buyofu_studio.drawing.video import export_video

            return export_video(document, lesson.take.id, target, choices, progress, project)

        def ask() -> None:
            writer = partial(write, form.choices)
            if form.choices.extent == Extent.CODES:
                chosen = partial(write_in_background, self._session, writer)
                dialogs.ask_folder(self._window, tr("Choose an empty folder for the clips"), chosen)
            else:
                self._ask_target(title, lesson.take.stem + tr("_stage"), {".mp4": tr("MP4 video")}, writer)

        dialogs.form_dialog(self._window, title, form, accepted=ask)

    def _lesson(self) -> Lesson:
        assert self._session.take, "these actions need a take"
        return lesson_of(self._session.document, self._session.take.id, self._session.tier_id)

    def _project(self) -> Path | None:
        return self._session.project.path if self._session.project else None

    def _title(self, action_id: str) -> str:
        return self._actions[action_id].text().rstrip("…")

    def _ask_target(self, title: str, stem: str, kinds: dict[str, str], write: Writer) -> None:
        chosen = partial(write_in_background, self._session, write)
        dialogs.ask_target(self._window, title, name_part(stem), kinds, chosen)
