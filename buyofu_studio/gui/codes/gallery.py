"""All the occurrences of the chosen code, side by side and in step."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from buyofu_studio.gui.codes.mirrors import mirrors_in
from buyofu_studio.gui.codes.variety import VarietyControl
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.widgets.controls import STRETCH, button, column, menu_text, row, tool_button
from buyofu_studio.gui.widgets.lazy_panel import LazyPanel
from buyofu_studio.gui.widgets.segment_text import STATUS_SIGNS
from buyofu_studio.gui.widgets.thumbnails import Clip, ClipGrid, evenly
from buyofu_studio.i18n import tr
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.progress import Progress
from buyofu_studio.project.commands.codes import move_out
from buyofu_studio.project.document import Document
from buyofu_studio.project.examples import FEW_TAKES, Occurrence, as_examples, occurrences_of
from buyofu_studio.warm_up import Kernels

Clips = list[Clip[Occurrence]]
_MOST_WARPED = 200  # any more keep an even pace: nobody compares so many at a glance


def clip_of(document: Document, occurrence: Occurrence) -> Clip[Occurrence]:
    tier, segment = occurrence
    take = document.take_of(tier)
    caption = f"{clock_text(segment.start / take.motion.fps, 1)} {STATUS_SIGNS[segment.status]}".strip()
    tip = f"{take.name}\n{segment.note}".strip()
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
        self._session, self._plays = session, actions["play_gallery"]
        self._shown: tuple[Document | None, tuple[int, ...]] = (None, ())
        self._rows: dict[tuple[int | None, int], int] = {}  # by tier and start
        self.grid = ClipGrid[Occurrence](tr("Gallery"), tr("Choose a code to see all its occurrences."))
        self.grid.picked.connect(self._pick)
        self.variety, self.mirrors = VarietyControl(session, actions), mirrors_in(session)
        self.mirror_button = button("", self._go_to_mirror)
        self.mirror_button.setToolTip(tr("Show the code that is this one's mirror image"))
        buttons = (
            tool_button(self._plays, with_text=True),
            STRETCH,
            self.mirror_button,
            tool_button(actions["move_out"], with_text=True),
        )
        self.setLayout(column(self.variety, self.grid, row(*buttons)))
        self.mirrors.changed.connect(self._offer_mirror)
        session.clock.moved.connect(self._follow)
        session.project_changed.connect(lambda: self._show([]))
        actions.bind(
            play_gallery=lambda: self.grid.set_playing(self._plays.isChecked()), move_out=self._move_out
        )

    def refresh(self) -> None:
        session, document, codes = self._session, self._session.document, self._session.chosen_codes[:1]
        self._show_selection()
        self._offer_mirror()
        if self._shown[0] is document and self._shown[1] == codes:
            return
        self._shown = document, codes

        def gather(progress: Progress) -> Clips:
            return [
                clip_of(document, occurrence)
                for code in codes
                for occurrence in occurrences_of(document, code)
            ]

        def show(clips: Clips) -> None:
            self._show(clips)
            if len(clips) > 1:
                job = Job(
                    "",
                    lambda progress: _in_step(document, clips, progress),
                    self._show,
                    "gallery",
                    Kernels.TEACHING,
                )
                session.quiet_jobs.submit(job)

        session.quiet_jobs.submit(Job("", gather, show, key="gallery"))

    @property
    def _mirror(self) -> int | None:
        return next((self.mirrors.partner(code) for code in self._session.chosen_codes[:1]), None)

    def _offer_mirror(self) -> None:
        name = self._session.document.codes.name_of(self._mirror)
        self.mirror_button.setText(
            menu_text("⇄ " + self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, 70))
        )
        self.mirror_button.setVisible(bool(name))

    def _go_to_mirror(self) -> None:
        if (code := self._mirror) is not None:
            self._session.show_code(code)

    def _show(self, clips: Clips) -> None:
        self._rows = {(clip.subject[0], clip.subject[1].start): number for number, clip in enumerate(clips)}
        self.grid.show_clips(clips)
        self._show_selection()

    def _show_selection(self) -> None:
        session = self._session
        rows = {self._rows.get((session.tier_id, segment.start), -1) for segment in session.selection} - {-1}
        if not (self.grid.hasFocus() and rows <= {index.row() for index in self.grid.selectedIndexes()}):
            self.grid.show_selection(sorted(rows))
        self._follow()

    def _follow(self) -> None:
        session, frame = self._session, self._session.clock.frame
        if self.isVisible() and not self._plays.isChecked() and (segment := session.tier.at(frame)):
            number = self._rows.get((session.tier_id, segment.start))
            if number is not None:
                frames = self.grid.clips[number].frames
                self.grid.show_phase(float(np.interp(frame, frames, np.linspace(0, 1, len(frames)))))

    def _still_there(self, occurrences: list[Occurrence]) -> list[Occurrence]:
        """The gallery is a moment behind the document."""
        tiers = self._session.document.tiers
        return [
            (tier, now) for tier, old in occurrences if tier in tiers and (now := tiers[tier].at(old.start))
        ]

    def _pick(self) -> None:
        for tier, segment in self._still_there([self.grid.current]):
            self._session.go_to([segment], tier)

    def _move_out(self) -> None:
        session, codes = self._session, self._session.chosen_codes
        picked = self._still_there(self.grid.selected) if self.grid.hasFocus() else []
        odd = dict.fromkeys(picked or [(session.tier_id or 0, segment) for segment in session.selection])
        if session.apply(change := move_out(session.document, odd)):
            session.hint(tr("Moved to the new code “{name}”.", name=change.codes.added[0].name))
            session.choose_codes(code for code in codes if code in session.document.codes)


def _in_step(document: Document, clips: Clips, progress: Progress) -> Clips:
    from buyofu_studio.teaching.in_step import in_step
    from buyofu_studio.teaching.suggesting import odd_ones

    few = list(dict.fromkeys(clip.motion for clip in clips))[:FEW_TAKES]  # each has to be read
    first, part = [clip for clip in clips[:_MOST_WARPED] if clip.motion in few], clips[0].part
    examples = as_examples(document, (clip.subject for clip in first))
    found = zip(
        first,
        in_step(examples, part, progress),
        odd_ones(examples, part, progress),
        strict=True,
    )
    warped = [replace(clip, frames=frames, badge=tr("odd?") * odd) for clip, frames, odd in found]
    return warped + clips[len(warped) :]
