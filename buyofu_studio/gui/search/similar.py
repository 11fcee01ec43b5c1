"""Finding the other occurrences of a stretch, in every take of the project."""

import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.widgets.controls import (
    STRETCH,
    button,
    check_box,
    column,
    label,
    menu_text,
    part_combo,
    row,
)
from buyofu_studio.gui.widgets.thumbnails import Clip, ClipGrid, evenly
from buyofu_studio.i18n import tr
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.progress import Progress
from buyofu_studio.project.commands import codes
from buyofu_studio.project.document import Take

if TYPE_CHECKING:
    from buyofu_studio.retrieval.find import Match
from buyofu_studio.warm_up import Kernels

_PER_TAKE, _MOST_SHOWN = 100, 300
_LIKELY, _DOUBTFUL_SHOWN = 0.5, 8


@dataclass(frozen=True)
class Found:
    take: Take
    match: "Match"


class SimilarPanel(QWidget):
    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self._session = session
        self._code: int | None = None
        self.part, self.mirrored = part_combo(), check_box(tr("Mirrored too"))
        self.summary = label(role="faint", wraps=True)
        self.grid = ClipGrid[Found](
            tr("Matches"), tr("Select a segment, or drag across the timeline, and press Find.")
        )
        self.grid.set_playing(True)
        self.grid.picked.connect(lambda: self._open(self.grid.current))
        self.code_button = button("", self._code_selected)
        find = button(tr("Find"), actions["find"].trigger, "main")
        self.setLayout(
            column(
                row(self.part, self.mirrored, STRETCH, find, spacing=8),
                self.summary,
                self.grid,
                row(STRETCH, self.code_button),
                spacing=6,
            )
        )
        session.project_changed.connect(lambda: self._show([]))
        session.changed.connect(lambda change: self._show([]) if change.takes.removed else None)
        self._show([])

    def find_similar(self) -> None:
        session, take = self._session, self._session.take
        if take is None or session.stretch is None:
            raise BuyofuError(tr("Select a segment, or drag across the timeline, to find what is like it."))
        (start, end), takes = session.stretch, list(session.document.takes.values())
        part, mirrored = self.part.currentData(), self.mirrored.isChecked()
        code = session.selection[0].shown_code if len(session.selection) == 1 and not session.marked else None

        def work(progress: Progress) -> list[Found]:
            from buyofu_studio.retrieval.find import Match, find_similar

            motions = [other.motion for other in takes]
            matches = find_similar(
                take.motion, start, end, motions, _PER_TAKE, part=part, mirrored=mirrored, progress=progress
            )
            found = [
                Found(other, match) for other, listed in zip(takes, matches, strict=True) for match in listed
            ]
            found.sort(key=lambda one: -one.match.likeness)
            shown = min(sum(one.match.likeness >= _LIKELY for one in found) + _DOUBTFUL_SHOWN, _MOST_SHOWN)
            return [Found(take, Match(start, end, 0, False)), *found[:shown]]

        def show(found: list[Found]) -> None:
            self._code = code
            self._show([one for one in found if one.take.id in session.document.takes])

        session.jobs.submit(
            Job(tr("Finding similar movement…"), work, show, key="find", kernels=Kernels.TEACHING)
        )

    def _show(self, found: list[Found]) -> None:
        self.grid.show_clips([_clip(one, is_example=not number) for number, one in enumerate(found)])
        likely = [number for number, one in enumerate(found) if one.match.likeness >= _LIKELY]
        self.grid.show_selection(likely)
        self.summary.setText(
            tr(
                "Likely repeats, selected: {count}. {key}+click adds or drops one.",
                count=len(likely) - 1,
                key="⌘" if sys.platform == "darwin" else "Ctrl",
            )
        )
        code = self._session.document.codes.get(self._code or 0)
        text = (
            tr("Give the selected the code “{name}”", name=code.name[:12])
            if code
            else tr("Give the selected a new code")
        )
        self.code_button.setText(menu_text(text))
        for widget in (self.summary, self.code_button):
            widget.setVisible(bool(found))

    def _open(self, found: Found) -> None:
        self._session.show_stretch(found.take.id, found.match.start, found.match.end)

    def _code_selected(self) -> None:
        session = self._session
        # The best match is drawn last, so it keeps any frames that two of them claim.
        stretches = [(one.take.id, one.match.start, one.match.end) for one in reversed(self.grid.selected)]
        change = codes.code_stretches(session.document, stretches, session.part, self._code)
        if stretches and session.apply(change):
            self._code = change.codes.added[0].id if change.codes.added else self._code
            session.hint(tr("Segments coded: {count}.", count=len(stretches)))


def _clip(found: Found, *, is_example: bool) -> Clip[Found]:
    match, motion = found.match, found.take.motion
    time = clock_text(match.start / motion.fps, 0)
    caption, badge = (
        (tr("example"), "") if is_example else (time, f"{'⇄ ' * match.mirrored}{match.likeness:.0%}")
    )
    tip = f"{found.take.name}  {time}" + ("\n" + tr("Mirrored")) * match.mirrored
    return Clip(found, motion, evenly(match.start, match.end), caption, tip, badge=badge)
