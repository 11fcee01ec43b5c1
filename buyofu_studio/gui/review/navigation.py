"""What the keys do to the playhead, the selection and the marked range."""

from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.clock import SPEEDS
from buyofu_studio.notation import Segment


class Navigation:
    def __init__(self, session: Session, actions: Actions) -> None:
        self._session, self._clock = session, session.clock
        clock = session.clock
        actions.bind(
            play=self._play_or_pause,
            play_segment=self._play_stretch,
            loop=lambda: self._set_loop(actions["loop"].isChecked()),
            slower=lambda: self._change_speed(-1),
            faster=lambda: self._change_speed(+1),
            previous_frame=lambda: self._stop_at(clock.frame - 1),
            next_frame=lambda: self._stop_at(clock.frame + 1),
            previous_second=lambda: self._stop_at(clock.frame - round(clock.fps)),
            next_second=lambda: self._stop_at(clock.frame + round(clock.fps)),
            to_start=lambda: self._stop_at(0),
            to_end=lambda: self._stop_at(clock.frame_count - 1),
            previous_segment=lambda: session.go_to(self._previous() or session.selection),
            next_segment=lambda: session.go_to(self._next() or session.selection),
            extend_back=lambda: session.select([*self._previous(), *session.selection]),
            extend_on=lambda: session.select([*session.selection, *self._next()]),
            select_all=lambda: session.select(session.tier.segments),
            previous_take=lambda: self._change_take(-1),
            next_take=lambda: self._change_take(+1),
            mark_start=self._mark_start,
            mark_end=self._mark_end,
            unmark=self._unmark,
        )

    def _play_or_pause(self) -> None:
        clock = self._session.show.clock if self._session.show else self._clock
        if clock.is_playing:
            clock.pause()
        else:
            clock.play(self._session.stretch if clock is self._clock and clock.loops else None)

    def _play_stretch(self) -> None:
        if stretch := self._session.stretch:
            self._session.preview(stretch[0])
            self._clock.play(stretch)

    def _set_loop(self, loops: bool) -> None:
        self._clock.loops = loops
        if self._clock.is_playing:
            self._clock.play(self._session.stretch if loops else None)

    def _change_speed(self, step: int) -> None:
        place = SPEEDS.index(self._clock.speed) + step
        self._clock.set_speed(SPEEDS[min(max(place, 0), len(SPEEDS) - 1)])

    def _stop_at(self, frame: int) -> None:
        self._clock.pause()
        self._clock.seek(frame)

    def _previous(self) -> list[Segment]:
        selection = self._session.selection
        segment = self._session.tier.before(selection[0].start if selection else self._clock.frame)
        return [segment] if segment else []

    def _next(self) -> list[Segment]:
        selection = self._session.selection
        segment = self._session.tier.after(selection[-1].end if selection else self._clock.frame)
        return [segment] if segment else []

    def _change_take(self, step: int) -> None:
        if self._session.take:
            takes = list(self._session.document.takes)
            self._session.visit(takes[(takes.index(self._session.take.id) + step) % len(takes)])

    def _mark_start(self) -> None:
        start, marked = (
            min(self._session.snapped(self._clock.frame), self._clock.frame_count - 1),
            self._session.marked,
        )
        self._session.mark((start, marked[1] if marked and marked[1] > start else start + 1))

    def _mark_end(self) -> None:
        end, marked = max(self._session.snapped(self._clock.frame + 1), 1), self._session.marked
        self._session.mark((marked[0] if marked and marked[0] < end else end - 1, end))

    def _unmark(self) -> None:
        self._session.mark(None)
        self._session.select(self._session.tier.overlapping(self._clock.frame, self._clock.frame + 1))
