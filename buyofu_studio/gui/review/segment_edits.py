"""What the review keys do to segments."""

from PySide6.QtWidgets import QWidget

from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.keys import key_of
from buyofu_studio.gui.widgets import dialogs
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Segment, Splice, edits
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.project.commands import codes


class Review:
    def __init__(self, window: QWidget, session: Session, actions: Actions) -> None:
        self._window, self._session = window, session
        self._last_doubt: Segment | None = None
        actions.bind(
            undo=session.undo,
            redo=session.redo,
            accept=lambda: self._decide(tr("Accept"), edits.accept(session.selection)),
            reject=lambda: self._decide(tr("Reject"), edits.reject(session.selection)),
            delete_segment=lambda: session.edit(tr("Delete segment"), edits.delete(session.selection)),
            reopen=lambda: session.edit(tr("Mark as not reviewed"), edits.reopen(session.selection)),
            least_confident=self._go_to_least_confident,
            split=self._split,
            merge_next=lambda: self._merge(session.tier.after(session.selection[-1].end)),
            merge_previous=lambda: self._merge(session.tier.before(session.selection[0].start)),
            start_earlier=lambda: self._nudge(session.selection[0].start, -1),
            start_later=lambda: self._nudge(session.selection[0].start, +1),
            end_earlier=lambda: self._nudge(session.selection[-1].end, -1),
            end_later=lambda: self._nudge(session.selection[-1].end, +1),
            draw=self._draw,
            segment_note=self._annotate,
        )

    def _decide(self, label: str, splice: Splice) -> None:
        """Make the edit, then move on to the next segment that awaits a decision."""
        session = self._session
        end = session.selection[-1].end
        if not session.edit(label, splice):
            return
        tier = session.tier
        ahead = (*tier.overlapping(end, tier.frame_count), *tier.overlapping(0, end))
        if waiting := next((segment for segment in ahead if not segment.is_decided), None):
            session.go_to([waiting])
        else:
            session.hint(
                tr("Every segment here is reviewed. Export the table with {key}.", key=key_of("export_table"))
            )

    def _go_to_least_confident(self) -> None:
        """Asked again, it goes on to the next least confident."""
        session = self._session
        waiting = sorted((s for s in session.tier.segments if not s.is_decided), key=lambda s: s.confidence)
        if not waiting:
            raise BuyofuError(tr("No segment here is waiting for review."))
        is_again = session.selection == (self._last_doubt,) and session.selection[0] in waiting
        place = waiting.index(session.selection[0]) + 1 if is_again else 0
        self._last_doubt = waiting[place % len(waiting)]
        session.go_to([self._last_doubt])

    def _split(self) -> None:
        splice = edits.split(self._session.tier, self._session.snapped(self._session.clock.frame))
        if self._session.edit(tr("Split"), splice):
            self._session.select(splice.added[1:])
            if splice.removed[0].shown_code is not None:
                message = tr(
                    "The shorter half has no code now, and the longer awaits review. {key} gives a code.",
                    key=key_of("give_code"),
                )
                self._session.hint(message)

    def _merge(self, neighbour: Segment | None) -> None:
        session = self._session
        keeper, parts = session.selection[0], list(session.selection)
        if len(parts) == 1:
            if neighbour is None:
                raise BuyofuError(tr("There is no segment on that side to merge with."))
            parts = sorted([keeper, neighbour], key=lambda segment: segment.start)
        elif session.tier.overlapping(parts[0].start, parts[-1].end) != session.selection:
            raise BuyofuError(tr("Only neighbouring segments can be merged."))
        splice = edits.merge(session.tier, parts[0], parts[-1], keeper)
        if session.edit(tr("Merge"), splice):
            session.select(splice.added)

    def _nudge(self, boundary: int, step: int) -> None:
        session = self._session
        places = [session.tier.index_at(segment.start) for segment in session.selection]
        splice = edits.move_boundary(session.tier, boundary, boundary + step, session.selection)
        session.clock.pause()
        if session.move_boundary(splice):
            session.select(session.tier.segments[place] for place in places if place is not None)
            session.preview(boundary + step)

    def _draw(self) -> None:
        session = self._session
        start, end = session.marked or (0, 0)
        if session.tier_id is not None and session.apply(
            codes.draw_segment(session.document, session.tier_id, start, end)
        ):
            session.go_to(session.tier.overlapping(start, end))
            if session.is_in_text:
                self._annotate()
                return
            session.hint(
                tr(
                    "Press {key} to name the new segment, or to give it a code that you already have.",
                    key=key_of("rename_code"),
                )
            )

    def _annotate(self) -> None:
        session, segment = self._session, self._session.selection[0]
        tier_id = session.tier_id

        def entered(note: str) -> None:
            # A run may have finished meanwhile: the note then goes to whatever is there now.
            now = session.tier.at((segment.start + segment.end) // 2) if session.tier_id == tier_id else None
            if now:
                session.edit(tr("Edit the segment's note"), edits.annotate(now, note))

        session.clock.pause()
        name = session.document.codes.name_of(segment.shown_code)
        subject = f"{clock_text(segment.start / session.clock.fps)}  {name}"
        dialogs.ask_note(self._window, subject, segment.note, entered)
