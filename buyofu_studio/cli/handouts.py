"""What `buyofu export` writes for people rather than programs: lessons, sheets, videos and pictures."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from buyofu_studio.drawing.choices import (
    Extent,
    PageChoices,
    Paper,
    SheetChoices,
    Stretch,
    VideoChoices,
    View,
)
from buyofu_studio.errors import FileError
from buyofu_studio.i18n import tr
from buyofu_studio.notation.codes import folded
from buyofu_studio.progress import Progress
from buyofu_studio.project.document import Document
from buyofu_studio.project.items.blends import blend_setup, saved_blend


@dataclass(frozen=True)
class Handout:
    """The command's options; None where one was not given. Each writer returns its warnings."""

    project: Path
    document: Document  # with every take, since a blend needs two
    tier: str | None
    frame: int
    extent: Extent | Stretch | None
    view: View | None
    mirrored: bool
    paper: Paper | None
    speed: float | None
    music: bool | None
    blend: bool | None
    notes: bool | None

    def page(self, take: int, target: Path, progress: Progress) -> list[str]:
        from buyofu_studio.drawing.lesson.contents import seen_from
        from buyofu_studio.drawing.lesson.page import export_page

        own, document = self.document.takes[take], self.document
        setup = blend_setup(document) if self.blend else saved_blend(document)
        blend = None if self.blend is False else seen_from(own, setup)
        choices = PageChoices(self._tier_of(take), bool(self.music), self.notes is not False, blend)
        warnings = export_page(document, take, target, choices, progress, self.project)
        if self.blend and not blend:
            warnings.append(
                tr("{name} is not blended with another dancer, so it has no slider.", name=own.name)
            )
        return warnings

    def sheet(self, take: int, target: Path, progress: Progress) -> list[str]:
        from buyofu_studio.drawing.fonts import windowless_application
        from buyofu_studio.drawing.sheet.teaching_sheet import export_sheet

        windowless_application()
        choices = SheetChoices(
            self._tier_of(take),
            self.extent or Extent.TURN,
            self.view or View.FRONT,
            self.mirrored,
            self.paper or Paper.A4,
            self.notes is not False,
        )
        return export_sheet(self.document, take, target, choices, progress)

    def video(self, take: int, target: Path, progress: Progress) -> list[str]:
        from buyofu_studio.drawing.video import export_video

        _start_with_opengl()
        choices = VideoChoices(
            self._tier_of(take),
            self.extent or Extent.WHOLE,
            self.view,
            self.mirrored,
            self.speed or 1.0,
            self.music is not False,
        )
        if self.extent == Extent.CODES:
            target = target.with_suffix("")
        return export_video(self.document, take, target, choices, progress, self.project)

    def picture(self, take: int, target: Path, progress: Progress) -> list[str]:
        from buyofu_studio.drawing.still import export_still

        _start_with_opengl()
        export_still(self.document.takes[take].motion, self.frame, self.view, target)
        return []

    def _tier_of(self, take: int) -> int | None:
        if self.tier is None:
            return None
        heads = [head for head in self.document.heads_of(take) if not head.is_text]
        for head in heads:
            if folded(self.tier) in (folded(head.name), folded(head.title)):
                return head.id
        raise FileError(
            self.project,
            tr(
                "{take} has no tier of steps named “{name}”; it has {names}",
                take=self.document.takes[take].name,
                name=self.tier,
                names=", ".join(head.title for head in heads),
            ),
        )


@dataclass(frozen=True)
class Kind:
    write: Callable[[Handout, int, Path, Progress], list[str]]
    options: tuple[str, ...]


_SHOWING = ("--tier", "--range", "--frames", "--view", "--mirrored")
_SHEET = Kind(Handout.sheet, (*_SHOWING, "--paper", "--notes"))
KINDS = {
    ".html": Kind(Handout.page, ("--tier", "--music", "--blend", "--notes")),
    ".pdf": _SHEET,
    ".svg": _SHEET,
    ".mp4": Kind(Handout.video, (*_SHOWING, "--speed", "--music")),
    ".png": Kind(Handout.picture, ("--view",)),
}


def _start_with_opengl() -> None:
    from buyofu_studio.cli.doctor import ask_qt
    from buyofu_studio.drawing.stage.artists import start_drawing

    start_drawing(lambda: ask_qt().get("opengl_problem") == "")
