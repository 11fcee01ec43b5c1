"""What a press and drag on the timeline does. Where it starts decides which of these it is."""

from collections.abc import Callable
from typing import Protocol

from buyofu_studio.gui.session.keys import key_of
from buyofu_studio.gui.timeline.lanes import Lanes
from buyofu_studio.i18n import tr
from buyofu_studio.notation import Splice, edits


class Drag(Protocol):
    def move(self, frame: int) -> None: ...

    def drop(self) -> None: ...


class Scrub:
    def __init__(self, lanes: Lanes) -> None:
        self._clock = lanes.session.clock

    def move(self, frame: int) -> None:
        self._clock.seek(frame)

    def drop(self) -> None:
        pass


class MarkRange:
    def __init__(self, lanes: Lanes, anchor: int, then: Callable[[], None] | None = None) -> None:
        self._session, self._anchor, self._then = lanes.session, anchor, then

    def move(self, frame: int) -> None:
        start, end = sorted(map(self._session.snapped, (self._anchor, frame)))
        self._session.mark((start, end) if start < end else None)
        self._session.preview(frame)

    def drop(self) -> None:
        if self._then and self._session.marked:
            self._then()
        elif self._session.marked:
            self._session.hint(
                tr(
                    "{play} plays the marked range, {draw} makes it a segment and {clear} clears it.",
                    play=key_of("play_segment"),
                    draw=key_of("draw"),
                    clear=key_of("unmark"),
                )
            )


class MoveBoundary:
    """The stage shows the frame under the pointer. The whole drag is one edit, made when it is dropped."""

    def __init__(self, lanes: Lanes, boundary: int) -> None:
        self._lanes, self._boundary = lanes, boundary
        self._splice = Splice()

    def move(self, frame: int) -> None:
        session = self._lanes.session
        frame = session.snapped(frame)
        lowest, highest = edits.boundary_range(session.tier, self._boundary)
        self._splice = edits.move_boundary(session.tier, self._boundary, frame, session.selection)
        session.preview(min(max(frame, lowest), highest))
        self._lanes.show_draft((session.tier_id or 0, session.tier.spliced(self._splice)))

    def drop(self) -> None:
        self._lanes.session.move_boundary(self._splice)
