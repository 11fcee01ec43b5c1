"""All the occurrences of the chosen code, side by side and in step."""

from dataclasses import replace

import numpy as np

from buyofu_studio.gui import heavy
from buyofu_studio.gui.actions import Actions
from buyofu_studio.gui.jobs import Job
from buyofu_studio.gui.panels.clips import Clip, ClipGrid, evenly
from buyofu_studio.gui.panels.lazy import LazyPanel
from buyofu_studio.gui.segment_text import STATUS_SIGNS, describe
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.widgets import STRETCH, clock_text, column, row, tool_button
from buyofu_studio.i18n import tr
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress
from buyofu_studio.project import code_commands
from buyofu_studio.project.document import Document
from buyofu_studio.project.examples import Occurrence, as_examples

_ODD_FROM = 0.5


def clip_of(document: Document, occurrence: Occurrence) -> Clip[Occurrence]:
    tier, segment = occurrence
    take = document.take_of(tier)
    caption = f"{clock_text(segment.start / take.motion.fps, 1)} {STATUS_SIGNS[segment.status]}".strip()
    tip = f"{take.name}\n{describe(segment, document.codes, take.motion.fps)}"
    return Clip(
        occurrence,
        take.motion,
        evenly(segment.start, segment.end),
        caption,
        tip,
        part=document.heads[tier].part,
    )


class GalleryPanel(LazyPanel):
    """At rest it follows the playhead through whichever occurrence that is in."""

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session.changed, session.selection_changed)
        self._session = session
        self._shown: tuple[object, ...] = ()
        self.grid = ClipGrid[Occurrence](tr("Gallery"), tr("Choose a code to see all its occurrences."))
        self.grid.picked.connect(self._pick)
        self._plays = actions["play_gallery"]
        self.setLayout(
            column(
                self.grid,
                row(
                    tool_button(self._plays, with_text=True),
                    STRETCH,
                    tool_button(actions["move_out"], with_text=True),
                ),
            )
        )
        session.clock.moved.connect(self._follow)
        actions.bind(
            play_gallery=lambda: self.grid.set_playing(self._plays.isChecked()), move_out=self._move_out
        )

    def refresh(self) -> None:
        session, document = self._session, self._session.document
        occurrences = [at for code in session.chosen_codes[:1] for at in document.occurrences(code)]
        if (shown := (session.project, *occurrences)) != self._shown:
            self._shown = shown
            self.grid.show_clips([clip_of(document, occurrence) for occurrence in occurrences])
            if len(occurrences) > 1:
                self._put_in_step(occurrences)
        self._show_selection()

    def _put_in_step(self, occurrences: list[Occurrence]) -> None:
        document, clips = self._session.document, self.grid.clips
        part = document.heads[occurrences[0][0]].part

        def work(progress: Progress) -> tuple[list[Floats], list[float]]:
            examples = as_examples(document, occurrences)
            return heavy.suggesting.in_step(examples, part, progress), heavy.suggesting.oddness(
                examples, part, progress
            )

        def show(found: tuple[list[Floats], list[float]]) -> None:
            if clips is self.grid.clips:
                self.grid.show_clips(
                    [
                        replace(clip, frames=frames, caption=clip.caption + tr(" odd?") * (odd > _ODD_FROM))
                        for clip, frames, odd in zip(clips, *found, strict=True)
                    ]
                )
                self._show_selection()

        self._session.asides.submit(Job("", work, show, key="gallery", kernels="teaching"))

    def _show_selection(self) -> None:
        session = self._session
        selected = {(session.tier_id, segment) for segment in session.selection}
        if not (self.grid.hasFocus() and selected <= set(self.grid.selected)):
            self.grid.show_selection(n for n, clip in enumerate(self.grid.clips) if clip.subject in selected)
        self._follow()

    def _follow(self) -> None:
        session = self._session
        if self.isVisible() and not self._plays.isChecked():
            here = (session.tier_id, session.tier.at(session.clock.frame))
            if clip := next((clip for clip in self.grid.clips if clip.subject == here), None):
                self.grid.show_phase(
                    float(np.interp(session.clock.frame, clip.frames, np.linspace(0, 1, len(clip.frames))))
                )

    def _pick(self) -> None:
        tier, segment = self.grid.current
        self._session.go_to([segment], tier)

    def _move_out(self) -> None:
        session, codes = self._session, self._session.chosen_codes
        picked = self.grid.selected if self.grid.hasFocus() else []
        odd = picked or [(session.tier_id or 0, segment) for segment in session.selection]
        if session.apply(code_commands.move_out(session.document, odd)):
            session.hint(
                tr(
                    "Moved to the new code “{name}”.",
                    name=session.document.codes.name_of(max(session.document.codes)),
                )
            )
            session.choose_codes(code for code in codes if code in session.document.codes)
